#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// An observer of a kernels::Timeline that writes down all it books.
struct Recorder {
  static constexpr bool lists_transfers = true;

  Schedule schedule;

  void transfer(std::size_t edge, bool gather, std::size_t source, std::size_t target) {
    schedule.transfers.push_back({edge, gather ? Leg::gather : Leg::scatter, source, target});
  }
  void hop(std::size_t link, double start, double end) {
    schedule.transfers.back().hops.push_back({link, start, end});
  }
  void replica(std::size_t task, std::size_t processor, double start, double end) {
    schedule.replicas.push_back({task, processor, start, end});
  }
};

}  // namespace ninefold::analyses::schedule
