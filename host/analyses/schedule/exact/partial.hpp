#pragma once

#include <array>

#include "host/analyses/schedule/exact/network.hpp"
#include "host/analyses/schedule/exact/remaining_bounds.hpp"
#include "kernels/timetable.hpp"

namespace ninefold::analyses::schedule::exact {

/// What a schedule must keep to.
struct Limits {
  double makespan = 0;
  /// Its hazard is at most rate × busy time + hazard.
  double rate = 0;
  double hazard = 0;
  /// And at most this.
  double most_hazard = kernels::infinity;
};

/// A schedule of which some choices are made. What is open counts at its best.
class Partial {
 public:
  struct Transfer {
    int edge;
    bool gather;
    /// That of the replica.
    int processor;
    const Way* way;
    /// Null until it is chosen. Its hops are then the operations from `first_hop` on.
    const Route* route = nullptr;
    int first_hop = 0;
  };

  Partial(const Choices& choices, const RemainingBounds& outlook);

  /// The next task in the outlook's order.
  void place(std::uint32_t hosts);
  void set_router(int edge, int router);
  void set_route(std::size_t index, const Route& route);
  void put_before(int first, int second) { network_.connect(first, second, 0); }
  /// Draws conclusions until there are no more, or no `work` is left, which it lowers. False if no schedule
  /// within the limits has these choices.
  bool settle(const Limits& limits, double& work);

  [[nodiscard]] int placed() const { return placed_; }
  /// The open edge with the fewest places left for its router, and a bit for each of those.
  [[nodiscard]] std::optional<std::pair<int, std::uint32_t>> open_router() const;
  /// The open transfer on the longest path.
  [[nodiscard]] std::optional<std::size_t> open_route() const;
  [[nodiscard]] const Transfer& transfer(std::size_t index) const { return transfers_[index]; }
  [[nodiscard]] const Network& network() const { return network_; }

  /// Once all is chosen.
  [[nodiscard]] double hazard() const;
  [[nodiscard]] bool meets_goal(const Limits& limits) const;
  [[nodiscard]] kernels::Timetable timetable() const;

 private:
  using ByProcessor = std::array<double, most_processors>;

  struct PlacedTask {
    std::uint32_t hosts = 0;
    /// Its replicas are the operations from this one on.
    int first = 0;
    ByProcessor hazards{};
    double hazard = 0;
  };

  struct EdgeRouter {
    std::uint32_t places = 0;
    /// Its operation, once the place is chosen.
    int fires = -1;
  };

  [[nodiscard]] int replica(int task, int processor) const;
  [[nodiscard]] int task_of(const Transfer& transfer) const;
  /// The operations before and after a transfer.
  [[nodiscard]] std::pair<int, int> ends_of(const Transfer& transfer) const;
  void charge(int task, int processor, double hazard);
  [[nodiscard]] double added_hazard(int edge, int router) const;
  bool narrow_by_hazard(const Limits& limits);
  bool narrow_by_time(int edge, double limit);

  const Choices* choices_;
  const RemainingBounds* remaining_;
  const kernels::ScheduleProblem* problem_;
  Network network_;
  std::vector<PlacedTask> tasks_;
  std::vector<EdgeRouter> routers_;
  std::vector<Transfer> transfers_;
  int placed_ = 0;
  /// Of the replicas so far.
  double work_ = 0;
};

}  // namespace ninefold::analyses::schedule::exact
