#include "host/analyses/result_output.hpp"

#include <fmt/format.h>

namespace ninefold::analyses {
using namespace output;

void write_shortfall(JsonWriter& json, const Model& model, const std::optional<Shortfall>& shortfall) {
  if (!shortfall) return;
  json.field("best_reached", shortfall->best_reached);
  json.field("limiting_task", model.tasks[shortfall->limiting_task].name).field("reason", shortfall->reason);
}

std::string cut_short_note(bool complete) {
  return complete ? "" : "The run was cut short; this is the best found so far.\n";
}

void write_verdict(JsonWriter& json, const std::vector<Violation>& violations) {
  json.field("valid", violations.empty());
  json.records("violations", violations, [&](const Violation& violation) {
    json.field("rule", violation.rule).field("message", violation.message);
  });
}

std::string verdict_text(const std::vector<Violation>& violations) {
  if (violations.empty()) return "valid\n";
  std::string text =
      fmt::format("NOT valid: {} violation{}\n", violations.size(), violations.size() == 1 ? "" : "s");
  for (const Violation& violation : violations)
    text += fmt::format("  {}: {}\n", violation.rule, violation.message);
  return text;
}

}  // namespace ninefold::analyses
