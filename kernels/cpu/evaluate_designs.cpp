#include "kernels/evaluate_designs.hpp"

#include <algorithm>
#include <array>

#include "kernels/cpu/vector_dispatch.hpp"
#include "kernels/parallel.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/evaluate_designs.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// After highway.h.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ninefold::kernels::cpu::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr std::size_t most_lanes = 8;
using Doubles = hn::CappedTag<double, most_lanes>;
using Vector = hn::Vec<Doubles>;

/// Schedules a design in each lane.
class LaneTimeline {
 public:
  LaneTimeline(const FpgaProblem& problem, const WorkMeter& meter)
      : problem_(problem),
        meter_(meter),
        ends_(problem.size * most_lanes),
        columns_(problem.size * most_lanes),
        residents_(problem.size) {}

  /// `designs` points to the counts of each lane.
  void run(const std::array<const std::uint8_t*, most_lanes>& designs, double* makespans, double* failures) {
    const Doubles d;
    const Vector one = hn::Set(d, 1.0);
    Vector port_free = hn::Zero(d);
    Vector makespan = hn::Zero(d);
    Vector failure = hn::Zero(d);
    tenant_count_ = 0;
    // The counts are laid across the lanes first, well before they are loaded.
    for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane) {
      for (int task = 0; task < problem_.size; ++task)
        columns_[task * most_lanes + lane] = designs[lane][task];
    }
    for (int task = 0; task < problem_.size; ++task) {
      const HardwareTask& own = problem_.tasks[task];
      const Vector count = load(columns_, task);
      const Vector columns = hn::Mul(count, hn::Set(d, own.columns));
      Vector ready = hn::Zero(d);
      for (int i = problem_.predecessors_begin[task]; i < problem_.predecessors_begin[task + 1]; ++i) {
        ready = hn::Max(ready, load(ends_, problem_.predecessors[i]));
      }
      const Vector time = first_room(problem_.prefetch ? port_free : hn::Max(port_free, ready), columns);
      port_free = hn::Add(time, hn::Mul(count, hn::Set(d, own.config_delay)));
      const Vector start = hn::Max(port_free, ready);
      const Vector end = hn::Add(start, hn::Set(d, own.wcet));
      hn::StoreU(end, d, &ends_[task * most_lanes]);
      hn::StoreU(columns, d, &columns_[task * most_lanes]);
      residents_[tenant_count_++] = task;
      makespan = hn::Max(makespan, end);

      const Vector exposed = hn::Add(hn::Sub(start, port_free), hn::Set(d, own.wcet));
      const Vector single =
          hn::Neg(hn::Expm1(d, hn::Max(hn::Mul(exposed, hn::Set(d, -own.upset_rate)), hn::Set(d, -100.0))));
      Vector all = single;
      for (Vector left = hn::Sub(count, one); !hn::AllTrue(d, hn::Lt(left, one)); left = hn::Sub(left, one)) {
        all = hn::IfThenElse(hn::Lt(left, one), all, hn::Mul(all, single));
      }
      failure = hn::Add(failure, hn::Mul(all, hn::Sub(one, failure)));
    }
    hn::StoreU(makespan, d, makespans);
    hn::StoreU(failure, d, failures);
  }

 private:
  static Vector load(const std::vector<double>& rows, int task) {
    return hn::LoadU(Doubles(), &rows[task * most_lanes]);
  }

  /// Lanes that lack room move on to the next end, until all have it.
  Vector first_room(Vector time, Vector columns) {
    const Doubles d;
    const Vector never = hn::Set(d, infinity);
    while (true) {
      Vector used = columns;
      Vector next_end = never;
      int kept = 0;
      for (int i = 0; i < tenant_count_; ++i) {
        const int resident = residents_[i];
        const Vector end = load(ends_, resident);
        const auto stays = hn::Gt(end, time);
        used = hn::Add(used, hn::IfThenElseZero(stays, load(columns_, resident)));
        next_end = hn::Min(next_end, hn::IfThenElse(stays, end, never));
        residents_[kept] = resident;
        kept += hn::AllFalse(d, stays) ? 0 : 1;
      }
      tenant_count_ = kept;
      meter_.add(10 + kept);
      const auto full = hn::Gt(used, hn::Set(d, problem_.columns));
      if (hn::AllFalse(d, full) || kept == 0) return time;
      time = hn::IfThenElse(full, next_end, time);
    }
  }

  const FpgaProblem& problem_;
  WorkMeter meter_;
  std::vector<double> ends_;
  std::vector<double> columns_;
  /// The tasks that still hold columns in some lane.
  std::vector<int> residents_;
  int tenant_count_ = 0;
};

}  // namespace

void evaluate_range(const FpgaProblem& problem, const std::uint8_t* counts, std::int64_t first,
                    std::int64_t last, DesignFigures* figures, const WorkMeter& meter) {
  LaneTimeline timeline(problem, meter);
  const auto lanes = static_cast<std::int64_t>(hn::Lanes(Doubles()));
  for (; first < last; first += lanes) {
    // Spare lanes repeat the last design.
    std::array<const std::uint8_t*, most_lanes> designs{};
    for (std::int64_t lane = 0; lane < lanes; ++lane)
      designs[lane] = counts + std::min(first + lane, last - 1) * problem.size;
    std::array<double, most_lanes> makespans;
    std::array<double, most_lanes> failures;
    meter.add(problem.predecessors.size());
    timeline.run(designs, makespans.data(), failures.data());
    for (std::int64_t lane = 0; lane < std::min(lanes, last - first); ++lane)
      figures[first + lane] = {makespans[lane], failures[lane]};
  }
}

}  // namespace ninefold::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ninefold::kernels::cpu {

std::vector<DesignFigures> evaluate_designs(const Context& context, const FpgaProblem& problem,
                                            std::span<const std::uint8_t> counts) {
  auto* evaluate = NINEFOLD_VECTOR_VARIANT(context, evaluate_range);
  std::vector<DesignFigures> figures(counts.size() / problem.size);
  parallel_ranges(context, std::ssize(figures), 8 * (1 + 2048 / problem.size),
                  [&](std::int64_t first, std::int64_t last) {
                    evaluate(problem, counts.data(), first, last, figures.data(), context.meter());
                  });
  return figures;
}

}  // namespace ninefold::kernels::cpu
#endif
