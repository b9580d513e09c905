#pragma once

#include "host/formats/documents/node.hpp"
#include "host/formats/source.hpp"
#include "ninefold/model.hpp"

namespace ninefold::formats {

/// Warns of each key of a platform file that `replace_platform` does not take.
void warn_of_keys_not_taken(const Node& platform);

/// Puts the hardware of `platform`, which is in the model's time unit, in place of the model's own. What
/// names a processor, link or resource follows the name.
void replace_platform(Model& model, const Model& platform, const ReadOptions& options, const Source& source);

/// Puts the options' number of identical, completely connected processors in place of the model's.
void use_identical_processors(Model& model, const ReadOptions& options, const Source& source);

}  // namespace ninefold::formats
