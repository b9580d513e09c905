#pragma once

#include <array>

#include "host/output/page.hpp"
#include "ninefold/safety.hpp"

// What the terminal, the report and the JSON say about a result.
namespace ninefold::analyses::safety {

/// What a standard allows a whole system, in failures per hour.
struct FailureBudget {
  std::string_view name;
  double limit = 0;
};

inline constexpr std::array<FailureBudget, 9> failure_budgets{{{"CS 25.1309, catastrophic", 1e-9},
                                                               {"CS 25.1309, hazardous", 1e-7},
                                                               {"CS 25.1309, major", 1e-5},
                                                               {"ISO 26262, ASIL D", 1e-8},
                                                               {"ISO 26262, ASIL B and C", 1e-7},
                                                               {"IEC 61508, SIL 4", 1e-8},
                                                               {"IEC 61508, SIL 3", 1e-7},
                                                               {"IEC 61508, SIL 2", 1e-6},
                                                               {"IEC 61508, SIL 1", 1e-5}}};

/// Full sentences: all of them, or only those that this result leans on.
std::vector<std::string> assumptions_of(const Model& model, const SafetyResult& result, bool all);
std::string members_text(const Model& model, const CutSet& set);
std::string cause_text(const Model& model, const SinglePointCause& cause);

/// Pairs of title and value.
std::vector<std::pair<std::string, std::string>> summary_lines(const Model& model,
                                                               const SafetyResult& result);
/// The tables that have rows. Each is cut after `most_rows`, and then says so.
std::vector<output::Section> tables_of(const Model& model, const SafetyResult& result, std::size_t most_rows);

}  // namespace ninefold::analyses::safety
