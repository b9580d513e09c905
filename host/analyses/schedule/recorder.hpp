#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// An observer of a kernels::Timeline that writes down all it books.
struct Recorder {
  static constexpr bool lists_transfers = true;

  /// Transfers that it has from the start are overwritten, and those past the count are not its own.
  Schedule schedule;
  std::size_t transfers = 0;

  void transfer(std::size_t edge, bool gather, std::size_t source, std::size_t target) {
    Transfer& own = transfers++ < schedule.transfers.size() ? schedule.transfers[transfers - 1]
                                                            : schedule.transfers.emplace_back();
    own.edge = edge;
    own.leg = gather ? Leg::gather : Leg::scatter;
    own.source = source;
    own.target = target;
    own.hops.clear();
  }
  void hop(std::size_t link, double start, double end) {
    schedule.transfers[transfers - 1].hops.push_back({link, start, end});
  }
  void replica(std::size_t task, std::size_t processor, double start, double end) {
    schedule.replicas.push_back({task, processor, start, end});
  }
};

}  // namespace ninefold::analyses::schedule
