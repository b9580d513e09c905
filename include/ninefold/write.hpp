#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ninefold/check.hpp"
#include "ninefold/devices.hpp"
#include "ninefold/info.hpp"
#include "ninefold/periodic.hpp"
#include "ninefold/simulate.hpp"

// Each analysis's header declares its `render`.
namespace ninefold {

enum class ModelFormat { yaml, json, dot };

/// A model file that reads back as the same model, to the bit. DOT keeps the graph alone.
std::string render(const Model& model, ModelFormat format);

/// Writes the file whole or leaves it as it was. Throws EnvironmentError.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace ninefold
