#include <fmt/format.h>

#include "host/model/weight.hpp"
#include "host/output/table.hpp"
#include "host/output/write_dot.hpp"

namespace ninefold::output {
namespace {

/// DOT escapes a quote and nothing else, so a backslash before a quote, a line end or the end of a
/// name cannot be written. It gets a space after it.
std::string dot_id(std::string_view name) {
  std::string text = "\"";
  for (std::size_t i = 0; i < name.size(); ++i) {
    text += name[i] == '"' ? "\\\"" : std::string(1, name[i]);
    if (name[i] == '\\' && (i + 1 == name.size() || name[i + 1] == '"' || name[i + 1] == '\n')) text += ' ';
  }
  return text + '"';
}

}  // namespace

std::string dot_text(const Model& model) {
  std::string text = "digraph " + dot_id(model.name.empty() ? "tasks" : model.name) + " {\n";
  if (model.time_unit) text += fmt::format("  time_unit={};\n", to_string(*model.time_unit));
  for (const Task& task : model.tasks) {
    const std::optional<double> weight = mean_weight(task);
    text += "  " + dot_id(task.name) + (weight ? " [Weight=\"" + exact(*weight) + "\"];\n" : ";\n");
  }
  for (const Edge& edge : model.edges) {
    text += "  " + dot_id(model.tasks[edge.from].name) + " -> " + dot_id(model.tasks[edge.to].name);
    if (const std::optional<double> time = mean_time(edge.time)) text += " [Weight=\"" + exact(*time) + "\"]";
    if (edge.data) text += " [size=\"" + exact(*edge.data) + "\"]";
    text += ";\n";
  }
  return text + "}\n";
}

}  // namespace ninefold::output
