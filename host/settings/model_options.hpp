#pragma once

#include "host/settings/arguments.hpp"
#include "ninefold/generate.hpp"
#include "ninefold/read.hpp"

// The flags that say how a model is read or generated.
namespace ninefold::settings {

Parameters read_parameters();
/// The key of a model that one of those flags gives, such as `links.failure_rate`. It is empty for a flag
/// that only some formats need.
std::string_view key_given_by(std::string_view flag);
ReadOptions read_options(const Arguments& arguments);
/// A model in memory has only bare numbers, so another `--time-unit` would silently scale all its values,
/// even those that were written with a unit. Throws InputError.
void refuse_other_unit(const Model& model, const ReadOptions& options);

/// The kind is the argument KIND.
Parameters generate_parameters();
GenerateOptions generate_options(const Arguments& arguments);

}  // namespace ninefold::settings
