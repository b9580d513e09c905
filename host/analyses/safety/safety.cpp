#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/safety/analysis.hpp"
#include "host/analyses/safety/causes.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/run.hpp"
#include "host/core/times.hpp"
#include "host/faults/figures.hpp"
#include "host/faults/sensitivity.hpp"
#include "host/model/job_table.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/quantity_text.hpp"
#include "host/model/rates.hpp"

namespace ninefold {
namespace analyses::safety {
namespace {

std::string rate_flag(PlatformPart part) {
  return part.kind == PartKind::link ? "--link-failure-rate" : "--processor-failure-rate";
}

/// Empty if nothing is. Throws InputError if some processors, or some links, have a transient rate and others
/// none.
std::string missing_for_figures(const Model& model, const faults::Circuit& circuit) {
  std::vector<std::string> missing;
  for (const PartKind kind : {PartKind::processor, PartKind::link}) {
    const auto first_that = [&](bool has_rate) {
      return std::find_if(circuit.parts.begin(), circuit.parts.end(), [&](PlatformPart part) {
        return part.kind == kind && transient_rate_of(model, part).has_value() == has_rate;
      });
    };
    const auto without = first_that(false);
    if (without == circuit.parts.end()) continue;
    if (first_that(true) != circuit.parts.end())
      fail(place(model, *without),
           "it has no failure_rate, though others have; give one, even if it is 0, or pass " +
               rate_flag(*without));
    missing.push_back(fmt::format("transient rates of {}, even if they are 0 ({})",
                                  kind == PartKind::link ? "links" : "processors", rate_flag(*without)));
  }
  if (!circuit.cycle) missing.emplace_back("a period (--period)");
  if (!model.time_unit) missing.emplace_back("a time unit (--time-unit)");
  return list_of(std::vector<std::string_view>(missing.begin(), missing.end()), " and ");
}

void hold_to_period(const Model& model, const Schedule& schedule, SafetyResult& result) {
  const auto last = std::max_element(schedule.replicas.begin(), schedule.replicas.end(),
                                     [](const Replica& a, const Replica& b) { return a.end < b.end; });
  result.makespan = last->end;
  const std::optional<Time> period = iteration_period(model);
  // A valid table has kept its deadlines.
  if (!period || is_table(model, schedule) || in_time(model, result.makespan, *period)) return;
  result.shortfall = {
      result.makespan.value(), last->task,
      fmt::format("the schedule ends at {}, after the period of {}, so its figures hold only if it can be "
                  "shortened; the last task is {}",
                  with_unit(model, result.makespan, digits_between(result.makespan.value(), period->value())),
                  with_unit(model, *period, 13), quote(model.tasks[last->task].name))};
}

void list_cut_sets(const Model& model, const faults::Circuit& circuit, const faults::CutSetSearch& search,
                   int order, SafetyResult& result) {
  const bool has_rates = require_permanent_rates(model);
  std::vector<double> dead;
  for (std::size_t i = 0; has_rates && i < circuit.parts.size(); ++i)
    dead.push_back(-std::expm1(-permanent_rate_of(model, circuit.parts[i]).value().value() *
                               model.mission_time.value().value()));
  const kernels::Scenarios& sets = search.sets();
  double sum = 0;
  for (int i = 0; i < sets.size() && std::ssize(sets[i]) <= order; ++i) {
    CutSet& set = result.cut_sets.emplace_back();
    double chance = has_rates ? 1 : 0;
    for (const int part : sets[i]) {
      set.members.push_back(circuit.parts[part]);
      if (has_rates) chance *= dead[part];
    }
    set.share = chance;
    sum += chance;
  }
  for (CutSet& set : result.cut_sets)
    set.share = sum > 0 ? std::optional(set.share.value_or(0) / sum) : std::nullopt;
  std::stable_sort(result.cut_sets.begin(), result.cut_sets.end(), [](const CutSet& a, const CutSet& b) {
    return a.members.size() != b.members.size() ? a.members.size() < b.members.size() : a.share > b.share;
  });
  result.order = std::min(order, search.order());
  result.all_cut_sets = search.finished() && std::ssize(result.cut_sets) == sets.size();
}

void weigh_parts(const faults::Circuit& circuit, const faults::Sensitivity& left, const HourlyFailure& hourly,
                 SafetyResult& result) {
  if (std::isnan(left.half_mission)) return;
  const auto after = [&](double share, bool applies) {
    return applies ? std::optional(share * hourly.total) : std::nullopt;
  };
  const bool permanent = hourly.permanent.has_value();
  result.with_half_permanent_rates = after(left.half_permanent, permanent);
  result.with_half_transient_rates = after(left.half_transient, true);
  result.with_half_mission_time = after(left.half_mission, permanent);
  for (PartImportance& each : result.parts) {
    const auto unit =
        std::lower_bound(circuit.parts.begin(), circuit.parts.end(), each.part) - circuit.parts.begin();
    const faults::Sensitivity::OfPart own =
        each.used ? left.parts[unit] : faults::Sensitivity::OfPart{1, 1, 1};
    // Less than this is rounding.
    each.importance = std::abs(1 - own.never_failing) < 1e-13 ? 0 : 1 - own.never_failing;
    each.with_half_permanent_rate = after(own.half_permanent, permanent);
    each.with_half_transient_rate = after(own.half_transient, each.part.kind != PartKind::common_cause);
  }
  std::stable_sort(
      result.parts.begin(), result.parts.end(),
      [](const PartImportance& a, const PartImportance& b) { return a.importance > b.importance; });
}

void add_figures(const Model& model, const Schedule& schedule, const kernels::Context& context,
                 SafetyResult& result) {
  const faults::Exposure exposure(model, schedule, context.meter());
  const faults::ScenarioTree tree(context, exposure, exposure.circuit.lost_cycles);
  const HourlyFailure& hourly = result.per_hour.emplace(faults::hourly_figures(context, exposure, tree));
  weigh_parts(exposure.circuit, faults::sensitivity(context, exposure, tree), hourly, result);
}

void analyse(const Model& model, const Schedule& schedule, const SafetyOptions& options,
             const kernels::Context& context, SafetyResult& result) {
  const auto warn = [&](std::string text) {
    if (!text.empty()) result.warnings.push_back(std::move(text));
  };
  const faults::Circuit circuit = faults::permanent_circuit(model, schedule, context.meter());
  const std::string missing = missing_for_figures(model, circuit);
  faults::CutSetSearch search(context, circuit);
  static_cast<FaultFigures&>(result) = faults::tolerance_figures(model, circuit, search);
  result.shortfall.reset();
  hold_to_period(model, schedule, result);
  for (const PlatformPart part : all_parts(model))
    result.parts.push_back({part, std::binary_search(circuit.parts.begin(), circuit.parts.end(), part)});
  finishes([&] {
    result.causes = causes_of(model, schedule, circuit, result.single_points, context.meter());
    if (missing.empty()) add_figures(model, schedule, context, result);
    while (options.order ? search.order() < *options.order && search.advance(3e9)
                         : search.sets().size() < 1000 && search.advance(3e7)) {
    }
  });
  list_cut_sets(model, circuit, search, options.order.value_or(limits::count), result);

  if (circuit.fewest_replicas == 0) warn("no task is safety-related, so nothing counts as a failure");
  if (!missing.empty()) warn("there are no failures per hour, for which the model needs " + missing);
  if (result.per_hour && !result.per_hour->permanent)
    warn(
        "the model has no permanent rates, so the failures per hour cover transient faults only; see "
        "--processor-permanent-rate");
  if (options.order > result.order && !search.finished())
    warn(fmt::format("there are too many sets of {} parts to try, so the cut sets are listed only up to {}",
                     result.order + 1, result.order));
  warn(loose_bounds_warning(result));
  for (std::string& text : mission_warnings(model, result)) warn(std::move(text));
  if (result.per_hour) warn(untimed_hop_warning(model, schedule));
}

}  // namespace

void require_valid(const Model& model, const Schedule& schedule) {
  const Verdict verdict = check_layout(model, schedule);
  if (!verdict.valid())
    throw InputError("only a valid schedule can be analysed: " + verdict.violations.front().message);
}

}  // namespace analyses::safety

SafetyResult safety(const Model& model, const Schedule& schedule, const SafetyOptions& options,
                    const Executor& executor) {
  const Run run(executor, options.control);
  if (options.order) require_option<std::int64_t>("order", *options.order, 1, limits::count);
  analyses::safety::require_valid(model, schedule);
  require_permanent_rates(model);
  SafetyResult result;
  result.ignored = analyses::safety::ignored_keys(model, is_table(model, schedule));
  for (const Replica& replica : schedule.replicas) {
    if (replica.job == 0) result.replicas.push_back({replica.task, replica.processor});
  }
  result.shortfall = analyses::stopped_shortfall("the single points of failure");
  finishes([&] { analyses::safety::analyse(model, schedule, options, run.context(), result); });
  result.complete = !run.cut_short();
  return result;
}

}  // namespace ninefold
