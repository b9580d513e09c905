#pragma once

#include "host/formats/source.hpp"
#include "ninefold/model.hpp"

namespace ninefold::formats {

/// Puts the processors and links of `platform`, which is in the model's time unit, in place of the
/// model's own. Times that name a processor or link follow the name.
void replace_platform(Model& model, const Model& platform, const Source& source);

/// Puts `count` identical, completely connected processors in place of the model's platform.
void use_identical_processors(Model& model, int count, const Source& source);

/// Applies the failure rates and the bandwidth of the options.
void override_figures(Model& model, const ReadOptions& options);

}  // namespace ninefold::formats
