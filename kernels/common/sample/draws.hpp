#pragma once

#include <cmath>

#include "kernels/common/numeric.hpp"
#include "kernels/random.hpp"
#include "kernels/sample.hpp"

namespace ninefold::kernels {

/// The first place whose value is above `point`, or the last.
NINEFOLD_HD inline int locate(const double* axis, int count, double point) {
  int first = 0;
  for (int left = count; left > 1;) {
    const int half = left / 2;
    first += axis[first + half - 1] <= point ? half : 0;
    left -= half;
  }
  return first;
}

NINEFOLD_HD inline double exponential(Random& random) { return -std::log(random.uniform()); }

/// By inversion, in parts whose first term cannot underflow.
NINEFOLD_HD inline std::int64_t poisson(double mean, Random& random) {
  std::int64_t total = 0;
  for (double left = mean; left > 0; left -= 64) {
    const double part = left < 64 ? left : 64;
    double point = random.uniform();
    if (point < 1 - part) continue;
    double term = std::exp(-part);
    for (int count = 1; point >= term && term > 0; ++count) {
      point -= term;
      term *= part / count;
      ++total;
    }
  }
  return total;
}

/// Calls `strike(sample)` for each fault of a unit in a plain batch: their number, then their places.
template <class Strike>
NINEFOLD_HD void draw_plain_faults(const Batches& batches, std::int64_t batch, const FaultTreeView& tree,
                                   int unit, Strike&& strike) {
  Random random(batches.seed, batches.stream, static_cast<std::uint64_t>(batch) * tree.units + unit);
  // The size is a power of two, so `few` is exact.
  for (std::int64_t left = poisson(tree.hazard[unit] * batches.size, random); left > 0; --left)
    strike(random.few(batches.size));
}

/// Calls `strike(unit)` for each fault of one sample from the mixture: nature's, by skipping from one
/// to the next along the axis, and then a scenario's.
template <class Strike>
NINEFOLD_HD void draw_rare_faults(Random& random, const FaultTreeView& tree, const MixtureView& mixture,
                                  Strike&& strike) {
  const double total = tree.hazard_axis[tree.units - 1];
  for (double point = exponential(random); point < total; point += exponential(random))
    strike(locate(tree.hazard_axis, tree.units, point));
  const int scenario = locate(mixture.share_axis, mixture.scenarios, random.uniform());
  for (int i = mixture.by_scenario_begin[scenario]; i < mixture.by_scenario_begin[scenario + 1]; ++i) {
    if (random.coarse_uniform() < mixture.by_scenario[i].chance) strike(mixture.by_scenario[i].unit);
  }
}

/// The overruns of one run of hyperperiods, by skipping from one to the next.
class OverrunStream {
 public:
  NINEFOLD_HD OverrunStream(const ModeTableView& table, const Batches& batches, std::int64_t batch)
      : table_(table),
        random_(batches.seed, batches.stream, static_cast<std::uint64_t>(batch)),
        total_(table.hazard_axis[table.job_count - 1]),
        next_(exponential(random_)) {}

  /// Whether an execution before the run overran. A history is a window of independent draws, so
  /// this starts the run in its steady state.
  NINEFOLD_HD bool draw_past(const TableJob& job) {
    int late = 0;
    for (int i = 0; i < job.replicas; ++i) late += exponential(random_) < job.overrun_hazard ? 1 : 0;
    return 2 * late >= job.replicas;
  }

  /// Passes the hyperperiods before the next overrun, up to a total of `most`. Gives how many lie behind it.
  NINEFOLD_HD std::int64_t skip_quiet(std::int64_t most) {
    // The quotient may be off by one in its rounding, so it only gives a start.
    const double before = smaller(next_ / total_ - 1, static_cast<double>(most));
    if (before > static_cast<double>(periods_)) periods_ = static_cast<std::int64_t>(before);
    while (periods_ < most && next_ >= total_ * static_cast<double>(periods_ + 1)) ++periods_;
    return periods_;
  }

  /// Moves on by one hyperperiod, and calls `strike(job, replica)` for each overrun in it.
  template <class Strike>
  NINEFOLD_HD void next_period(Strike&& strike) {
    for (; next_ < total_ * static_cast<double>(periods_ + 1); next_ += exponential(random_)) {
      const int job =
          locate(table_.hazard_axis, table_.job_count, next_ - total_ * static_cast<double>(periods_));
      strike(job, random_.below(table_.jobs[job].replicas));
    }
    ++periods_;
  }

 private:
  const ModeTableView& table_;
  Random random_;
  double total_;
  double next_;
  std::int64_t periods_ = 0;
};

}  // namespace ninefold::kernels
