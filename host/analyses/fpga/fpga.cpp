#include "ninefold/fpga.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "host/analyses/fpga/analysis.hpp"
#include "host/analyses/fpga/branch_and_bound.hpp"
#include "host/analyses/fpga/check.hpp"
#include "host/analyses/fpga/front_search.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/run.hpp"
#include "host/core/times.hpp"
#include "host/model/place.hpp"
#include "host/model/validate.hpp"

namespace ninefold {

namespace analyses::fpga {
namespace {

std::vector<Rate> checked_rates(const Model& model, const FpgaOptions& options) {
  limits::enforce_replicas(options.max_replicas);
  require_option("effort", options.effort, Range::positive);
  if (options.alpha && (options.deadline || options.max_failure_probability)) {
    throw InputError("--alpha excludes --deadline and --max-failure-probability; give one way to choose");
  }
  if (options.alpha) require_option("alpha", *options.alpha, Range::probability);
  if (options.deadline) require_option("deadline", options.deadline->value(), Range::non_negative);
  if (options.max_failure_probability)
    require_option("goal", options.max_failure_probability->value(), Range::probability);
  if (options.peak_upset_rate)
    require_option("peak upset rate", options.peak_upset_rate->value(), Range::non_negative);
  for (const Rate rate : options.upset_rates) require_option("upset rate", rate.value(), Range::non_negative);
  footprints(model);
  if (!options.upset_rates.empty()) return options.upset_rates;
  const FpgaDevice& device = model.fpga.value();
  if (!device.upset_rate)
    fail(place(model.source, device.line, "fpga"),
         "it has no upset_rate; give one in the model, or pass --upset-rate");
  return {*device.upset_rate};
}

/// Gives whether the front is exact. `share` is this study's part of the progress.
bool find_front(const Run& run, const Space& space, const FpgaOptions& options, double share,
                Archive& archive) {
  const auto size = static_cast<double>(space.order.size());
  const double search_designs = options.effort * std::min(1.5e8 / size, 3e4 * size);
  // A good front to start from is what makes the bound bite, but the smallest models are done sooner without.
  const double first_designs = size <= 14 ? 0 : std::min(search_designs / 8, 8 * size * size);
  run.begin_stage(share, first_designs + search_designs);
  seed_front(run.context(), space, archive);
  const kernels::Context context = run.dispensable(0);
  bool exact = false;
  finishes([&] {
    improve_front(context, space, archive, first_designs, options.seed, 0);
    // With many tasks the exact method rarely ends, and gets less of a chance.
    exact = complete_front(context, space, archive,
                           options.effort * 1e9 * std::min(1.0, std::pow(150 / size, 3)));
    if (!exact) improve_front(context, space, archive, search_designs, options.seed, 1);
  });
  // Each design must still be laid out and checked, within the grace.
  if (!exact && run.cut_short())
    archive.thin(
        std::max<std::size_t>(400'000 / (space.order.size() + space.problem.predecessors.size() / 8), 2));
  return exact;
}

/// The place on the front of the last design that ends by `deadline`, and of the first that meets `goal`.
std::optional<std::size_t> last_in_time(const Model& model, const std::vector<FpgaDesign>& front,
                                        Time deadline) {
  const auto late = std::partition_point(front.begin(), front.end(), [&](const FpgaDesign& design) {
    return in_time(model, design.figures.makespan, deadline);
  });
  return late == front.begin() ? std::nullopt : std::optional<std::size_t>(late - front.begin() - 1);
}

std::optional<std::size_t> first_meeting(const std::vector<FpgaDesign>& front, Probability goal) {
  const auto safe = std::partition_point(front.begin(), front.end(), [&](const FpgaDesign& design) {
    return design.figures.failure_probability > goal;
  });
  return safe == front.end() ? std::nullopt : std::optional<std::size_t>(safe - front.begin());
}

/// Equation 22: the most reliable design that is at most `alpha` of the way from the least to the most
/// reliable.
std::size_t by_alpha(const std::vector<FpgaDesign>& front, double alpha) {
  const double limit = (1 - alpha) * front.front().figures.failure_probability.value() +
                       alpha * front.back().figures.failure_probability.value();
  std::size_t place = 0;
  while (place + 1 < front.size() && front[place + 1].figures.failure_probability >= limit) ++place;
  return place;
}

void choose(const Model& model, const Space& space, const Archive& archive, const FpgaOptions& options,
            FpgaStudy& study, const WorkMeter& meter) {
  const std::vector<FpgaDesign>& front = study.front;
  const Probability goal = options.max_failure_probability.value_or(1);
  std::size_t place = by_alpha(front, options.alpha.value_or(1));
  if (options.max_failure_probability) place = first_meeting(front, goal).value_or(place);
  if (options.deadline) place = last_in_time(model, front, *options.deadline).value_or(0);
  std::vector<FpgaSlot> slots;
  FpgaDesign design = space.design(archive.entries()[place].counts, &slots, meter);
  const auto worst = [&](auto FpgaSlot::*field) {
    return std::max_element(slots.begin(), slots.end(),
                            [&](const FpgaSlot& a, const FpgaSlot& b) { return a.*field < b.*field; })
        ->task;
  };
  const double makespan = design.figures.makespan.value();
  if (options.deadline && !in_time(model, makespan, *options.deadline)) {
    study.shortfall = late_shortfall(model, worst(&FpgaSlot::end), *options.deadline, makespan, makespan);
  } else if (const Probability reached = design.figures.failure_probability; reached > goal) {
    const std::size_t task = worst(&FpgaSlot::failure_probability);
    study.shortfall = {
        reached.value(), task,
        fmt::format("{}{}; the limiting task is {}", options.deadline ? "by the deadline, " : "",
                    missed_goal_text(model, GoalKind::failure_probability, goal.value(), reached.value()),
                    quote(model.tasks[task].name))};
  } else {
    study.chosen = std::move(design);
    study.time_table = std::move(slots);
  }
}

void add_baselines(const Model& model, Space space, Rate peak, FpgaStudy& study, const WorkMeter& meter) {
  const auto add = [&](FpgaBaselineKind kind, std::uint8_t count) {
    Counts counts = space.room;
    for (std::uint8_t& each : counts) each = std::min(each, count);
    FpgaBaseline baseline{kind, space.design(counts, nullptr, meter)};
    const FpgaFigures& figures = baseline.design.figures;
    if (const auto place = last_in_time(model, study.front, figures.makespan)) {
      baseline.failure_probability_in_same_time = study.front[*place].figures.failure_probability;
    }
    if (const auto place =
            first_meeting(study.front, figures.failure_probability.value() / kernels::clearly_lower)) {
      baseline.makespan_at_same_risk = study.front[*place].figures.makespan;
    }
    study.baselines.push_back(std::move(baseline));
  };
  add(FpgaBaselineKind::none, 1);
  add(FpgaBaselineKind::duplicated, 2);
  add(FpgaBaselineKind::triplicated, 3);
  // Section V-D: single below a tenth of the expected range, triple above half of it. The margins
  // keep a rate that is just that share in the middle, whatever its unit.
  const double share = peak > 0 ? study.upset_rate.value() / peak.value() : 0;
  add(FpgaBaselineKind::adaptive, share < 0.1 * kernels::clearly_lower   ? 1
                                  : share * kernels::clearly_lower > 0.5 ? 3
                                                                         : 2);
  if (std::exchange(space.problem.prefetch, false)) add(FpgaBaselineKind::none_without_prefetch, 1);
}

/// With prefetch a task waits from one instant to another, and a short wait late in a long schedule has
/// few digits or none. Refuses a task that may wait, and is shorter than `share` of the longest schedule.
void refuse_lost_waits(const Model& model, const Space& space, double share) {
  const kernels::FpgaProblem& problem = space.problem;
  double total = 0;
  for (int task = 0; task < problem.size; ++task)
    total += space.most[task] * problem.tasks[task].config_delay + problem.tasks[task].wcet;
  for (int task = 0; problem.prefetch && task < problem.size; ++task) {
    const kernels::HardwareTask& own = problem.tasks[task];
    const double length = std::max(own.config_delay, own.wcet);
    const bool may_wait = problem.predecessors_begin[task] < problem.predecessors_begin[task + 1];
    if (!may_wait || own.upset_rate == 0 || length == 0 || length >= share * total) continue;
    fail(place(model, model.tasks[space.order[task]]),
         fmt::format(
             "it takes {:.6g} in a schedule of up to {:.6g}; times that far apart leave too few digits "
             "for its wait with --prefetch",
             length / space.time_scale, total / space.time_scale));
  }
}

void verify(const Model& model, const Space& space, const FpgaResult& result, const FpgaStudy& study,
            const WorkMeter& meter) {
  for (const Violation& violation : check_fpga(model, result, study, meter).violations) {
    if (violation.rule == "infeasible") continue;
    // The checker asks for nine of a double's sixteen digits.
    refuse_lost_waits(model, space, 1e-6);
    throw std::logic_error("a design failed its check: " + violation.message);
  }
}

}  // namespace
}  // namespace analyses::fpga

using namespace analyses::fpga;

FpgaResult fpga(const Model& model, const FpgaOptions& options, const Executor& executor) {
  const Run run(executor, options.control);
  const Graph graph = validated_graph(model);
  const std::vector<Rate> rates = checked_rates(model, options);
  const auto highest = std::max_element(rates.begin(), rates.end());
  FpgaResult result{{},
                    options.prefetch,
                    options.max_replicas,
                    options.alpha,
                    options.deadline,
                    options.max_failure_probability};
  const WorkMeter meter = run.meter();
  const auto study_at = [&](Rate rate) {
    const Space space(model, graph, options, rate, meter);
    refuse_lost_waits(model, space, time_rounding);
    Archive archive;
    FpgaStudy study{rate, find_front(run, space, options, 1 / static_cast<double>(rates.size()), archive)};
    for (const Archive::Entry& entry : archive.entries())
      study.front.push_back(space.design(entry.counts, nullptr, meter));
    choose(model, space, archive, options, study, meter);
    add_baselines(model, space, options.peak_upset_rate.value_or(*highest), study, meter);
    verify(model, space, result, study, meter);
    return study;
  };
  std::vector<FpgaStudy> studies;
  studies.reserve(rates.size());
  finishes([&] {
    for (const Rate rate : rates) studies.push_back(study_at(rate));
  });
  while (studies.size() < rates.size())
    studies.push_back(
        {.upset_rate = rates[studies.size()], .shortfall = analyses::stopped_shortfall("a design")});
  result.ignored = ignored_keys(model);
  result.complete = !run.cut_short();
  if (studies.size() > 1) result.orbit = studies;
  static_cast<FpgaStudy&>(result) = std::move(studies[highest - rates.begin()]);
  return result;
}

}  // namespace ninefold
