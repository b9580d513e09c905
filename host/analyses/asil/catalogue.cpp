#include "host/analyses/asil/catalogue.hpp"

#include <algorithm>
#include <cmath>

#include "host/analyses/asil/inputs.hpp"
#include "host/core/decimal_grid.hpp"
#include "host/core/spellings.hpp"
#include "host/core/stopping.hpp"
#include "host/model/place.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::asil {

double binary_scale(double total) { return std::ldexp(1, 60 - std::ilogb(std::max(total, 1e-200))); }

Catalogue::Catalogue(const kernels::Context& context, const Model& model)
    : model_(model), qm_wcet_(model.tasks.size()), qm_hazard_(model.tasks.size()), separation_(model) {
  require_asil_inputs(model);
  batch_.tasks = std::ssize(model.tasks);
  batch_.ecus = static_cast<int>(model.processors.size());
  constexpr int group = kernels::SchemeBatch::group;
  const WorkMeter meter = context.meter();
  const auto cells_before = [&](std::int64_t task) {
    return batch_.cell((task + group - 1) / group * group, 0, 0);
  };
  wcet_.reserve(cells_before(batch_.tasks));
  batch_.hazard.reserve(cells_before(batch_.tasks));
  for (int t = 0; t < batch_.tasks; ++t) {
    meter.add(20 * model.processors.size());
    wcet_.resize(cells_before(t + 1), kernels::infinity);
    batch_.hazard.resize(wcet_.size(), kernels::infinity);
    const Task& task = model.tasks[t];
    // A QM task has one level, like a task of ASIL A.
    batch_.level.push_back(static_cast<std::uint8_t>(std::max(static_cast<int>(task.asil) - 1, 0)));
    for (int level = 0; level <= batch_.level.back(); ++level) {
      for (int ecu = 0; ecu < batch_.ecus; ++ecu)
        read_level(t, level, ecu, wcet_[batch_.cell(t, level, ecu)],
                   batch_.hazard[batch_.cell(t, level, ecu)]);
    }
    if (task.asil == Asil::QM || !level_cost(task, Asil::QM)) continue;
    qm_wcet_[t] = qm_hazard_[t] = std::vector(model.processors.size(), kernels::infinity);
    for (int ecu = 0; ecu < batch_.ecus; ++ecu)
      read_level(t, qm_level, ecu, qm_wcet_[t][ecu], qm_hazard_[t][ecu]);
  }
  choose_cost_scale();
  const std::vector<kernels::RankedScheme> ranked = kernels::rank_schemes(context, batch_);
  exact_.resize(model.tasks.size());
  greedy_.resize(model.tasks.size());
  for (int t = 0; t < batch_.tasks; ++t) {
    meter.add(300);
    for (int slot = 0; slot < kernels::scheme_slots; ++slot)
      add_builds(t, slot, ranked[t * kernels::scheme_slots + slot], meter);
    if (!qm_wcet_[t].empty()) add_builds(t, qm_slot, {}, meter);
    if (exact_[t].empty()) {
      fail(place(model, model.tasks[t]),
           "no scheme of ASIL " + std::string(asil_names[model.tasks[t].asil]) +
               " can be built from its levels on distinct ECUs" +
               (model.tasks[t].wcet.entries().empty() ? "" : " that its own wcet lists") +
               (model.common_causes.empty() ? "" : ", no two of which share a common cause") +
               "; add that level, or more ECUs");
    }
  }
}

void Catalogue::read_level(int task, int level, int ecu, double& time, double& hazard) const {
  const std::optional<double> given = level_wcet(model_, model_.tasks[task], asil(task, level), ecu);
  if (!given) return;
  time = *given;
  hazard = model_.processors[ecu].failure_rate.value().value() * time;
  if (!(std::max(hazard, time) <= 1e100))
    fail(place(model_, model_.tasks[task]), "a time or rate is over 1e100; use another time unit");
}

void Catalogue::add_builds(int task, int slot, kernels::RankedScheme ranked, const WorkMeter& meter) {
  const Scheme own = scheme(task, slot);
  const auto stands = [&](const kernels::Placement& placement) {
    return placement.possible && separation_.keeps_apart(placement.ecu, own.size());
  };
  if (own.with_qm || (ranked.exact.possible && !(stands(ranked.exact) && stands(ranked.greedy)))) {
    std::vector<Separation::Hazards> replicas(own.size());
    for (int i = 0; i < own.size(); ++i) {
      for (int ecu = 0; ecu < batch_.ecus; ++ecu)
        replicas[i].push_back(replica_hazard(task, own.level(i), ecu));
    }
    if (!stands(ranked.exact)) ranked.exact = separation_.best(replicas, meter);
    if (!stands(ranked.greedy)) ranked.greedy = separation_.greedy(replicas, meter);
  }
  if (ranked.exact.possible) exact_[task].push_back(build(task, slot, ranked.exact));
  if (ranked.greedy.possible)
    greedy_[task].push_back(ranked.greedy == ranked.exact ? exact_[task].back()
                                                          : build(task, slot, ranked.greedy));
}

void Catalogue::choose_cost_scale() {
  std::vector<double> costs;
  double total = 0;
  for (const Task& task : model_.tasks) {
    double dearest = 0;
    for (const AsilLevel& level : task.levels) dearest = std::max(dearest, costs.emplace_back(level.cost));
    if (dearest > 1e100) fail(place(model_, task), "a cost is over 1e100");
    total += 4 * dearest;
  }
  const std::optional<double> decimal = decimal_scale(costs, total);
  costs_are_exact_ = decimal.has_value();
  cost_scale_ = decimal.value_or(binary_scale(total));
}

Asil Catalogue::asil(int task, int level) const {
  const Task& own = model_.tasks[task];
  if (level == qm_level) return Asil::QM;
  return own.asil == Asil::QM ? undivided_level(own) : static_cast<Asil>(level + 1);
}

double Catalogue::hazard(int task, const Build& build) const {
  const Scheme own = scheme(task, build.slot);
  if (own.size() == 1) return replica_hazard(task, own.level(0), build.ecu[0]);
  double failure = 1;
  double least = kernels::infinity;
  for (int i = 0; i < own.size(); ++i) {
    const double each = replica_hazard(task, own.level(i), build.ecu[i]);
    failure *= kernels::failure_of(each);
    least = std::min(least, each);
  }
  return std::min(least, kernels::hazard_of(failure));
}

Build Catalogue::build(int task, int slot, const kernels::Placement& placement) const {
  Build result{slot, placement.ecu};
  const Scheme own = scheme(task, slot);
  for (int i = 0; i < own.size(); ++i) {
    const double price = level_cost(model_.tasks[task], asil(task, own.level(i))).value();
    result.cost += std::llround(price * cost_scale_);
    result.price += price;
  }
  result.hazard = hazard(task, result);
  return result;
}

std::int64_t total_cost(const Allocation& allocation) {
  std::int64_t sum = 0;
  for (const Build& build : allocation) sum += build.cost;
  return sum;
}

double total_price(const Allocation& allocation) {
  long double sum = 0;
  for (const Build& build : allocation) sum += build.price;
  return static_cast<double>(sum);
}

double total_hazard(const Allocation& allocation) {
  long double sum = 0;
  for (const Build& build : allocation) sum += build.hazard;
  return static_cast<double>(sum);
}

}  // namespace ninefold::analyses::asil
