#pragma once

#include <span>

#include "host/analyses/schedule/pack.hpp"
#include "ninefold/schedule.hpp"

// The curves of many models, with BSH's first run for all of them in one launch.
namespace ninefold::analyses::schedule {

struct CurveRequest {
  const Model* model;
  /// Its method must be BSH, and it must have goals.
  ParetoOptions options;
};

struct FirstPlans {
  /// Of the model, which is valid.
  Graph graph;
  Packed packed;
  /// By goal.
  std::vector<kernels::Plan> plans{};
};

/// By request. There is none for a request that `pareto` would refuse, and none at all after a stop.
std::vector<std::optional<FirstPlans>> launch_together(std::span<const CurveRequest> requests,
                                                       const RunControl& control, const Executor& executor);

/// Gives the runs that `pareto` does, but their schedules may lack their transfers.
ParetoResult finish_curve(const CurveRequest& request, std::optional<FirstPlans> start,
                          const Executor& executor);

}  // namespace ninefold::analyses::schedule
