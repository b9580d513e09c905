#pragma once

#include <string>
#include <string_view>

#include "host/model/graph.hpp"

// Processors, links and common causes, as the things that fail for good.
namespace ninefold {

/// Processors, links and common causes, each in the model's order.
std::vector<PlatformPart> all_parts(const Model& model);
/// Its name. A link with the name of a processor is called "link NAME".
std::string part_name(const Model& model, PlatformPart part);
/// The reverse. Throws InputError with the cause alone, and the nearest name.
PlatformPart part_named(const Model& model, std::string_view name);
std::string place(const Model& model, PlatformPart part);

/// That of a common cause may follow from its beta.
std::optional<Rate> permanent_rate_of(const Model& model, PlatformPart part);
/// A common cause has no transient faults, and always silences.
std::optional<Rate> transient_rate_of(const Model& model, PlatformPart part);
double coverage_of(const Model& model, PlatformPart part);

/// Whether the model has permanent rates. Throws InputError if it has only some, or no mission time for them.
bool require_permanent_rates(const Model& model);

/// By task: whether it is safety-related, or needed by one that is.
std::vector<bool> safety_related_tasks(const Model& model, const Graph& graph);

}  // namespace ninefold
