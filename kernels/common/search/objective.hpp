#pragma once

#include <cmath>

#include "kernels/common/numeric.hpp"
#include "kernels/search.hpp"

namespace ninefold::kernels::searching {

struct Figures {
  double makespan = 0;
  double hazard = 0;
  double busy = 0;
};

/// What a chain seeks, and the cost that leads it there. Costs are in units of the job's time scale.
///
/// Hazard has a price, which rises while the timetable is over its goal and falls while it is under. That
/// spends one failure budget where it buys the most time.
class Objective {
 public:
  Objective() = default;
  NINEFOLD_HD Objective(const SearchJob& job, const ScheduleShape& shape, double makespan)
      : job_(job),
        resources_(shape.processors + (shape.links_contend ? shape.links : 0)),
        largeness_(smaller(shape.tasks / 100.0, 1.0)),
        agility_(smaller(0.25, 50 / static_cast<double>(job.batches + 1))),
        worth_(0.08 * larger(makespan / job.time_scale, 1.0)),
        price_(has_deadline() ? 3 * worth_ : worth_) {}

  [[nodiscard]] NINEFOLD_HD bool meets_goal(const Figures& of) const {
    // The slack keeps a timetable that equals its goal on the feasible side, however a back end rounds.
    return of.hazard <= allowance(of.busy) * (1 + 1e-13);
  }

  [[nodiscard]] NINEFOLD_HD bool at_bound(const Figures& of) const {
    return !has_deadline() && meets_goal(of) && of.makespan <= job_.lower_bound;
  }

  /// A hazard must fall by the factor `clearly` to count as lower.
  [[nodiscard]] NINEFOLD_HD bool beats(const Figures& a, const Figures& b, double clearly) const {
    if (meets_goal(a) != meets_goal(b)) return meets_goal(a);
    if (!meets_goal(a)) return risk(a) < risk(b) * clearly;
    const double floor = has_deadline() ? job_.deadline : 0;
    const double a_end = larger(a.makespan, floor);
    const double b_end = larger(b.makespan, floor);
    // Sums in another order differ in their last bits.
    if (smaller(a_end, b_end) < larger(a_end, b_end) * (has_deadline() ? 1 : clearly_lower))
      return a_end < b_end;
    return a.hazard < b.hazard * clearly;
  }

  /// Before each batch.
  NINEFOLD_HD void steer(const Figures& now) {
    now_ = now;
    const double excess = excess_of(now.hazard, now.busy);
    const bool late = now.makespan > job_.deadline;
    const double pull = has_deadline() ? (excess > 1 ? 1
                                          : late     ? -1
                                                     : 0.5)
                                       : larger(-1.0, smaller(1.0, 5 * (excess - 1)));
    price_ = larger(0.05 * worth_, smaller(1e6 * worth_, price_ * (1 + agility_ * pull)));
    penalty_ = penalty(now.hazard, now.busy);
    // Where all resources are nearly full, work costs its share of the makespan, though no single move shows
    // that.
    const double load = now.makespan > 0 ? now.busy / (resources_ * now.makespan) : 0;
    busy_price_ =
        (0.002 + largeness_ * load * load / resources_) * (has_deadline() ? 0.5 : 1) / job_.time_scale;
  }

  /// Of a change in the hazard and the busy time.
  [[nodiscard]] NINEFOLD_HOT double hazard_cost(double hazard, double busy) const {
    const double next = larger(now_.hazard + hazard, 1e-9 * now_.hazard);
    return price_ * (penalty(next, now_.busy + busy) - penalty_) + busy_price_ * busy;
  }

  /// Of a makespan that is longer by `slower`.
  [[nodiscard]] NINEFOLD_HD double time_cost(double slower) const {
    if (!has_deadline()) return slower / job_.time_scale;
    const double over = now_.makespan - job_.deadline;
    return (0.2 * slower + 2 * (larger(over + slower, 0.0) - larger(over, 0.0))) / job_.time_scale;
  }

 private:
  [[nodiscard]] NINEFOLD_HD bool has_deadline() const { return job_.deadline != infinity; }
  [[nodiscard]] NINEFOLD_HD double allowance(double busy) const { return job_.rate * busy + job_.hazard; }

  /// What the goal limits, up to a constant factor.
  [[nodiscard]] NINEFOLD_HD double risk(const Figures& of) const {
    return job_.rate > 0 && of.busy > 0 ? of.hazard / of.busy : of.hazard;
  }

  [[nodiscard]] NINEFOLD_HD double excess_of(double hazard, double busy) const {
    return smaller(hazard / larger(allowance(busy), 1e-290), 1e290);
  }

  /// Slight well under the goal, steep around it, and then logarithmic, so that a chain can pass through a
  /// bad timetable. With a deadline, each factor counts alike.
  [[nodiscard]] NINEFOLD_HOT double penalty(double hazard, double busy) const {
    const double excess = excess_of(hazard, busy);
    if (has_deadline()) return rough_log(hazard + 1e-300) + (excess > 1 ? 4 * rough_log(excess) : 0);
    constexpr double knee = 1.5;
    if (excess <= knee) return excess * excess * excess / 3;
    return knee * knee * knee * (1.0 / 3 + rough_log(excess / knee));
  }

  SearchJob job_;
  double resources_ = 1;
  double largeness_ = 0;
  double agility_ = 0;
  /// About what a factor of e in the hazard is worth.
  double worth_ = 0;
  double price_ = 0;
  double busy_price_ = 0;
  Figures now_;
  double penalty_ = 0;
};

}  // namespace ninefold::kernels::searching
