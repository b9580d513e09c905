#pragma once

#include "host/model/declared.hpp"
#include "host/settings/arguments.hpp"

// From the rows of an options struct: its flags, which are also a plan's settings, and its values.
namespace ninefold::settings {

inline constexpr Field seed_option{"--seed", types::seed, "Seed of all random choices (default: 1)"};

Parameters parameters_of(const Declared& rows);
void read_arguments(const Arguments& arguments, const Model& model, FunctionRef<void(Fields&)> rows);

template <class Options>
Parameters parameters_of(Rows<Options> rows) {
  return parameters_of(declare(rows));
}

/// Times and rates come in the model's unit. Throws InputError, naming the flag.
template <class Options>
Options options_of(const Arguments& arguments, const Model& model, Rows<Options> rows) {
  Options options;
  read_arguments(arguments, model, [&](Fields& reader) { rows(reader, options); });
  return options;
}

}  // namespace ninefold::settings
