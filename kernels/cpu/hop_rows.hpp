#pragma once

#include <bit>
#include <vector>

#include "kernels/common/timeline.hpp"

namespace ninefold::kernels::cpu {

/// For a row of a problem's routes: when each target's link is free, and then each link's weight. All tasks
/// of one step read the same few rows, and from here they need no gather.
class HopRows {
 public:
  explicit HopRows(const Timeline& timeline)
      : timeline_(timeline),
        stride_(timeline.problem.stride),
        entries_(std::bit_ceil(static_cast<std::size_t>(
            smaller(2 * timeline.problem.processors * larger(timeline.problem.max_hops, 1), 512)))),
        cells_((2 * entries_.size() + 1) * stride_) {}

  /// After each change of the timeline.
  void outdate() { ++version_; }

  /// It holds until the next call.
  NINEFOLD_HOT const double* row(std::int64_t row, const PackedEdge& edge) {
    const std::size_t place = static_cast<std::size_t>(row) & (entries_.size() - 1);
    double* cells = &cells_[(2 * place + 1) * stride_];
    if (entries_[place].row != row || entries_[place].version != version_)
      refill(row, edge, entries_[place], cells);
    return cells;
  }

  /// A row for the caller's own use.
  double* scratch() { return cells_.data(); }

 private:
  struct Entry {
    std::int64_t row = -1;
    std::int64_t version = 0;
  };

  void refill(std::int64_t row, const PackedEdge& edge, Entry& entry, double* cells) const {
    const ScheduleView& problem = timeline_.problem;
    const int* links = problem.route_links + row * problem.stride;
    const int count = problem.processors;
    for (int p = 0; p < count; ++p) cells[p] = timeline_.link_free[links[p]];
    for (int p = 0; entry.row != row && p < count; ++p)
      cells[stride_ + p] = problem.link_weight[edge.weights + links[p]];
    entry = {row, version_};
  }

  const Timeline& timeline_;
  std::size_t stride_;
  std::vector<Entry> entries_;
  std::vector<double> cells_;
  std::int64_t version_ = 0;
};

}  // namespace ninefold::kernels::cpu
