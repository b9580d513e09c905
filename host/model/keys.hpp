#pragma once

#include "host/model/declared.hpp"

// The keys of the model format.
namespace ninefold {

/// In the order in which they are written. Sweep stores are keyed by a hash of that text, so the order must
/// stay, and a new key must be optional.
void model_keys(Fields& row, Model& model);
const Declared& declared_model();

/// The rows that models and results share.
void format_keys(Fields& row);
/// Parts are written by their names.
void part_field(Fields& row, const Field& field, PlatformPart& part);
void part_list(Fields& row, const Field& field, std::vector<PlatformPart>& parts);
void window_keys(Fields& row, Window& window);

}  // namespace ninefold
