#pragma once

#include "host/analyses/schedule/flat/construct.hpp"

namespace ninefold::testing {

namespace flat = analyses::schedule::flat;

/// A model, packed, with a design to start from.
struct AnnealCase {
  AnnealCase(Model of, int tolerate, bool routed, std::optional<GoalKind> figure)
      : model(std::move(of)), request{model, graph, run, placement, 3, tolerate, routed, figure} {}

  Model model;
  Graph graph{model};
  Run run{Executor::reference(), {}};
  Placement placement;
  flat::Request request;
  flat::Packing packing{request, flat::rules_of(request), 0};
  kernels::FlatDesign start = flat::construct(packing, flat::Reach(packing), {.replicas = 2}).value();
};

}  // namespace ninefold::testing
