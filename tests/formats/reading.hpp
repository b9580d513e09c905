#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

/// All that a reader makes of a file.
struct Reading {
  explicit Reading(const std::string& text, ReadOptions options = {})
      : model(parse_model(text, heard(options))), yaml(render(model, ModelFormat::yaml)) {}
  explicit Reading(const std::filesystem::path& path, ReadOptions options = {})
      : model(read_model(path, heard(options))), yaml(render(model, ModelFormat::yaml)) {}
  explicit Reading(const char* text, const ReadOptions& options = {}) : Reading(std::string(text), options) {}

  /// The names that were not read, each with a space after it, and a `!` before one that analyses refuse.
  [[nodiscard]] std::string unread() const {
    std::string names;
    for (const SourceKey& key : model.source_keys) {
      if (key.key.empty()) names += (key.refusal.empty() ? "" : "!") + key.written + " ";
    }
    return names;
  }

  std::string warnings;
  Model model;
  std::string yaml;

 private:
  ReadOptions& heard(ReadOptions& options) {
    options.on_warning = [this](const std::string& message) { warnings += message + "\n"; };
    return options;
  }
};

inline std::filesystem::path fault_file(const std::string& name) {
  return std::filesystem::path(NINEFOLD_SOURCE_DIR) / "tests" / "faults" / name;
}

}  // namespace ninefold::testing
