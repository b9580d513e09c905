#include "host/analyses/result_text.hpp"
#include "host/analyses/safety/analysis.hpp"
#include "host/analyses/safety/wording.hpp"
#include "host/model/parts.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {
namespace analyses::safety {
using namespace output;
namespace {

std::string safety_text(const Model& model, const SafetyResult& result, OutputFormat format) {
  PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (result.shortfall && result.shortfall->out_of_time) return text.text();
  text.facts(facts_of(model, result, text.full()));
  for (const auto& [heading, table] : tables_of(model, result, text.full())) text.table(heading, table, 8);
  text.list("This rests on the following.", assumptions_of(model, result, text.full()));
  if (!text.full() && result.per_hour)
    text.say("--full adds the budgets of the standards, and what halving all rates would buy.");
  return text.text();
}

/// One long table, so that a spreadsheet gets the figures, the cut sets and the parts.
std::string safety_csv(const Model& model, const SafetyResult& result) {
  Table table{"kind", "name", "value"};
  if (const std::optional<HourlyFailure>& hourly = result.per_hour) {
    table.add({"figure", hourly->permanent ? "failure_per_hour" : "transients_only_per_hour", hourly->total});
    table.add({"figure", "lower_bound_per_hour", hourly->low});
    table.add({"figure", "permanent", hourly->permanent});
    table.add({"figure", "transient", hourly->transient});
    table.add({"figure", "undetected", hourly->undetected});
    if (hourly->without_lost_cycles)
      table.add({"figure", "without_lost_cycles", hourly->without_lost_cycles});
  }
  table.add({"figure", result.tolerates_exact ? "tolerates" : "tolerates_at_least", result.tolerates});
  table.add({"figure", "order", result.order});
  for (const PlatformPart part : result.single_points)
    table.add({"single_point", part_name(model, part), {}});
  for (const PlatformPart part : result.undetected_single_points)
    table.add({"undetected_single_point", part_name(model, part), {}});
  for (const CutSet& set : result.cut_sets) table.add({"cut_set", members_text(model, set), set.share});
  for (const PartImportance& each : result.parts)
    table.add({"importance", part_name(model, each.part), each.importance});
  return table.csv();
}

}  // namespace
}  // namespace analyses::safety

std::string render(const Model& model, const SafetyResult& result, OutputFormat format) {
  using namespace analyses::safety;
  if (format == OutputFormat::json) return json_of(model, result, result_fields);
  if (format == OutputFormat::csv) return safety_csv(model, result);
  return safety_text(model, result, format);
}

}  // namespace ninefold
