#pragma once

#include <filesystem>

namespace ninefold::formats {

/// Whether `file` is `model`, or one of the CSV tables that it names. It also works on a model that is not
/// valid.
bool is_read_with(const std::filesystem::path& model, const std::filesystem::path& file);

}  // namespace ninefold::formats
