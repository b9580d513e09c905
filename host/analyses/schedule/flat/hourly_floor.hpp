#pragma once

#include <algorithm>
#include <numeric>

#include "host/analyses/schedule/flat/pack.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::schedule::flat {

/// The least that a task and the work of all add to the figure, by the number of its replicas.
struct HourlyFloor {
  double total = kernels::infinity;
  int replicas = 0;
  double undetected = 0;
  /// The undetected faults if no fault were detected.
  double all_faults = 0;
};

class HourlyFloors {
 public:
  explicit HourlyFloors(const Packing& packing) : packing_(packing), model_(packing.request.model) {
    const double hour = convert_time(1, TimeUnit::h, model_.time_unit.value());
    const double period = iteration_period(model_).value().value();
    if (!packing.problem.transients_only) missions_an_hour_ = hour / model_.mission_time.value().value();
    for (const Processor& processor : model_.processors) {
      permanent_.push_back(processor.permanent_rate.value_or(0).value() * hour);
      by_work_.push_back(processor.failure_rate.value().value() * hour / period);
    }
    for (int task = 0; task < std::ssize(packing.rules); ++task) {
      if (!packing.rules[task].counts) continue;
      const int count = replicas_needed(packing.request, packing.rules[task]);
      work_missed_ +=
          least_sum(task, count, [&](int p) { return missed(p) * by_work_[p] * packing.wcet(task, p); });
      work_ += least_sum(task, count, [&](int p) { return by_work_[p] * packing.wcet(task, p); });
    }
  }

  [[nodiscard]] HourlyFloor of(int task) const {
    const TaskRules& rules = packing_.rules[task];
    HourlyFloor best;
    for (int count = replicas_needed(packing_.request, rules); count <= rules.most; ++count) {
      const double undetected =
          work_missed_ + least_sum(task, count, [&](int p) { return missed(p) * permanent_[p]; });
      const double all_dead = missions_an_hour_ == 0
                                  ? 0
                                  : missions_an_hour_ * std::exp(least_sum(task, count, [&](int p) {
                                      return std::log(kernels::failure_of(permanent_[p] / missions_an_hour_));
                                    }));
      if (undetected + all_dead < best.total)
        best = {undetected + all_dead, count, undetected,
                work_ + least_sum(task, count, [&](int p) { return permanent_[p]; })};
    }
    return best;
  }

 private:
  [[nodiscard]] double missed(int processor) const { return 1 - model_.processors[processor].coverage; }

  template <class Term>
  [[nodiscard]] double least_sum(int task, int count, const Term& term) const {
    std::vector<double> terms;
    packing_.request.run.context().spend(20 * packing_.rules[task].hosts.size());
    for (const int p : packing_.rules[task].hosts) terms.push_back(term(p));
    std::partial_sort(terms.begin(), terms.begin() + count, terms.end());
    return std::accumulate(terms.begin(), terms.begin() + count, 0.0);
  }

  const Packing& packing_;
  const Model& model_;
  double missions_an_hour_ = 0;
  /// By processor, per hour: its permanent faults, and its transient ones for a unit of work in each cycle.
  std::vector<double> permanent_;
  std::vector<double> by_work_;
  double work_missed_ = 0;
  double work_ = 0;
};

}  // namespace ninefold::analyses::schedule::flat
