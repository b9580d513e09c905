#include "host/sweeps/record.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "host/output/table.hpp"

namespace ninefold::sweeps {

void store_outcome(const Analysis& analysis, const JobOutcome& outcome, Record& record) {
  record.status = outcome.feasible ? "feasible" : "infeasible";
  record.reason = outcome.reason;
  std::string& text = record.figures = "{";
  const auto add_key = [&](const std::string& name) {
    text.append(text.size() > 1 ? ",\"" : "\"").append(name).append("\":");
  };
  for (std::size_t i = 0; i < outcome.figures.size(); ++i) {
    if (!std::isfinite(outcome.figures[i])) continue;
    add_key(analysis.figures[i]);
    text += output::exact(outcome.figures[i]);
  }
  if (!outcome.front.empty()) {
    add_key("front");
    for (const CostAndRisk& point : outcome.front)
      text.append(&point == outcome.front.data() ? "[[" : ",[")
          .append(output::exact(point.cost))
          .append(",")
          .append(output::exact(point.risk))
          .append("]");
    text += "]";
  }
  text += "}";
}

JobOutcome stored_outcome(const Analysis& analysis, const Record& record) {
  JobOutcome outcome{record.status == "feasible", true, record.reason};
  try {
    const nlohmann::json figures = nlohmann::json::parse(record.figures);
    for (const std::string& name : analysis.figures)
      outcome.figures.push_back(figures.value(name, double{NAN}));
    if (!figures.contains("front")) return outcome;
    for (const nlohmann::json& point : figures.at("front"))
      outcome.front.push_back({point.at(0).get<double>(), point.at(1).get<double>()});
  } catch (const nlohmann::json::exception& error) {
    throw InputError("the stored figures of " + record.model_name + " under '" + record.settings +
                     "' are damaged: " + error.what());
  }
  return outcome;
}

}  // namespace ninefold::sweeps
