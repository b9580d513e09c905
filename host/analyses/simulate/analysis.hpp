#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/analyses/result_text.hpp"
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

/// What its own estimate is of.
inline std::string_view quantity_text(const SimulateResult& result) {
  if (result.per_hour)
    return result.transients_only ? "rate of transient failures per hour" : "rate of failures per hour";
  return result.outputs.empty() ? "failure probability" : "unavailability of the worst output";
}

Headline headline_of(const SimulateResult& result);
output::Table output_table(const Model& model, const SimulateResult& result);

void result_fields(Fields& row, SimulateResult& result);
SimulateResult saved_result(const formats::ResultFile& file);

SimulateResult simulate_saved(const formats::ResultFile& file, std::optional<std::size_t> run,
                              const SimulateOptions& options, const Executor& executor);

}  // namespace ninefold::analyses::simulate
