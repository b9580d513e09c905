#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/simulate.hpp"

namespace ninefold::analyses::simulate {

inline constexpr auto simulate_method_names = names_of<SimulateMethod>("auto", "plain", "rare");
inline constexpr auto component_names = names_of<ComponentKind>("task", "processor", "link");

inline ValueType reference_to(ComponentKind kind) {
  return kind == ComponentKind::task        ? types::task
         : kind == ComponentKind::processor ? types::processor
                                            : types::link;
}

void result_fields(Fields& row, SimulateResult& result);
SimulateResult saved_result(const formats::ResultFile& file);

}  // namespace ninefold::analyses::simulate
