#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/analyses/info/analysis.hpp"
#include "host/core/text.hpp"
#include "host/output/plain_text.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {
using namespace output;

std::string render(const Model& model, const ModelInfo& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, analyses::info::result_fields);
  if (format == OutputFormat::csv) return csv_of(model, {result}, analyses::info::figure_fields);
  std::vector<std::string_view> ready;
  Table lacking{"for", "it still lacks"};
  const std::vector<Readiness> all = readiness(model);
  for (const Readiness& one : all) {
    if (one.lacks.empty()) ready.emplace_back(one.command);
    if (!one.lacks.empty()) lacking.add({one.command, fmt::format("{}", fmt::join(one.lacks, "; "))});
  }
  PlainText text(format);
  text.say(fmt::format("{} The model{} has {}, {}, {} and {}.", text_of(Lead::valid),
                       model.name.empty() ? "" : fmt::format(" {}", quote(model.name)),
                       counted(result.tasks, "task"), counted(result.edges, "edge"),
                       counted(result.processors, "processor"), counted(result.links, "link")));
  text.note(ready.empty() ? "It is ready for no analysis yet."
                          : fmt::format("It is ready for: {}.", fmt::join(ready, "; ")));
  if (result.total_work && result.critical_path)
    text.facts({{"total work", with_unit(model, *result.total_work)},
                {"critical path", with_unit(model, *result.critical_path)}});
  text.table("", lacking);
  return text.text();
}

}  // namespace ninefold
