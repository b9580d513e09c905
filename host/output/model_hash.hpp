#pragma once

#include <string>

#include "ninefold/model.hpp"

namespace ninefold::output {

/// The SHA-256 of the model as `convert --json` writes it, in hexadecimal. It follows the content, and
/// not the format or layout of the file. Sweep stores are keyed by it.
std::string model_hash(const Model& model);

}  // namespace ninefold::output
