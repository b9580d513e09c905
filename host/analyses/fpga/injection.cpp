// How a design is exposed to faults.
#include <cmath>

#include "host/analyses/findings.hpp"
#include "host/analyses/fpga/analysis.hpp"
#include "host/analyses/fpga/check.hpp"
#include "host/analyses/fpga/inputs.hpp"
#include "host/injection/simulation.hpp"

namespace ninefold {
namespace analyses::fpga {
using namespace injection;
namespace {

/// From the end of the configuration to that of the run. Late in a long schedule, the digits of a short run
/// are lost in those of its end, and only the model still has them.
double exposure(const FpgaSlot& slot, double wcet) {
  const double span = slot.end.value() - slot.config_end.value();
  const double sum =
      (earlier(slot.config_end, slot.start) ? slot.start.value() - slot.config_end.value() : 0) + wcet;
  return std::abs(span - sum) <= nine_digits * sum ? span : sum;
}

Subject subject_of(const Model& model, const FpgaResult& design, const WorkMeter& meter) {
  const std::vector<Footprint> tasks = footprints(model);
  const double rate = std::isnan(design.upset_rate.value()) ? model.fpga.value().upset_rate.value().value()
                                                            : design.upset_rate.value();
  SubjectBuilder builder(meter);
  std::vector<std::vector<int>> groups;
  for (const FpgaSlot& slot : design.time_table) {
    const Footprint& task = tasks[slot.task];
    const Part upsets{rate * task.sensitive_bits * exposure(slot, task.wcet), slot.task};
    groups.emplace_back(design.chosen.value().replicas[slot.task]);
    for (int& replica : groups.back()) replica = builder.unit({upsets});
  }
  return blocks(builder, groups);
}

}  // namespace
}  // namespace analyses::fpga

using namespace analyses::fpga;

SimulateResult simulate(const Model& model, const FpgaResult& design, const SimulateOptions& options,
                        const Executor& executor) {
  if (design.time_table.empty())
    throw InputError("the result has no chosen design with a time table to simulate");
  const auto expose = [&](const WorkMeter& meter, std::optional<Probability>& analytic) {
    const FpgaCheck checked = check_fpga(model, design, design, meter);
    require_sound(checked);
    analytic = checked.chosen.value().failure_probability;
    return subject_of(model, design, meter);
  };
  return run_on(expose, ignored_keys(model), options, executor);
}

}  // namespace ninefold
