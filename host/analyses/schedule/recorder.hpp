#pragma once

#include <utility>

#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// An observer of a kernels::Timeline that writes down all it books.
class Recorder {
 public:
  static constexpr bool lists_transfers = true;

  /// Writes over `spare`, which saves an allocation for each transfer that it has.
  explicit Recorder(Schedule spare = {}) : schedule_(std::move(spare)) {
    schedule_.replicas.clear();
    schedule_.routers.clear();
  }

  void transfer(std::size_t edge, bool gather, std::size_t source, std::size_t target) {
    if (transfers_ == schedule_.transfers.size()) schedule_.transfers.emplace_back();
    Transfer& next = schedule_.transfers[transfers_++];
    next.edge = edge;
    next.leg = gather ? Leg::gather : Leg::scatter;
    next.source = source;
    next.target = target;
    next.hops.clear();
  }
  void hop(std::size_t link, double start, double end) {
    schedule_.transfers[transfers_ - 1].hops.push_back({link, start, end});
  }
  void replica(std::size_t task, std::size_t processor, double start, double end) {
    schedule_.replicas.push_back({task, processor, start, end});
  }

  Schedule finish() && {
    schedule_.transfers.resize(transfers_);
    return std::move(schedule_);
  }

 private:
  Schedule schedule_;
  std::size_t transfers_ = 0;
};

}  // namespace ninefold::analyses::schedule
