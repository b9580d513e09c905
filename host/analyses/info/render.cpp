#include "host/analyses/info/analysis.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {
using namespace output;

std::string render(const Model& model, const ModelInfo& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, analyses::info::result_fields);
  if (format == OutputFormat::csv) return csv_of(model, {result}, analyses::info::figure_fields);
  const auto time = [&](const std::optional<Time>& value) {
    return value ? with_unit(model, *value) : "unknown: a task has no wcet";
  };
  Table table;
  if (!model.name.empty()) table.add({"name", model.name});
  table.add({"tasks", result.tasks});
  table.add({"edges", result.edges});
  table.add({"processors", result.processors});
  table.add({"links", result.links});
  table.add({"total work", time(result.total_work)});
  table.add({"critical path", time(result.critical_path)});
  return table.aligned();
}

}  // namespace ninefold
