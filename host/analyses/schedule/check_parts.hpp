#pragma once

#include <cmath>
#include <optional>

#include "host/analyses/findings.hpp"
#include "host/core/groups.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold::analyses::schedule {

/// A schedule, looked up by task and by edge.
struct ScheduleParts {
  const Model& model;
  const Schedule& schedule;
  Groups<Replica> replicas;
  Groups<Router> routers;
  Groups<Transfer> transfers;
  bool direct;
  bool table;
  /// Each pass looks up the duration of all that it visits, so that is where its work is counted.
  WorkMeter meter;
  /// Of a direct schedule, once its structure has passed.
  std::optional<Transmissions> transmissions{};

  /// Throws InputError if an index is not of the model.
  ScheduleParts(const Model& of_model, const Schedule& of_schedule, const WorkMeter& of_work);

  /// Null if there is none.
  [[nodiscard]] const Replica* replica_on(std::size_t task, std::size_t processor) const {
    for (const Replica* replica : replicas[task]) {
      if (replica->processor == processor) return replica;
    }
    return nullptr;
  }
  /// Whether an earlier hop is the same broadcast.
  [[nodiscard]] bool repeats(const Transfer& transfer, std::size_t hop) const {
    return transmissions && transmissions->repeats(transfer, hop);
  }
  /// What the model says; NaN where it does not allow the processor or link.
  [[nodiscard]] double duration(const Replica& replica) const {
    meter.add(8);
    return wcet_on(model, model.tasks[replica.task].wcet, replica.processor).value_or(NAN);
  }
  [[nodiscard]] double duration(const Transfer& transfer, const Hop& hop) const {
    meter.add(8);
    return time_on(model, model.edges[transfer.edge], hop.link).value_or(NAN);
  }
};

/// Whether each task, edge and transfer has its parts, in places that the model allows. Timing and
/// figures only have a meaning if so.
void check_structure(const ScheduleParts& parts, Findings& findings);
void check_timing(const ScheduleParts& parts, Findings& findings);
/// The part of that which also holds for a table: durations, and that nothing overlaps in any repetition.
void check_occupation(const ScheduleParts& parts, double hyperperiod, Findings& findings);
/// Gives false if it has left the failure figures of a direct schedule as NaN.
bool compute_figures(const ScheduleParts& parts, ScheduleCheck& result);

/// Fills those in.
void compute_direct_failure(const ScheduleParts& parts, ScheduleCheck& result);
void compute_table_failure(const ScheduleParts& parts, ScheduleCheck& result);

/// For messages.
std::string describe(const Model& model, const Replica& replica);
std::string describe(const Model& model, const Transfer& transfer);

}  // namespace ninefold::analyses::schedule
