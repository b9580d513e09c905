#pragma once

#include "host/core/names.hpp"
#include "ninefold/executor.hpp"
#include "ninefold/model.hpp"

// How the enumerations of the model are written in files, flags and messages.
namespace ninefold {

inline constexpr auto backend_names = names_of<Backend>("reference", "cpu", "cuda");
inline constexpr auto time_unit_names = names_of<TimeUnit>("ns", "us", "ms", "s", "min", "h", "day");
inline constexpr auto topology_names = names_of<Topology>("complete", "bus", "ring");
inline constexpr auto asil_names = names_of<Asil>("QM", "A", "B", "C", "D");
inline constexpr auto criticality_names = names_of<Criticality>("LO", "HI");
inline constexpr auto tolerance_names =
    names_of<ToleranceKind>("none", "reexecution", "checkpoint", "nmr", "standby", "recovery_block");

}  // namespace ninefold
