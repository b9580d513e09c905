#pragma once

#include <string>
#include <vector>

#include "ninefold/result.hpp"

// What the terminal output of all analyses has in common.
namespace ninefold::analyses {

/// With a capital and a full stop.
std::string sentence(std::string reason);

/// A line to go under a table; empty if the run was complete.
std::string cut_short_note(bool complete);

/// The keys, each once.
std::vector<std::string> keys_of(const std::vector<IgnoredKey>& ignored);
/// A sentence and its line end, to go above a table; empty if nothing is ignored.
std::string ignored_note(const std::vector<std::string>& keys);
inline std::string ignored_note(const std::vector<IgnoredKey>& ignored) {
  return ignored_note(keys_of(ignored));
}
std::string ignored_warning(const IgnoredKey& ignored);

std::string verdict_text(const std::vector<Violation>& violations);

}  // namespace ninefold::analyses
