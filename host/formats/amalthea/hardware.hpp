#pragma once

#include "host/formats/amalthea/files.hpp"

namespace ninefold::formats::amalthea {

struct Core {
  Element element;
  /// What the entries of a runnable's ticks are keyed by.
  Element definition;
  double hertz = 0;
  double instructions_per_cycle = 1;
};

struct Hardware {
  explicit Hardware(Files& files);

  std::vector<Core> cores;
  /// Each ECU with several cores, and those.
  std::vector<std::pair<Element, std::vector<std::size_t>>> ecus;

  /// The places of these cores.
  [[nodiscard]] std::vector<std::size_t> numbers_of(const std::vector<Element>& elements) const;
};

}  // namespace ninefold::formats::amalthea
