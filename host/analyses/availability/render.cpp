#include <fmt/format.h>

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/availability/wording.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::availability {
using namespace output;
namespace {

std::string outputs_csv(const Model& model, const std::vector<OutputAvailability>& outputs, Policy chosen) {
  Table table{"output",
              "availability",
              "unavailability",
              "unavailability_discard",
              "unavailability_contain",
              "unavailability_firm"};
  for (const OutputAvailability& output : outputs) {
    const ByPolicy& lost = output.unavailability;
    table.add({model.tasks[output.task].name, 1 - lost[chosen].value(), lost[chosen], lost.values[0],
               lost.values[1], lost.values[2]});
  }
  return table.csv();
}

constexpr std::string_view outputs_heading = "Availability under each policy, and what the chosen one loses";

std::string availability_text(const Model& model, const AvailabilityResult& result, OutputFormat format) {
  PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (!result.feasible) return text.text();
  text.table(outputs_heading, output_table(model, result.outputs, result.policy));
  const ByPolicy& switches = result.mode_switch_probability;
  text.say(
      fmt::format("A mode switch within the hyperperiod of {} has the probability {}; under discard, {}.",
                  with_unit(model, result.hyperperiod), rounded(switches[Policy::firm].value()),
                  rounded(switches[Policy::discard].value())));
  if (text.full() || (result.tables_built && result.tables.lo.size() <= 20)) {
    text.table("What runs where", window_table(model, result.tables));
  } else {
    text.say("--full lists the tables.");
  }
  return text.text();
}

}  // namespace
}  // namespace analyses::availability

using namespace analyses;
using namespace analyses::availability;

std::string render(const Model& model, const AvailabilityResult& result, OutputFormat format) {
  if (is_plain_text(format)) return availability_text(model, result, format);
  if (format == OutputFormat::csv) return outputs_csv(model, result.outputs, result.policy);
  return json_of(model, result, result_fields);
}

std::string render(const Model& model, const AvailabilityCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return outputs_csv(model, result.outputs, result.policy);
  if (format == OutputFormat::json) return json_of(model, result, check_fields);
  PlainText text = open_with(result, format, result.ignored);
  text.table(outputs_heading, output_table(model, result.outputs, result.policy));
  return text.text();
}

}  // namespace ninefold
