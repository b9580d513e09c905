#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "host/core/stopping.hpp"
#include "host/core/times.hpp"
#include "ninefold/schedule.hpp"

// What the transfers of a schedule mean: who sends each hop, and which hops are one broadcast.
namespace ninefold {

/// The processor that puts a hop on its link. Absent if the link has none in common with the one before.
std::optional<std::size_t> sender_of(const Model& model, const Transfer& transfer, std::size_t hop);

/// In a direct schedule, a replica takes its input from one on its own processor if that has ended in time,
/// unless one of the edge's `transfers` to it says otherwise.
inline bool is_local_copy(const Replica& source, const Replica& target,
                          std::span<const Transfer* const> transfers) {
  return source.processor == target.processor && !earlier(target.start, source.end) &&
         std::none_of(transfers.begin(), transfers.end(), [&](const Transfer* one) {
           return one->excludes_local && one->target == target.processor;
         });
}

/// Numbers the transmissions of a schedule whose transfers are paths, in the order of their first hops. In a
/// direct schedule, hops of one edge from one source with the same sender, link and times are one.
class Transmissions {
 public:
  Transmissions(const Model& model, const Schedule& schedule, const WorkMeter& meter = {});

  [[nodiscard]] std::size_t count() const { return count_; }
  /// The transfer must be one of the schedule's.
  [[nodiscard]] std::size_t of(const Transfer& transfer, std::size_t hop) const {
    return numbers_[place(transfer, hop)];
  }
  /// Whether an earlier hop is the same transmission.
  [[nodiscard]] bool repeats(const Transfer& transfer, std::size_t hop) const {
    return repeats_[place(transfer, hop)];
  }

 private:
  [[nodiscard]] std::size_t place(const Transfer& transfer, std::size_t hop) const {
    return begin_[&transfer - transfers_] + hop;
  }

  const Transfer* transfers_;
  std::vector<std::size_t> begin_;
  std::vector<std::size_t> numbers_;
  std::vector<bool> repeats_;
  std::size_t count_ = 0;
};

}  // namespace ninefold
