#include "kernels/search.hpp"

#include "kernels/common/search/host_chain.hpp"
#include "kernels/cpu/vector_dispatch.hpp"
#include "kernels/parallel.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ninefold::kernels::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

void time_pass(const searching::Pass& pass, searching::Clock& ends) {
  for (int lane = 0; lane < searching::lane_count; ++lane) ends.lane[lane] = time_lane(pass, lane);
}

#else

/// searching::time_lane for all lanes at once.
template <bool InWindow>
void time_lanes(const searching::Pass& pass, searching::Clock& ends) {
  using namespace searching;
  const hn::CappedTag<Ticks, lane_count> d;
  using Vector = hn::Vec<decltype(d)>;
  constexpr std::size_t width = hn::MaxLanes(d);
  Clock* clocks = pass.clocks;
  const Step* steps = pass.steps;
  const int* list = pass.list;
  const int length = pass.length;
  const auto fill = [&](int clock, Vector value) HWY_ATTR {
    for (std::size_t lane = 0; lane < lane_count; lane += width)
      hn::Store(value, d, &clocks[clock].lane[lane]);
  };
  const Vector origin = hn::Set(d, pass.origin());
  fill(idle_clock, hn::Zero(d));
  for_each_clock(pass, [&](int clock) HWY_ATTR { fill(clock, origin); });

  const Vector soft = hn::Set(d, pass.softness);
  const Vector first_soft = hn::IfThenZeroElse(hn::FirstN(d, 1), soft);
  const auto later = [&](Vector a, Vector b, std::size_t lane) HWY_ATTR {
    return hn::Max(hn::Max(a, b), hn::SaturatedAdd(hn::AverageRound(a, b), lane == 0 ? first_soft : soft));
  };
  // GCC cannot inline a NEON vector's constructor into that of std::array.
  Vector last[lane_count / width];
  for (Vector& part : last) part = origin;
  for (int i = 0; i < length; ++i) {
    const Step& step = steps[list[i]];
    const Ticks* from = clocks[step.from].lane.data();
    const Ticks* resource = clocks[step.resource].lane.data();
    Ticks* booked = clocks[larger(step.resource, no_clock)].lane.data();
    Ticks* to = clocks[step.to].lane.data();
    const Vector ticks = hn::Set(d, step.ticks);
    const Vector lead = hn::SaturatedAdd(hn::Set(d, step.lead), origin);
    const Vector trail = hn::Set(d, step.trail);
    const auto* bits = reinterpret_cast<const std::uint8_t*>(&step.lanes);
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      const auto taken = hn::LoadMaskBits(d, bits + lane / 8);
      const Vector free = hn::Load(d, resource + lane);
      const Vector ready = InWindow ? hn::Max(hn::Load(d, from + lane), lead) : hn::Load(d, from + lane);
      const Vector end = hn::IfThenElseZero(taken, hn::SaturatedAdd(later(ready, free, lane), ticks));
      hn::Store(hn::Max(free, end), d, booked + lane);
      hn::Store(later(hn::Load(d, to + lane), end, lane), d, to + lane);
      if (InWindow)
        last[lane / width] =
            later(last[lane / width], hn::IfThenElseZero(taken, hn::SaturatedAdd(end, trail)), lane);
    }
  }
  for (std::size_t lane = 0; lane < lane_count; lane += width) {
    for (int p = 0; !InWindow && p < pass.processors; ++p)
      last[lane / width] =
          later(last[lane / width], hn::Load(d, &clocks[first_resource + p].lane[lane]), lane);
    hn::StoreU(last[lane / width], d, &ends.lane[lane]);
  }
}

void time_pass(const searching::Pass& pass, searching::Clock& ends) {
  pass.window ? time_lanes<true>(pass, ends) : time_lanes<false>(pass, ends);
}

#endif

}  // namespace ninefold::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ninefold::kernels::cpu {

std::vector<Timetable> search(const Context& context, const ScheduleProblem& problem,
                              std::span<const SearchJob> jobs, std::vector<Timetable> starts) {
  auto* timing = NINEFOLD_VECTOR_VARIANT(context, time_pass);
  parallel_for(context, jobs.size(),
               [&](std::size_t i) { searching::run_chain(context, problem, jobs[i], starts[i], timing); });
  return starts;
}

}  // namespace ninefold::kernels::cpu
#endif
