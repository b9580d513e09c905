#include <fmt/format.h>

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/result_text.hpp"
#include "host/core/spellings.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::availability {
using namespace output;
namespace {

constexpr std::array policies{Policy::discard, Policy::contain, Policy::firm};

std::string outputs_csv(const Model& model, const std::vector<OutputAvailability>& outputs, Policy chosen) {
  Table table({"output", "availability", "unavailability", "unavailability_discard", "unavailability_contain",
               "unavailability_firm"});
  for (const OutputAvailability& output : outputs) {
    const ByPolicy& lost = output.unavailability;
    table.add({model.tasks[output.task].name, 1 - lost[chosen].value(), lost[chosen], lost.values[0],
               lost.values[1], lost.values[2]});
  }
  return table.csv();
}

std::string outputs_text(const Model& model, const std::vector<OutputAvailability>& outputs, Policy chosen) {
  if (outputs.empty()) return "There is no output: no LO task ends a path, and none is marked as one.\n";
  Table table({"output", "discard", "contain", "firm",
               fmt::format("unavailability ({})", policy_names[chosen]), "most of it from"});
  for (const OutputAvailability& output : outputs) {
    std::vector<Cell> row{model.tasks[output.task].name};
    for (const Policy policy : policies) row.emplace_back(complement_text(output.unavailability[policy]));
    std::string causes;
    for (const Cause& cause : output.causes) {
      causes += fmt::format("{}{} {}", causes.empty() ? "" : ", ", model.tasks[cause.task].name,
                            rounded(cause.unavailability.value()));
    }
    row.insert(row.end(), {output.unavailability[chosen], causes});
    table.add(std::move(row));
  }
  return "Availability by policy\n" + table.aligned();
}

std::string tables_text(const Model& model, const ModeTables& tables) {
  Table table({"mode", "processor", time_title(model, "windows")});
  for (const Criticality mode : {Criticality::LO, Criticality::HI}) {
    std::vector<std::string> rows(model.processors.size());
    for (const Window& window : mode == Criticality::LO ? tables.lo : tables.hi) {
      std::string& row = rows[window.processor];
      row += fmt::format("{}{} {} to {}", row.empty() ? "" : ", ", model.tasks[window.task].name,
                         rounded(window.start.value()), rounded(window.end.value()));
    }
    for (std::size_t p = 0; p < rows.size(); ++p)
      table.add({criticality_names[mode], model.processors[p].name, rows[p]});
  }
  return table.aligned();
}

std::string availability_text(const Model& model, const AvailabilityResult& result) {
  if (!result.feasible) return "No tables were found.\n" + cut_short_note(result.complete);
  const ByPolicy& switches = result.mode_switch_probability;
  const std::string text =
      outputs_text(model, result.outputs, result.policy) +
      fmt::format(
          "\nA mode switch within the hyperperiod of {} has the probability {}; under discard, {}.\nThe "
          "tables were {} and verified",
          with_unit(model, result.hyperperiod), rounded(switches[Policy::firm].value()),
          rounded(switches[Policy::discard].value()), result.tables_built ? "built" : "given");
  if (!result.tables_built) return text + ".\n";
  return result.tables.lo.size() > 40 ? text + "; --json lists them.\n"
                                      : text + ":\n" + tables_text(model, result.tables);
}

}  // namespace
}  // namespace analyses::availability

using namespace analyses;
using namespace analyses::availability;

std::string render(const Model& model, const AvailabilityResult& result, OutputFormat format) {
  if (format == OutputFormat::table)
    return analyses::ignored_note(result.ignored) + availability_text(model, result);
  if (format == OutputFormat::csv) return outputs_csv(model, result.outputs, result.policy);
  return json_of(model, result, result_fields);
}

std::string render(const Model& model, const AvailabilityCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return outputs_csv(model, result.outputs, result.policy);
  if (format == OutputFormat::table) {
    return analyses::ignored_note(result.ignored) + verdict_text(result.violations) +
           (result.outputs.empty() ? "" : outputs_text(model, result.outputs, result.policy));
  }
  return json_of(model, result, check_fields);
}

}  // namespace ninefold
