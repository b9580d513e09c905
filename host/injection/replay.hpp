#pragma once

#include <cstdint>

#include "host/core/groups.hpp"
#include "host/model/rates.hpp"
#include "host/model/table_flow.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold::injection {

/// Runs one cycle of a valid schedule under 64 sets of faults at once, a bit each. It follows the data
/// through the schedule itself, and shares no fault tree with `safety`. For a table, both use one TableFlow.
class Replay {
 public:
  using Bits = std::uint64_t;

  /// Something that a fault can strike.
  struct Target {
    /// Over the mission or in a cycle; 0 if nothing safety-related depends on it.
    double hazard = 0;
    /// The share of its faults that go undetected.
    double missed = 0;
  };

  Replay(const Model& model, const Schedule& schedule, const WorkMeter& meter);

  /// Processors, links and common causes.
  [[nodiscard]] const std::vector<Target>& parts() const { return parts_; }
  /// Replicas, and then transmissions. A table has all once more, for the previous hyperperiod.
  [[nodiscard]] const std::vector<Target>& jobs() const { return jobs_; }
  [[nodiscard]] int most_replicas() const { return most_replicas_; }

  [[nodiscard]] Time cycle() const {
    return flow_ ? flow_->table.rates.hyperperiod : iteration_period(model_).value();
  }
  [[nodiscard]] int lost_cycles() const { return flow_ ? 0 : model_.lost_cycles; }

  /// Adds to the dead parts those that a common cause takes.
  void spread(std::vector<Bits>& dead) const;
  /// Whether a safety-related task is lost. `good` is scratch.
  Bits lost(const std::vector<Bits>& dead, const std::vector<Bits>& struck, std::vector<Bits>& good) const;

 private:
  struct TableBits;

  [[nodiscard]] std::size_t place_of(PlatformPart part) const;
  [[nodiscard]] std::size_t index_of(const Replica* replica) const {
    return replica - schedule_.replicas.data();
  }
  void expose(PlatformPart part);
  void expose(PlatformPart part, std::size_t job, double duration);
  [[nodiscard]] Bits carried(const Transfer& transfer, const std::vector<Bits>& dead,
                             const Bits* struck) const;
  [[nodiscard]] Bits received(std::size_t edge, const Replica& target, const std::vector<Bits>& dead,
                              const std::vector<Bits>& struck, const std::vector<Bits>& good) const;

  const Model& model_;
  const Schedule& schedule_;
  Graph graph_;
  std::vector<bool> related_;
  Groups<Replica> replicas_;
  Groups<Router> routers_;
  Groups<Transfer> transfers_;
  Transmissions transmissions_;
  std::vector<Target> parts_;
  std::vector<Target> jobs_;
  int most_replicas_ = 1;
  std::optional<TableFlow> flow_;
};

}  // namespace ninefold::injection
