#pragma once

#include <string>
#include <vector>

#include "ninefold/model.hpp"
#include "ninefold/result.hpp"

// What the terminal output of all analyses has in common.
namespace ninefold::analyses {

/// With a capital and a full stop, so the text must not start with a user's name unless that is quoted.
std::string sentence(std::string reason);

inline constexpr std::string_view cut_short_warning =
    "the run was cut short, so the result is the best found so far";
/// A line to go under a table; empty if the run was complete.
std::string cut_short_note(bool complete);

/// The keys, each once.
std::vector<std::string> keys_of(const std::vector<IgnoredKey>& ignored);
/// A sentence and its line end, to go above a table; empty if nothing is ignored.
std::string ignored_note(const std::vector<std::string>& keys);
/// The same, and it says whose key each is where that is not plain.
std::string ignored_note(const std::vector<IgnoredKey>& ignored);
std::string ignored_warning(const IgnoredKey& ignored);
/// On what the model's file had, and a saved copy lacks.
std::vector<std::string> left_out_warnings(const Model& model);

std::string verdict_text(const std::vector<Violation>& violations);

}  // namespace ninefold::analyses
