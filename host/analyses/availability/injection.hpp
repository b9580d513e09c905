#pragma once

#include "host/analyses/availability/inputs.hpp"
#include "host/injection/subject.hpp"

// How each kind of result is exposed to faults. They must have passed their check.
namespace ninefold::injection {

Subject subject_of(const Model& model, const Schedule& schedule);
Subject subject_of(const Model& model, const AsilResult& allocation);
Subject subject_of(const Model& model, const FpgaResult& design);

/// A mixed-criticality system under one policy.
class ModeSubjects {
 public:
  ModeSubjects(const Model& model, const AvailabilityResult& system);

  const ModeJobs jobs;
  /// The tasks, in the model's order.
  std::vector<std::size_t> outputs;

  /// For playing period by period.
  [[nodiscard]] kernels::ModeTable table() const;
  /// The loss of one job of an output, with the earlier executions in firm windows as further units.
  [[nodiscard]] Subject loss_of(int job) const;

 private:
  [[nodiscard]] bool switches(std::size_t task) const {
    return policy_ == Policy::discard || jobs.specs[task].hi;
  }
  [[nodiscard]] const Firm* firm(std::size_t task) const;
  [[nodiscard]] double hazard(std::size_t task) const;
  int overrun_gate(SubjectBuilder& builder, std::size_t task) const;

  Policy policy_;
  std::vector<Ticks> ends_;
};

}  // namespace ninefold::injection
