#pragma once

#include "host/analyses/availability/inputs.hpp"
#include "host/injection/subject.hpp"

namespace ninefold::analyses::availability {

/// A mixed-criticality system under one policy, as it is exposed to overruns. It must have passed its check.
class ModeSubjects {
 public:
  ModeSubjects(const Model& model, const AvailabilityResult& system, const WorkMeter& meter = {});

  const ModeJobs jobs;
  /// The tasks, in the model's order.
  std::vector<std::size_t> outputs;

  /// For playing period by period.
  [[nodiscard]] kernels::ModeTable table() const;
  /// The loss of one job of an output, with the earlier executions in firm windows as further units.
  [[nodiscard]] injection::Subject loss_of(int job) const;

 private:
  [[nodiscard]] bool switches(std::size_t task) const {
    return policy_ == Policy::discard || jobs.specs[task].hi;
  }
  [[nodiscard]] const Firm* firm(std::size_t task) const;
  [[nodiscard]] double hazard(std::size_t task) const;
  int overrun_gate(injection::SubjectBuilder& builder, std::size_t task) const;

  Policy policy_;
  std::vector<Ticks> ends_;
};

}  // namespace ninefold::analyses::availability
