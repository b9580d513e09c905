#pragma once

#include "host/formats/amalthea/activity.hpp"

namespace ninefold::formats::amalthea {

/// A task or an ISR, with what the other parts of the model say of it.
struct Process {
  Element element;
  Work work{};
  std::vector<Piece> pieces{};
  /// Its period, offset, jitter, deadline and priority.
  Task timing{};
  /// The process that triggers it, and by which stimulus.
  std::optional<std::pair<std::size_t, std::size_t>> trigger{};
  /// Whether it may miss a release.
  bool irregular = false;
  /// Empty if it may run anywhere.
  std::vector<std::size_t> cores{};
};

/// With `mapped`, they get their cores. ISRs go before all tasks, whichever way priorities count.
std::vector<Process> read_processes(Files& files, const Hardware& hardware, Activities& activities,
                                    TimeUnit unit, bool mapped, MostUrgent most_urgent);

}  // namespace ninefold::formats::amalthea
