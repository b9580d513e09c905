#pragma once

#include <cstdint>
#include <vector>

#include "host/core/stopping.hpp"
#include "host/model/graph.hpp"

// What a model's keys mean on an FPGA.
namespace ninefold::analyses::fpga {

/// One replica of a hardware task.
struct Footprint {
  std::int64_t columns;
  double config_delay;
  double wcet;
  double sensitive_bits;
};

/// By task. Throws InputError if the device or a task's figure is missing, or a task is too wide.
std::vector<Footprint> footprints(const Model& model);

/// The tasks by earliest start from WCETs and edges alone; ties in file order, a predecessor first.
std::vector<int> configuration_order(const Model& model, const Graph& graph,
                                     const std::vector<Footprint>& tasks, const WorkMeter& meter = {});

}  // namespace ninefold::analyses::fpga
