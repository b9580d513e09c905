#pragma once

#include <array>
#include <string_view>

namespace ninefold::analyses {

/// What a standard allows a whole system, in failures per hour.
struct FailureBudget {
  std::string_view name;
  double limit = 0;
  /// One of the few that a picture shows.
  bool is_landmark = false;
};

inline constexpr double asil_d_budget = 1e-8;
inline constexpr std::array<FailureBudget, 9> failure_budgets{{{"CS 25.1309, catastrophic", 1e-9, true},
                                                               {"CS 25.1309, hazardous", 1e-7},
                                                               {"CS 25.1309, major", 1e-5},
                                                               {"ISO 26262, ASIL D", asil_d_budget, true},
                                                               {"ISO 26262, ASIL B and C", 1e-7, true},
                                                               {"IEC 61508, SIL 4", 1e-8},
                                                               {"IEC 61508, SIL 3", 1e-7},
                                                               {"IEC 61508, SIL 2", 1e-6},
                                                               {"IEC 61508, SIL 1", 1e-5}}};

}  // namespace ninefold::analyses
