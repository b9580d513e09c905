#include "host/analyses/fpga/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/analyses/fpga/inputs.hpp"
#include "host/core/times.hpp"

namespace ninefold::analyses::fpga {
namespace {

const KeyUse& key_use() {
  static const KeyUse use(
      "fpga tasks.wcet tasks.clbs tasks.sensitive tasks.config_delay tasks.config_bits edges.from edges.to",
      {{"processors links common_causes resources operating_points",
        "Its tasks run on the FPGA, and on no other hardware."}});
  return use;
}

void option_rows(Fields& row, FpgaOptions& options) {
  row({"--prefetch", types::flag, "Configure tasks before their predecessors end"}, options.prefetch);
  row({"--max-replicas", types::integer(1).called("K"), "At most K replicas of a task (default: 3)"},
      options.max_replicas);
  row({"--alpha", types::probability.called("A"),
       "Choose between the shortest design (0) and the most reliable (1, default)"},
      options.alpha);
  row({"--deadline", types::time, "Choose the most reliable design that ends by T"}, options.deadline);
  row({"--max-failure-probability", types::probability, "Choose the shortest design that meets this"},
      options.max_failure_probability);
  row.values({"--upset-rate", types::rate, "Upsets a bit, such as 5e-3/day; several for an orbit"},
             options.upset_rates);
  row({"--peak-upset-rate", types::rate, "The top of the adaptive rule's range (default: the highest rate)"},
      options.peak_upset_rate);
  row(effort_option, options.effort);
  row(settings::seed_option, options.seed);
}

void summarise(const FpgaResult& result, JobOutcome& outcome) {
  const FpgaBaselineKind plain =
      result.prefetch ? FpgaBaselineKind::none_without_prefetch : FpgaBaselineKind::none;
  FpgaFigures basic{NAN, NAN, NAN};
  for (const FpgaBaseline& baseline : result.baselines) {
    if (baseline.kind == plain) basic = baseline.design.figures;
  }
  double best_mttf = NAN;
  for (const FpgaDesign& design : result.front) {
    outcome.front.push_back({design.figures.makespan.value(), design.figures.failure_probability.value()});
    if (!earlier(basic.makespan, design.figures.makespan))
      best_mttf = std::fmax(best_mttf, design.figures.mttf.value());
  }
  const FpgaFigures chosen = result.chosen ? result.chosen->figures : FpgaFigures{NAN, NAN, NAN};
  outcome.figures = {chosen.makespan.value(),
                     chosen.failure_probability.value(),
                     chosen.mttf.value(),
                     result.exact ? 1.0 : 0.0,
                     basic.mttf.value(),
                     best_mttf,
                     100 * (best_mttf / basic.mttf.value() - 1)};
}

Answer run(const Job& job) {
  const auto result =
      std::make_shared<FpgaResult>(ninefold::fpga(job.model, job.options(option_rows), job.executor()));
  Answer answer = answer_of(job.model, result);
  answer.summarise = [result](JobOutcome& outcome) { summarise(*result, outcome); };
  return answer;
}

std::vector<Readiness> needs(const Model& model) {
  return {Needs(model, "fpga")
              .that(model.fpga.has_value(), "an fpga")
              .of_each(model.tasks, "task", "clbs and sensitive",
                       [](const Task& task) { return task.clbs && task.sensitive; })
              .wcets()
              .no_cycle()
              .after([&] { footprints(model); })};
}

}  // namespace

std::vector<IgnoredKey> ignored_keys(const Model& model) { return key_use().ignored(model); }

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "fpga",
      .summary = "The front of redundancy against makespan on an FPGA",
      .example = "ninefold fpga examples/virtex5.yaml --prefetch --deadline 1.5s",
      .options = settings::parameters_of(option_rows),
      .run = run,
      .keys = key_use,
      .needs = needs,
      .result_rows = [] { return declare(result_fields); },
      .main_tables = "front",
      .check_rows = [] { return declare(check_fields); },
      .open =
          [](const formats::ResultFile& file) {
            return answer_of(file.model(), std::make_shared<FpgaResult>(saved_result(file)));
          },
      .figures = {"makespan", "failure_probability", "mttf", "exact", "basic_mttf", "mttf_in_basic_time",
                  "mttf_gain_percent"},
      .front_cost = "makespan",
  });
}

}  // namespace ninefold::analyses::fpga
