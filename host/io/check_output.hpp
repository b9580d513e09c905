#pragma once

#include <string>
#include <vector>

#include "host/io/json_writer.hpp"
#include "ninefold/check.hpp"

// What the output of every check begins with.
namespace ninefold::io {

void write_verdict(JsonWriter& json, const std::vector<Violation>& violations);
std::string verdict_text(const std::vector<Violation>& violations);

}  // namespace ninefold::io
