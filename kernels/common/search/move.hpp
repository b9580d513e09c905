#pragma once

#include "kernels/common/search/layout.hpp"

// Marks a stage of making a move. On a device it is a call, where the lanes of a warp meet again however they
// have branched within; on the host it is inlined.
#ifdef __CUDACC__
#define NINEFOLD_STAGE NINEFOLD_APART
#else
#define NINEFOLD_STAGE NINEFOLD_HOT
#endif

namespace ninefold::kernels::searching {

/// A task as a move leaves it.
struct MovedTask {
  int task;
  Hosts hosts;
  /// The slots that are filled, emptied or moved, and for the filled the place that they come before.
  std::uint32_t changed;
  std::array<int, replica_limit> place;
  SlotHazards hazards;

  NINEFOLD_HD void put(int slot, int processor, int before) {
    hosts.used |= bit(slot);
    hosts.processor[slot] = static_cast<std::uint8_t>(processor);
    changed |= bit(slot);
    place[slot] = before;
  }
  NINEFOLD_HD void drop(std::uint32_t slots) {
    hosts.used &= ~slots;
    changed |= slots;
  }
};

/// An edge that a move touches. This and the like are aligned so that a GPU reads each in two loads.
struct alignas(16) MovedEdge {
  int edge;
  int router;
  /// Its source and its target among the moved tasks, or -1.
  std::array<int, 2> moved;
  /// By slot: the gathers and the scatters that go, or are laid anew.
  std::array<std::uint32_t, 2> anew;
};

/// A transfer that leaves by `link` for `relay`, and goes on by the usual route.
struct Detour {
  int link = -1;
  int relay = 0;
};

/// What takes the place of an item.
struct alignas(16) Replacement {
  double hazard;
  double duration;
  /// Its first step, or -1.
  int first;
  int index;
  int task;
};

/// One lane's change to the timetable.
struct Move {
  static constexpr int most_tasks = 4;

  /// In an order of precedence.
  std::array<MovedTask, most_tasks> tasks;
  int task_count;
  /// The inputs of each moved task and then its other outputs.
  MovedEdge* edges;
  int edge_count;
  Detour detour;
  /// The change in cost apart from time, less what the temperature tolerates.
  double handicap;
  Replacement* replacements;
  int replacement_count;
  /// Its own steps.
  int first_step;
  int step_count;

  NINEFOLD_HOT void replace(int index, int task, const Item& item) {
    replacements[replacement_count++] = {item.hazard, item.duration, item.first, index, task};
  }

  [[nodiscard]] NINEFOLD_HD int index_of(int task) const {
    int index = -1;
    for (int i = 0; i < task_count; ++i) index = tasks[i].task == task ? i : index;
    return index;
  }
};

}  // namespace ninefold::kernels::searching
