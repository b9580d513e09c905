#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/periodic/wording.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

std::string render(const Model& model, const PeriodicResult& result, OutputFormat format) {
  using namespace analyses::periodic;
  if (format == OutputFormat::json) return output::json_of(model, result, result_fields);
  if (format == OutputFormat::csv) return tasks_csv(model, result);
  output::PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (!result.complete) return text.text();
  text.facts(facts_of(model, result));
  for (const auto& [heading, table] : tables_of(model, result, text.full())) text.table(heading, table);
  text.list("", result.notes);
  if (!text.full() && result.failure_per_hour)
    text.say("--full adds each task's exposure, and the re-executions that it needs.");
  return text.text();
}

}  // namespace ninefold
