#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "host/analyses/fpga/inputs.hpp"
#include "kernels/evaluate_designs.hpp"
#include "ninefold/fpga.hpp"

namespace ninefold::analyses::fpga {

/// A replica count for each task, in the order of configuration.
using Counts = std::vector<std::uint8_t>;
using CountsView = std::span<const std::uint8_t>;

/// The designs of one model at one upset rate.
struct Space {
  /// Times are multiplied by `time_scale`, which makes them whole numbers where a power of ten can.
  /// Makespans that are equal on paper are then equal here.
  kernels::FpgaProblem problem;
  double time_scale = 1;
  /// The model's task at each place of the order.
  std::vector<int> order;
  /// As many replicas as fit the device, and as many of those as are allowed.
  Counts room;
  Counts most;

  Space(const Model& model, const Graph& graph, const FpgaOptions& options, Rate upset_rate,
        const WorkMeter& meter = {});

  /// The chance that a task's replicas all fail if they run as soon as they are configured. No schedule does
  /// better.
  [[nodiscard]] double least_failure(int task, int count) const {
    return least_failures_[task * counts_each + count];
  }

  /// In the model's terms. Fills `time_table` if it is given.
  [[nodiscard]] FpgaDesign design(CountsView counts, std::vector<FpgaSlot>* time_table = nullptr,
                                  const WorkMeter& meter = {}) const;

 private:
  static constexpr std::size_t counts_each = 9;
  std::vector<double> least_failures_;
};

/// The designs that no other seen so far matches in both figures, by rising makespan.
class Archive {
 public:
  struct Entry {
    kernels::DesignFigures figures;
    Counts counts;
  };

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// A design that ends no earlier than `makespan` only enters if it fails less often than this.
  [[nodiscard]] double failure_to_beat(double makespan) const;
  /// Whether it entered.
  bool offer(const kernels::DesignFigures& figures, CountsView counts);
  /// Evaluates designs that lie back to back, and offers each. Gives how many entered.
  std::size_t offer_all(const kernels::Context& context, const Space& space, CountsView designs);
  /// Drops every other design but the two ends, until at most `size` are left.
  void thin(std::size_t size);

 private:
  std::vector<Entry> entries_;
};

}  // namespace ninefold::analyses::fpga
