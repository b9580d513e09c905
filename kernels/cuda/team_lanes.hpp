#pragma once

#include <new>

#include "kernels/common/search/pass.hpp"
#include "kernels/cuda/team.hpp"

namespace ninefold::kernels::cuda {

/// The `Lanes` of kernels/common/search/serial_lanes.hpp, with a thread of a team for each lane.
template <class Team>
struct TeamLanes {
  static constexpr bool serial = false;

  Team& team;
  /// Takes a row of values that the threads have loaded side by side.
  searching::Step* tile;

  template <class Work>
  NINEFOLD_HD void once(const Work& work) const {
    team.sync();  // Others may still read what this changes.
    if (team.rank() == 0) work();
    team.sync();
  }

  template <class Work>
  NINEFOLD_HD void each(int count, const Work& work) const {
    share_out(team, count, work);
  }

  template <class Size, class Work>
  NINEFOLD_HD int scan(int count, const Size& size, const Work& work) const {
    int sum = 0;
    for (int first = 0; first < count; first += team.size()) {
      const int i = first + team.rank();
      const int own = i < count ? size(i) : 0;
      const int before = team.prefix_sum(own, sum);
      if (i < count) work(i, before, own);
    }
    team.sync();
    return sum;
  }

  template <class Load, class Work>
  NINEFOLD_HD void in_order(int count, const Load& load, const Work& work) const {
    for_tiles(count, load, [&](int first, int size, const auto* values) {
      for (int i = 0; team.rank() == 0 && i < size; ++i) work(first + i, values[i]);
    });
  }

  NINEFOLD_HD void set(double& to, double value) const { team.set(to, value); }
  NINEFOLD_HD void add(int& to, int amount) const { team.add(to, amount); }
  NINEFOLD_HD void flip(std::uint32_t& in, std::uint32_t bits) const { team.flip(in, bits); }

  NINEFOLD_HD void time(const searching::Pass& pass, searching::Clock& ends) const {
    using namespace searching;
    // Two threads share a clock, so that each store fills whole sectors.
    const int sharing = team.size() % 2 == 0 ? 2 : 1;
    for_each_clock(
        pass,
        [&](int index) { team.fill(pass.clocks[index].lane, pass.origin(), team.rank() % sharing, sharing); },
        team.rank() / sharing, team.size() / sharing);
    each(lane_count, [&](int lane) { pass.clocks[idle_clock].lane[lane] = 0; });
    for (int first_lane = 0; first_lane < lane_count; first_lane += team.size()) {
      const int lane = first_lane + team.rank();
      LaneTimer timer(pass, lane);
      for_tiles(
          pass.length, [&](int i) { return pass.steps[pass.list[i]]; },
          [&](int /*first*/, int size, const Step* steps) {
            for (int i = 0; lane < lane_count && i < size; ++i) {
              if (const Step step = steps[i]; timer.has(step)) timer.take(step);
            }
          });
      if (lane < lane_count) ends.lane[lane] = timer.end();
    }
    team.sync();
  }

  /// The host looks for a stop, between launches.
  [[nodiscard]] NINEFOLD_HD static bool proceed(double /*batches*/) { return true; }

 private:
  template <class Load, class Use>
  NINEFOLD_HD void for_tiles(int count, const Load& load, const Use& use) const {
    using Value = decltype(load(0));
    static_assert(sizeof(Value) <= sizeof *tile);
    auto* values = reinterpret_cast<Value*>(tile);
    for (int first = 0; first < count; first += searching::lane_count) {
      const int size = smaller(searching::lane_count, count - first);
      each(size, [&](int i) { new (values + i) Value(load(first + i)); });
      use(first, size, values);
      team.sync();
    }
  }
};

}  // namespace ninefold::kernels::cuda
