#pragma once

#include <string>

#include "host/analyses/analysis.hpp"

namespace ninefold::sweeps {

using analyses::Analysis;
using analyses::CostAndRisk;
using analyses::JobOutcome;

/// One job as a store holds it.
struct Record {
  std::string model_hash;
  std::string settings;
  std::string model_name{};
  /// `feasible`, `infeasible` or `failed`.
  std::string status{};
  std::string reason{};
  /// A JSON object: the figures by name, and `front` as a list of pairs.
  std::string figures = "{}";
};

void store_outcome(const Analysis& analysis, const JobOutcome& outcome, Record& record);
/// Has all the analysis's figures. Throws InputError.
JobOutcome stored_outcome(const Analysis& analysis, const Record& record);

}  // namespace ninefold::sweeps
