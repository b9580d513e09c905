#pragma once

#include "kernels/anneal.hpp"
#include "kernels/common/anneal/failure_estimate.hpp"
#include "kernels/common/anneal/moves.hpp"

namespace ninefold::kernels {

/// Simulated annealing on one flat design. `Steps` is as in kernels/common/serial_steps.hpp.
class DesignChain {
 public:
  NINEFOLD_HD DesignChain(Arena& arena, const DesignView& problem, int room, bool incremental)
      : problem_(problem),
        best_(DesignArrays::take(arena, problem, room)),
        draft_(arena, problem, room),
        sequence_(arena, problem, draft_, room, incremental),
        survival_(arena, problem, draft_),
        estimate_(arena, problem, draft_, survival_, room),
        moves_(arena, problem, draft_, survival_, sequence_) {}

  NINEFOLD_HD void open(const AnnealJob& job, const DesignArrays& start) {
    job_ = job;
    for_figure_ = job.limit != infinity || has_deadline();
    moves_.open(job.time_scale, for_figure_);
    scale_ = 1;
    load(start);
    if (job.start_figure > 0 && now_.risk.figure > 0) scale_ = job.start_figure / now_.risk.figure;
    now_.risk.figure *= scale_;
    first_replicas_ = now_.times.replicas;
    best_figures_ = now_;
    draft_.arrays().copy_to(best_, problem_);
  }

  /// Instead of `open`: goes on from where `other` has paused, whose arrays, at the same addresses, are this
  /// one's.
  NINEFOLD_HD void take_over(const DesignChain& other) {
    draft_.take_over(other.draft_);
    sequence_.take_over(other.sequence_);
    survival_.take_over(other.survival_);
    job_ = other.job_;
    now_ = other.now_;
    best_figures_ = other.best_figures_;
    next_step_ = other.next_step_;
    scale_ = other.scale_;
    first_replicas_ = other.first_replicas_;
    for_figure_ = other.for_figure_;
    moves_.open(job_.time_scale, for_figure_);
  }

  /// Runs until the step of this number, or a few more. Where it pauses makes no difference. False after a
  /// stop.
  template <class Steps>
  NINEFOLD_HD bool advance(std::int64_t until, Steps& stepper) {
    for (; next_step_ < smaller(until, job_.steps) && !at_bound(); next_step_ += batch) {
      const std::int64_t last = smaller(next_step_ + batch, job_.steps);
      if (!stepper.proceed(static_cast<double>(last - next_step_))) return false;
      const double left = 1 - static_cast<double>(next_step_) / static_cast<double>(job_.steps);
      const double temperature = job_.heat * (0.02 + left) * (0.3 + 0.7 * left);
      stepper.trials(next_step_, last,
                     [&](std::int64_t trial, bool keep) { return step(trial, keep, temperature); });
    }
    return true;
  }

  /// It lives as long as the chain.
  [[nodiscard]] NINEFOLD_HD const DesignArrays& best() const { return best_; }

  /// At the end: what the best design can do without goes.
  template <class Steps>
  NINEFOLD_HD void trim(Steps& stepper) {
    load(best_);
    const std::int64_t attempts = smaller(job_.steps / 4, 4 * std::int64_t{draft_.size()});
    for (std::int64_t first = 0; first < attempts && stepper.proceed(0); first += batch)
      stepper.trials(first, smaller(first + batch, attempts),
                     [&](std::int64_t trial, bool keep) { return prune(trial, keep); });
  }

 private:
  static constexpr std::int64_t batch = 64;

  struct Risk {
    /// Required scenarios that lose a task, and processors that tasks share against the rules.
    int breaches = 0;
    double figure = 0;
  };
  struct Figures {
    DesignTimes times;
    Risk risk;
  };

  // The weights were set on generated vehicles; results vary little around them.
  /// The makespan alone is flat under most moves; the mean end gives the steps a slope.
  static constexpr double mean_end_weight = 1.5;
  static constexpr double busy_weight = 0.02;
  static constexpr double lateness_weight = 4;
  /// Keeps a design that equals its goal on the feasible side, however a back end rounds.
  static constexpr double slack = 1 + 1e-13;
  static constexpr double clearly = 1 - 1e-9;

  [[nodiscard]] NINEFOLD_HD bool has_deadline() const { return job_.deadline != infinity; }

  /// The figure over what the goal allows, or 1 if it is met.
  [[nodiscard]] NINEFOLD_HD double excess(const Figures& of) const {
    const double allowed = job_.rate * of.times.busy + job_.limit;
    return of.risk.figure <= allowed * slack ? 1 : of.risk.figure / larger(allowed, 1e-290);
  }

  [[nodiscard]] NINEFOLD_HD bool at_bound() const {
    const Figures& best = best_figures_;
    return !has_deadline() && best.risk.breaches == 0 && excess(best) == 1 && best.times.lateness == 0 &&
           best.times.makespan <= job_.lower_bound;
  }

  [[nodiscard]] NINEFOLD_HD bool beats(const Figures& a, const Figures& b) const {
    if (a.risk.breaches != b.risk.breaches) return a.risk.breaches < b.risk.breaches;
    if (excess(a) != 1 || excess(b) != 1) return excess(a) == 1 || excess(a) < excess(b) * clearly;
    if (a.times.lateness != b.times.lateness) return a.times.lateness < b.times.lateness;
    const double floor = has_deadline() ? job_.deadline : 0;
    const double a_end = larger(a.times.makespan, floor);
    const double b_end = larger(b.times.makespan, floor);
    // Sums in another order differ in their last bits.
    if (smaller(a_end, b_end) < larger(a_end, b_end) * (has_deadline() ? 1 : clearly_lower))
      return a_end < b_end;
    const bool safer = a.risk.figure < b.risk.figure * clearly;
    if (has_deadline() && (safer || b.risk.figure < a.risk.figure * clearly)) return safer;
    if (a.times.replicas != b.times.replicas) return a.times.replicas < b.times.replicas;
    return a.times.operations != b.times.operations ? a.times.operations < b.times.operations : safer;
  }

  NINEFOLD_HD void load(const DesignArrays& design) {
    draft_.load(design);
    survival_.open(job_.blocks);
    now_ = {sequence_.open(), assess()};
    survival_.settle();
  }

  NINEFOLD_APART Risk assess() {
    Risk risk{survival_.evaluate()};
    for (int task = 0; problem_.apart_begin[problem_.tasks] > 0 && task < problem_.tasks; ++task) {
      const DesignTask& own = problem_.task[task];
      for (int i = problem_.apart_begin[task]; i < problem_.apart_begin[task + 1]; ++i) {
        for (int r = own.first_slot; r < own.first_slot + own.slots; ++r)
          risk.breaches +=
              draft_[r].used() && draft_.replica_on(problem_.apart[i], draft_[r].part) >= 0 ? 1 : 0;
      }
    }
    if (for_figure_) risk.figure = scale_ * estimate_.evaluate();
    return risk;
  }

  [[nodiscard]] NINEFOLD_HD double time_cost(const DesignTimes& times) const {
    const double slope = mean_end_weight * times.end_sum / first_replicas_ + busy_weight * times.busy;
    const double over = lateness_weight * larger(times.makespan - job_.deadline, 0.0);
    return (lateness_weight * times.lateness +
            (has_deadline() ? over + 0.1 * slope : times.makespan + slope)) /
           job_.time_scale;
  }

  /// With a deadline, tenfold reliability is worth about a quarter of it. Without, it is room for later
  /// moves.
  [[nodiscard]] NINEFOLD_HD double worth() const {
    if (!for_figure_) return 0;
    return has_deadline() ? 0.1 * larger(job_.deadline / job_.time_scale, 1.0) : 0.01;
  }

  [[nodiscard]] NINEFOLD_HD bool acceptable(const Figures& next, double slower, double tolerated) const {
    if (next.risk.breaches != now_.risk.breaches) return next.risk.breaches < now_.risk.breaches;
    if (!for_figure_) return slower < tolerated;
    // The way to a better design may lead a little over the goal.
    const double price = larger(12.0, 0.5 * now_.times.makespan / job_.time_scale);
    if (larger(excess(now_), excess(next)) < 2 && excess(now_) * excess(next) != 1)
      return slower + price * std::log(excess(next) / excess(now_)) < tolerated;
    // Until the goal is met, time hardly counts.
    if (excess(now_) != 1) return 50 * std::log(excess(next) / excess(now_)) + 0.02 * slower < tolerated;
    const double riskier = std::log((next.risk.figure + 1e-300) / (now_.risk.figure + 1e-300));
    return excess(next) == 1 && slower + worth() * riskier < tolerated;
  }

  NINEFOLD_APART bool step(std::int64_t trial, bool keep, double temperature) {
    Random random(job_.seed, job_.stream, 2 * trial);
    const double tolerated = -temperature * std::log(random.coarse_uniform());
    const Moved moved = moves_.any(random);
    if (moved == Moved::nothing) return conclude(false, false);
    Figures next{sequence_.evaluate(), now_.risk};
    const double slower = time_cost(next.times) - time_cost(now_.times);
    if (moved == Moved::order) return conclude(slower < tolerated, keep);
    // The faults cost more to evaluate than the times, and most moves have lost by now.
    const bool feasible = now_.risk.breaches == 0 && excess(now_) == 1;
    if (feasible && slower >= tolerated + (has_deadline() ? 10 : 1) * worth()) return conclude(false, false);
    next.risk = assess();
    return conclude(acceptable(next, slower, tolerated), keep, &next.risk);
  }

  NINEFOLD_APART bool prune(std::int64_t trial, bool keep) {
    Random random(job_.seed, job_.stream, 2 * trial + 1);
    const int size = draft_.size();
    if (moves_.leave_out(size - 1 - static_cast<int>(trial % size), random) == Moved::nothing)
      return conclude(false, false);
    Figures next{sequence_.evaluate(), {}};
    if (next.times.operations >= now_.times.operations && next.times.replicas >= now_.times.replicas)
      return conclude(false, false);
    next.risk = assess();
    return conclude(beats(next, now_), keep, &next.risk);
  }

  /// Keeps the move or takes it back. `risk` is given if it has been assessed.
  NINEFOLD_APART bool conclude(bool accepted, bool keep, const Risk* risk = nullptr) {
    if (!accepted || !keep) {
      risk != nullptr ? survival_.take_back() : survival_.restore();
      draft_.undo();
      return accepted;
    }
    now_.times = sequence_.settle();
    if (risk != nullptr) {
      now_.risk = *risk;
      survival_.settle();
    }
    if (beats(now_, best_figures_)) {
      draft_.arrays().copy_to(best_, problem_);
      best_figures_ = now_;
    }
    return true;
  }

  const DesignView& problem_;
  DesignArrays best_;
  Draft draft_;
  Sequence sequence_;
  Survival survival_;
  FailureEstimate estimate_;
  DesignMoves moves_;
  AnnealJob job_;
  Figures now_;
  Figures best_figures_;
  std::int64_t next_step_ = 0;
  double scale_ = 1;
  int first_replicas_ = 1;
  bool for_figure_ = false;
};

}  // namespace ninefold::kernels
