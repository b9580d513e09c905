#pragma once

#include "host/analyses/budgets.hpp"
#include "host/analyses/result_text.hpp"
#include "ninefold/safety.hpp"

// What the terminal, the report and the JSON say about a result.
namespace ninefold::analyses::safety {

/// Full sentences: all of them, or only those that this result leans on.
std::vector<std::string> assumptions_of(const Model& model, const SafetyResult& result, bool all);
std::string members_text(const Model& model, const CutSet& set);
std::string cause_text(const Model& model, const SinglePointCause& cause);

Headline headline_of(const Model& model, const SafetyResult& result);
output::Facts facts_of(const Model& model, const SafetyResult& result, bool full);
/// With their headings. Unless `full`, those that matter most.
std::vector<std::pair<std::string, output::Table>> tables_of(const Model& model, const SafetyResult& result,
                                                             bool full);

}  // namespace ninefold::analyses::safety
