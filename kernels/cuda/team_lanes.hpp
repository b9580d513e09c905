#pragma once

#include "kernels/common/search/pass.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// The `Lanes` of kernels/common/search/serial_lanes.hpp, with a thread of a team for each lane.
template <class Team>
struct TeamLanes {
  static constexpr bool serial = false;

  Team& team;
  const volatile int* stop;

  template <class Work>
  NINEFOLD_HD void once(const Work& work) const {
    team.sync();  // Others may still read what this changes.
    if (team.rank() == 0) work();
    team.sync();
  }

  template <class Work>
  NINEFOLD_HD void each(int count, const Work& work) const {
    for (int i = team.rank(); i < count; i += team.size()) work(i);
    team.sync();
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

  NINEFOLD_HD void add(int& to, int amount) const { team.add(to, amount); }
  NINEFOLD_HD void flip(std::uint32_t& in, std::uint32_t bits) const { team.flip(in, bits); }

  NINEFOLD_HD void time(const searching::Pass& pass, searching::Clock& ends) const {
    each(searching::lane_count, [&](int lane) { ends.lane[lane] = time_lane(pass, lane); });
  }

  [[nodiscard]] NINEFOLD_HD bool proceed(double /*batches*/) const { return !team_should_stop(team, stop); }
};

}  // namespace ninefold::kernels::cuda
