#pragma once

#include <cmath>

#include "kernels/common/search/block_cache.hpp"
#include "kernels/common/search/lookahead.hpp"
#include "kernels/common/serial_steps.hpp"
#include "kernels/search.hpp"

namespace ninefold::kernels {

/// Simulated annealing on one plan, in two phases. docs/schedule.md explains both.
///
/// `Steps` is as in kernels/common/serial_steps.hpp.
template <class Evaluator>
class Chain {
 public:
  NINEFOLD_HD Chain(Arena& arena, const ScheduleView& problem)
      : problem_(problem),
        plan_(take_plan(arena, problem)),
        best_(take_plan(arena, problem)),
        evaluator_(arena, problem),
        mover_(arena, problem, plan_),
        block_cache_(arena, problem),
        lookahead_(arena, problem, plan_) {}

  /// Gives the best plan seen, which lives as long as the chain.
  template <class Steps>
  NINEFOLD_HD PlanView run(const SearchJob& job, const PlanView& start, Steps& stepper) {
    job_ = job;
    load(start);
    copy_plan(plan_, best_, problem_);
    best_figures_ = now_;
    if (sweep_all(stepper)) {
      load(best_);
      step_all(stepper);
    }
    return best_;
  }

 private:
  struct Figures {
    Block total;
    Times times;
  };

  // The weights and temperatures here were set on generated graphs; results vary little around them.
  // Durations are in units of the job's time scale.
  static constexpr int trials_per_task = 6;
  /// The makespan alone is flat under most moves; the mean end gives the steps a slope.
  static constexpr double mean_end_weight = 1.5;
  static constexpr double lateness_weight = 4;
  /// Keeps a plan that equals its goal on the feasible side, however a back end rounds.
  static constexpr double slack = 1 + 1e-13;
  /// A hazard must fall by this factor to count as lower, for the same reason.
  static constexpr double clearly = 1 - 1e-9;

  NINEFOLD_HD static PlanView take_plan(Arena& arena, const ScheduleShape& shape) {
    return {arena.take<int>(shape.tasks), arena.take<ReplicaSet>(shape.tasks),
            arena.take<std::uint8_t>(shape.edge_count)};
  }

  NINEFOLD_HD void load(const PlanView& plan) {
    copy_plan(plan, plan_, problem_);
    block_cache_.open(evaluator_, plan_);
    measure();
  }

  NINEFOLD_HD void measure() {
    evaluator_.changed_from(0);
    now_ = {block_cache_.total(), evaluator_.times(plan_)};
  }

  [[nodiscard]] NINEFOLD_HD double allowance(const Block& total) const {
    return job_.rate * total.duration + job_.hazard;
  }
  [[nodiscard]] NINEFOLD_HD bool meets_goal(const Block& total) const {
    return total.hazard <= allowance(total) * slack;
  }
  [[nodiscard]] NINEFOLD_HD bool has_deadline() const { return job_.deadline != infinity; }

  /// What the goal limits, up to a constant factor.
  [[nodiscard]] NINEFOLD_HD double risk(const Block& total) const {
    return job_.rate > 0 && total.duration > 0 ? total.hazard / total.duration : total.hazard;
  }

  [[nodiscard]] NINEFOLD_HD bool beats(const Figures& a, const Figures& b) const {
    if (meets_goal(a.total) != meets_goal(b.total)) return meets_goal(a.total);
    if (!meets_goal(a.total)) return risk(a.total) < risk(b.total) * clearly;
    const double floor = has_deadline() ? job_.deadline : 0;
    const double a_end = larger(a.times.makespan, floor);
    const double b_end = larger(b.times.makespan, floor);
    return a_end < b_end || (a_end == b_end && a.total.hazard < b.total.hazard * clearly);
  }

  NINEFOLD_HD void keep_if_best() {
    if (!beats(now_, best_figures_)) return;
    copy_plan(plan_, best_, problem_);
    best_figures_ = now_;
  }

  NINEFOLD_HD void take_back() {
    block_cache_.revert(mover_);
    mover_.undo();
  }

  NINEFOLD_HD static double between(double first, double last, double share) {
    return first * std::pow(last / first, share);
  }

  /// Sweeps minimise strain + price × hazard. The price rises while the plan is over its goal and
  /// falls while it is under, which spends one failure budget where it buys the most time.
  template <class Steps>
  NINEFOLD_APART bool sweep_all(Steps& stepper) {
    const auto sweeps = static_cast<double>(job_.sweeps);
    const double agility = smaller(0.7, 1.5 / std::sqrt(sweeps + 1));
    double price = 0.1 * problem_.tasks;
    for (std::int64_t sweep = 0; sweep < job_.sweeps; ++sweep) {
      if (!stepper.proceed(problem_.tasks)) return false;
      const double temperature = job_.heat * between(0.15, 0.01, static_cast<double>(sweep) / sweeps);
      const double budget = larger(allowance(now_.total), now_.total.hazard * 0.3);
      sweep_once(stepper, sweep, temperature, budget > 0 ? price / budget : 0);
      measure();
      keep_if_best();
      lookahead_.reorder();
      const double ratio = now_.total.hazard > 0 ? now_.total.hazard / allowance(now_.total) : 0;
      const double pull = ratio > 2 ? 1 : larger(-1.0, smaller(1.0, 5 * (ratio - 1)));
      price = larger(1e-5 * problem_.tasks, smaller(1e4 * problem_.tasks, price * std::exp(agility * pull)));
    }
    return true;
  }

  template <class Steps>
  NINEFOLD_HD void sweep_once(Steps& stepper, std::int64_t sweep, double temperature, double hazard_price) {
    Random own(job_.seed, job_.stream, ~static_cast<std::uint64_t>(sweep));
    const double bias = own.coarse_uniform();
    const double softness =
        0.25 * std::sqrt(job_.time_scale * larger(job_.time_scale, lookahead_.begin_sweep()));
    for (int position = 0; position < problem_.tasks; ++position) {
      const int task = plan_.order[position];
      const int replicas_before = plan_.replicas[task].count;
      lookahead_.enter(position, softness);
      double strain = lookahead_.strain(task);
      const std::int64_t first = (sweep * problem_.tasks + position) * trials_per_task;
      stepper.trials(first, first + trials_per_task, [&](std::int64_t trial, bool keep) {
        Random random(job_.seed, job_.stream, 2 * trial);
        const double tolerated = -temperature * std::log(random.coarse_uniform());
        if (!mover_.replace(position, random)) return false;
        const double cost = hazard_price * block_cache_.post(evaluator_, plan_, mover_).hazard;
        // No strain is below 0.
        const double new_strain = cost - strain < tolerated ? lookahead_.strain(task) : infinity;
        const bool accepted = cost + (new_strain - strain) < tolerated;
        if (accepted && keep) {
          strain = new_strain;
        } else {
          take_back();
        }
        return accepted;
      });
      lookahead_.leave(position, bias, 0.4 * job_.time_scale * own.coarse_uniform(), replicas_before);
    }
  }

  template <class Steps>
  NINEFOLD_APART void step_all(Steps& stepper) {
    constexpr std::int64_t batch = 64;
    for (std::int64_t first = 0; first < job_.steps; first += batch) {
      const std::int64_t last = smaller(first + batch, job_.steps);
      if (!stepper.proceed(static_cast<double>(last - first))) return;
      const double temperature =
          job_.heat * 0.05 * (1.02 - static_cast<double>(first) / static_cast<double>(job_.steps));
      stepper.trials(first, last,
                     [&](std::int64_t trial, bool keep) { return step(trial, keep, temperature); });
    }
  }

  [[nodiscard]] NINEFOLD_HD double time_cost(const Times& times) const {
    const double mean_end = times.end_sum / problem_.tasks;
    if (!has_deadline()) return (times.makespan + mean_end_weight * mean_end) / job_.time_scale;
    return (lateness_weight * larger(times.makespan - job_.deadline, 0.0) + 0.2 * mean_end) / job_.time_scale;
  }

  /// Tenfold reliability tends to cost a quarter of the makespan, and is worth about as much here.
  [[nodiscard]] NINEFOLD_HD double hazard_cost(const Block& total) const {
    const double worth = 0.1 * larger(job_.deadline / job_.time_scale, 1.0);
    return has_deadline() ? worth * std::log((total.hazard + 1e-300) / (now_.total.hazard + 1e-300)) : 0;
  }

  /// Steps walk the order from its end, so that the times before a move are mostly still known.
  NINEFOLD_HD bool step(std::int64_t trial, bool keep, double temperature) {
    Random random(job_.seed, job_.stream, 2 * trial + 1);
    const double tolerated = -temperature * std::log(random.coarse_uniform());
    const int position = problem_.tasks - 1 - static_cast<int>(trial % problem_.tasks);
    const int kind = random.few(100);
    const bool moved = kind < 12   ? mover_.shift(position, random)
                       : kind < 22 ? mover_.trade(position, random)
                                   : mover_.replace(position, random);
    if (!moved) return false;
    const Block change = block_cache_.post(evaluator_, plan_, mover_);
    Figures next{{now_.total.hazard + change.hazard, now_.total.duration + change.duration}, {}};
    // Until the goal is met, only the risk counts.
    const bool feasible = meets_goal(now_.total);
    bool accepted =
        feasible ? meets_goal(next.total) : risk(next.total) <= risk(now_.total) * (1 + 0.02 * tolerated);
    if (accepted) next.total = block_cache_.total();
    const double risk_cost = accepted && feasible ? hazard_cost(next.total) : 0;
    const double lateness =
        has_deadline() ? lateness_weight * larger(now_.times.makespan - job_.deadline, 0.0) / job_.time_scale
                       : 0;
    accepted = accepted && risk_cost < tolerated + lateness + 0.1;
    const bool timed = accepted;
    if (timed) {
      evaluator_.changed_from(mover_.first_position());
      next.times = evaluator_.times(plan_);
      accepted = !feasible || risk_cost + (time_cost(next.times) - time_cost(now_.times)) < tolerated;
    }
    if (accepted && keep) {
      now_ = next;
      keep_if_best();
    } else {
      take_back();
      if (timed) evaluator_.changed_from(mover_.first_position());
    }
    return accepted;
  }

  const ScheduleView& problem_;
  PlanView plan_;
  PlanView best_;
  Evaluator evaluator_;
  Mover mover_;
  BlockCache block_cache_;
  Lookahead lookahead_;
  SearchJob job_;
  Figures now_;
  Figures best_figures_;
};

/// Runs one chain on the host, and leaves its best plan in `plan`.
template <class Evaluator>
void run_chain(const Context& context, const ScheduleProblem& problem, const SearchJob& job, Plan& plan) {
  if (context.should_stop()) return;
  const ScheduleView view = problem.view(InPlace{});
  OnHost<Chain<Evaluator>> chain(view);
  SerialSteps stepper(context, problem.tasks + problem.edge_count);
  copy_plan(chain->run(job, view_of(plan), stepper), view_of(plan), problem);
}

}  // namespace ninefold::kernels
