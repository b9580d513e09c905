#pragma once

#include "host/settings/arguments.hpp"
#include "ninefold/ninefold.hpp"

// For each API function: the flags that it takes, and its options from them.
namespace ninefold::settings {

Parameters read_parameters();
ReadOptions read_options(const Arguments& arguments);

Parameters schedule_parameters();
ScheduleOptions schedule_options(const Arguments& arguments, const Model& model);

Parameters pareto_parameters();
ParetoOptions pareto_options(const Arguments& arguments, const Model& model);

Parameters asil_parameters();
AsilOptions asil_options(const Arguments& arguments, const Model& model);

Parameters fpga_parameters();
FpgaOptions fpga_options(const Arguments& arguments, const Model& model);

Parameters availability_parameters();
AvailabilityOptions availability_options(const Arguments& arguments);

Parameters periodic_parameters();
PeriodicOptions periodic_options(const Arguments& arguments);

Parameters simulate_parameters();
SimulateOptions simulate_options(const Arguments& arguments);

/// The kind is the argument KIND.
Parameters generate_parameters();
GenerateOptions generate_options(const Arguments& arguments);

}  // namespace ninefold::settings
