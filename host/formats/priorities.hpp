#pragma once

#include "host/formats/source.hpp"

namespace ninefold::formats {

/// Renumbers the priorities if the largest is the most urgent. If the caller has not said which is, this says
/// what is assumed of a file in another's format, and warns where that runs against the periods.
void order_priorities(Model& model, std::optional<MostUrgent> most_urgent, const Source& source,
                      bool foreign);

}  // namespace ninefold::formats
