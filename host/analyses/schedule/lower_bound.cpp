#include "host/analyses/schedule/lower_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/analyses/schedule/replication_bound.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// Any weights give a valid bound. These make slow processors count less, in proportion.
std::vector<double> processor_weights(const kernels::ScheduleShape& shape, const std::vector<double>& wcet,
                                      const WorkMeter& meter) {
  std::vector<double> shortest_total(shape.processors);
  std::vector<double> own_total(shape.processors);
  for (std::size_t row = 0; row < wcet.size(); row += shape.stride) {
    meter.add(shape.processors);
    const double shortest = *std::min_element(&wcet[row], &wcet[row] + shape.processors);
    for (int p = 0; p < shape.processors; ++p) {
      if (wcet[row + p] == infinity) continue;
      shortest_total[p] += shortest;
      own_total[p] += wcet[row + p];
    }
  }
  std::vector<double> weights(shape.processors);
  for (int p = 0; p < shape.processors; ++p)
    weights[p] = own_total[p] > 0 ? shortest_total[p] / own_total[p] : 0;
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight = sum > 0 ? weight / sum : 0;
  return weights;
}

/// On any route, and not only on the quickest.
bool links_take_time(const kernels::ScheduleProblem& problem) {
  return problem.links_contend ||
         (std::any_of(problem.edges.begin(), problem.edges.end(),
                      [](const kernels::PackedEdge& edge) { return edge.amount > 0; }) &&
          std::any_of(problem.link_weight.begin(), problem.link_weight.end(),
                      [](double weight) { return weight > 0 && weight != infinity; }));
}

}  // namespace

LowerBound::LowerBound(const Study& study)
    : study_(study), timed_links_(links_take_time(study.quick.problem)) {
  const kernels::Context context = study.run.dispensable();
  if (finishes([&] { tabulate(context.meter()); })) return;
  // The paths and the work seen so far are still bounds.
  steps_.clear();
  hazard_left_.clear();
}

void LowerBound::tabulate(const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = study_.quick.problem;
  // The problem's own table may be confined to islands, which other schedules need not be.
  const std::vector<double> wcet = wcet_table(study_.model, problem.stride, meter);
  const auto whole = [](double time) { return time == std::floor(time); };
  whole_times_ = std::all_of(wcet.begin(), wcet.end(), whole) &&
                 std::all_of(problem.link_weight.begin(), problem.link_weight.end(), whole) &&
                 std::all_of(problem.edges.begin(), problem.edges.end(),
                             [&](const kernels::PackedEdge& edge) { return whole(edge.amount); });
  weights_ = processor_weights(problem, wcet, meter);
  bound_by_paths(wcet, meter);
  tabulate_steps(wcet, meter);
}

/// A replica on p waits for some replica of each predecessor, and for the quickest route from there.
void LowerBound::bound_by_paths(const std::vector<double>& wcet, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = study_.quick.problem;
  std::vector<double> ends(wcet.size());
  std::vector<double> ready(problem.processors);
  std::vector<double> arrival(problem.processors);
  std::vector<std::pair<double, double>> start_and_work;
  for (const int task : study_.graph.order) {
    meter.add(10 + ready.size());
    std::fill(ready.begin(), ready.end(), 0);
    for (const int e : study_.graph.in.of(task)) {
      const kernels::PackedEdge& edge = problem.edges[e];
      const double* from = &ends[static_cast<std::size_t>(edge.from) * problem.stride];
      std::fill(arrival.begin(), arrival.end(), infinity);
      double latest = infinity;
      for (int q = 0; q < problem.processors; ++q) {
        if (from[q] >= latest) continue;
        meter.add(arrival.size());
        for (int p = 0; p < problem.processors; ++p) {
          const double time = problem.route_cost(edge, q, p).time;
          if (time != infinity) arrival[p] = std::min(arrival[p], from[q] + edge.amount * time);
        }
        latest = *std::max_element(arrival.begin(), arrival.end());
      }
      for (int p = 0; p < problem.processors; ++p) ready[p] = std::max(ready[p], arrival[p]);
    }
    double start = infinity;
    double end = infinity;
    double work = infinity;
    for (int p = 0; p < problem.processors; ++p) {
      const std::size_t cell = static_cast<std::size_t>(task) * problem.stride + p;
      ends[cell] = ready[p] + wcet[cell];
      if (ends[cell] == infinity) continue;
      start = std::min(start, ready[p]);
      end = std::min(end, ends[cell]);
      work = std::min(work, weights_[p] * wcet[cell]);
    }
    structural_ = std::max(structural_, end);
    start_and_work.emplace_back(start, work);
  }
  // The tasks that cannot start before some time leave all their work for after it.
  std::sort(start_and_work.rbegin(), start_and_work.rend());
  double work_after = 0;
  for (const auto& [start, work] : start_and_work) {
    work_after += work;
    structural_ = std::max(structural_, start + work_after);
  }
}

void LowerBound::tabulate_steps(const std::vector<double>& wcet, const WorkMeter& meter) {
  const kernels::ScheduleProblem& problem = study_.quick.problem;
  double floor = 0;
  std::vector<double> works;
  std::vector<double> hazards;
  for (std::size_t row = 0; row < wcet.size(); row += problem.stride) {
    meter.add(40 + 10 * static_cast<std::size_t>(problem.processors));
    works.clear();
    hazards.clear();
    for (int p = 0; p < problem.processors; ++p) {
      if (wcet[row + p] == infinity) continue;
      works.push_back(weights_[p] * wcet[row + p]);
      hazards.push_back(problem.processor_rate[p] * wcet[row + p]);
    }
    std::sort(works.begin(), works.end());
    std::sort(hazards.begin(), hazards.end());
    // A hazard is no less than its probability, which also falls convexly with each replica.
    double failure = kernels::failure_of(hazards[0]);
    single_work_ += works[0];
    for (std::size_t k = 1; k < std::min<std::size_t>(works.size(), problem.max_replicas); ++k) {
      const double lower = failure * kernels::failure_of(hazards[k]);
      if (lower < failure) steps_.push_back({works[k], failure - lower});
      failure = lower;
    }
    floor += failure;
  }
  std::sort(steps_.begin(), steps_.end(), meter.counting([](const Step& a, const Step& b) {
    return a.work / a.hazard < b.work / b.hazard;
  }));
  hazard_left_.assign(steps_.size() + 1, floor);
  for (std::size_t i = steps_.size(); i > 0; --i)
    hazard_left_[i - 1] = hazard_left_[i] + steps_[i - 1].hazard;
  double work = single_work_;
  for (Step& step : steps_) step.work = work += step.work;
}

/// The fractional knapsack: buy the cheapest steps until the hazard fits.
double LowerBound::least_work(double hazard_budget) const {
  const auto fits = std::partition_point(hazard_left_.begin(), hazard_left_.end(),
                                         [&](double left) { return left > hazard_budget * (1 + 1e-9); });
  const auto steps = std::min<std::size_t>(fits - hazard_left_.begin(), steps_.size());
  // The last step may be needed only in part, so it is left out.
  return steps < 2 ? single_work_ : steps_[steps - 2].work;
}

double LowerBound::budget(double goal, double makespan) const {
  if (goal == infinity) return infinity;
  const kernels::ScheduleProblem& problem = study_.quick.problem;
  // No schedule can use more than all processors and links for all of its makespan.
  return study_.goal_kind == GoalKind::failure_rate
             ? goal * (problem.processors + (timed_links_ ? problem.links : 0)) * makespan
             : kernels::hazard_of(goal);
}

void LowerBound::count_routers(double goal, double reached) {
  const kernels::Context context = study_.run.dispensable();
  finishes([&] {
    raise(goal, std::min(reached, bound_by_replication(study_, budget(goal, reached), context.meter())));
  });
}

double LowerBound::at(double goal, double reached, bool routed) const {
  const kernels::ScheduleProblem& problem = study_.quick.problem;
  double bound = structural_;
  for (const auto& [looser, proven] : proven_)
    bound = routed && looser >= goal ? std::max(bound, proven) : bound;
  double possible = reached;
  for (int i = 0; i < 40 && bound < possible; ++i) {
    const double middle = (bound + possible) / 2;
    const double work = least_work(budget(goal, middle));
    // A schedule ends after `middle`, or else needs this much work.
    bound = std::max(bound, std::min(middle, work));
    if (work <= middle) possible = middle;
  }
  const double safe = bound * (1 - 1e-12 - 1e-15 * problem.tasks);
  if (whole_times_) return std::min(std::ceil(safe), reached);
  return bound >= reached * (1 - 1e-13) ? reached : safe;
}

}  // namespace ninefold::analyses::schedule
