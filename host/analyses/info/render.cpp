#include "host/output/json_writer.hpp"
#include "host/output/table.hpp"
#include "ninefold/write.hpp"

namespace ninefold {
using namespace output;

std::string render(const Model& model, const ModelInfo& result, OutputFormat format) {
  if (format == OutputFormat::json) {
    JsonWriter json("info", model);
    if (!model.name.empty()) json.field("name", model.name);
    json.field("tasks", result.tasks).field("edges", result.edges);
    json.field("processors", result.processors).field("links", result.links);
    json.field("total_work", result.total_work).field("critical_path", result.critical_path);
    return json.finish();
  }
  if (format == OutputFormat::csv) {
    Table table({"tasks", "edges", "processors", "links", "total_work", "critical_path"});
    table.add({result.tasks, result.edges, result.processors, result.links, result.total_work,
               result.critical_path});
    return table.csv();
  }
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

std::string render(const std::vector<DeviceInfo>& result, OutputFormat format) {
  if (format == OutputFormat::json) {
    JsonWriter json("devices");
    json.records("devices", result, [&](const DeviceInfo& device) {
      json.field("backend", to_string(device.backend)).field("available", device.available);
      json.field("verified", device.verified).field("detail", device.detail);
    });
    return json.finish();
  }
  Table table({"backend", "available", "verified", "detail"});
  for (const DeviceInfo& device : result)
    table.add({to_string(device.backend), device.available, device.verified, device.detail});
  return format == OutputFormat::csv ? table.csv() : table.aligned();
}

}  // namespace ninefold
