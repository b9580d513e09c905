#pragma once

#include <optional>
#include <utility>
#include <vector>

namespace ninefold::analyses::schedule::exact {

/// Operations that wait for each other and share resources, and what follows if all must end by a limit.
class Network {
 public:
  static constexpr int no_resource = -1;

  struct Operation {
    double duration = 0;
    int resource = no_resource;
    /// The least time before its start, and after its end.
    double head = 0;
    double tail = 0;

    [[nodiscard]] double end() const { return head + duration; }
    [[nodiscard]] double rest() const { return duration + tail; }
  };

  const Operation& operator[](int index) const { return operations_[index]; }
  [[nodiscard]] std::size_t size() const { return operations_.size() + arcs_.size(); }

  int add(double duration, int resource);
  /// `to` starts at least `lag` after the end of `from`.
  void connect(int from, int to, double lag) { arcs_.push_back({from, to, lag}); }
  void raise_head(int index, double head) { raise(operations_[index].head, head); }
  void raise_tail(int index, double tail) { raise(operations_[index].tail, tail); }

  /// One round of conclusions from the arcs, and from pairs that can share their resource in one order only.
  /// False if the limit cannot be kept.
  bool tighten(double limit);
  /// Whether a head or a tail has risen since the last call.
  bool take_change() { return std::exchange(changed_, false); }
  /// Whether some operations of one resource do not fit between their least head and their least tail.
  [[nodiscard]] bool overloaded(double limit) const;

  /// Two that overlap if all start at their heads: those with the least room, in their likelier order.
  [[nodiscard]] std::optional<std::pair<int, int>> clash() const;
  [[nodiscard]] double last_end() const;

 private:
  struct Arc {
    int from;
    int to;
    double lag;
  };

  void raise(double& known, double bound) {
    changed_ = changed_ || bound > known;
    known = bound > known ? bound : known;
  }
  /// Calls `visit(a, b)` for each pair on one resource, while that gives true.
  template <class Visit>
  bool all_pairs(const Visit& visit) const;

  std::vector<Operation> operations_;
  std::vector<Arc> arcs_;
  /// Those that have a resource, by that.
  std::vector<int> booked_;
  bool changed_ = false;
};

}  // namespace ninefold::analyses::schedule::exact
