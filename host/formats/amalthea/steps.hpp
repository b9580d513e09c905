#pragma once

#include "host/formats/amalthea/activity.hpp"

namespace ninefold::formats::amalthea {

/// One access to a label, or the start of one call. A call, like the process itself, holds what it reads for
/// its later writes, as if in a label of its own.
struct Step {
  std::size_t reads = 0;
  std::size_t writes = 0;
  /// The calls that it lies in, by the numbers of their runnables.
  std::vector<std::size_t> runnables;
  bool starts_call = false;
  /// Whether it writes a label of the model, whose value it replaces.
  bool replaces = false;
};

/// Unfolds nested calls.
class Unfolder {
 public:
  explicit Unfolder(Activities& activities) : activities_(activities) {}

  /// The steps of a job in the order in which they take effect. None if they are too many to follow.
  std::optional<std::vector<Step>> steps_of(const std::vector<Piece>& pieces);

 private:
  bool unfold(const std::vector<Piece>& pieces);

  Activities& activities_;
  /// The labels of calls count down, so that they meet no element's number.
  std::size_t last_label_ = SIZE_MAX;
  std::vector<std::size_t> calls_;
  std::vector<Step> timed_reads_;
  std::vector<Step> steps_;
  std::vector<Step> timed_writes_;
};

}  // namespace ninefold::formats::amalthea
