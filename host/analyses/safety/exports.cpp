#include <fmt/format.h>

#include <cmath>

#include "host/analyses/safety/analysis.hpp"
#include "host/analyses/schedule_fields.hpp"
#include "host/faults/circuit.hpp"
#include "host/model/parts.hpp"
#include "host/output/page.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {
namespace analyses::safety {
namespace {

/// The format allows few characters in a name, so users' names go into labels.
std::string identifier(const Model& model, PlatformPart part) {
  constexpr auto kinds = names_of<PartKind>("processor", "link", "cause");
  std::string name = fmt::format("{}{}_", kinds[part.kind], part.index + 1);
  for (const char c : part_name(model, part).substr(0, 32))
    name += (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ? c : '_';
  return name;
}

std::string gates_of(const Model& model, const faults::Circuit& circuit) {
  const kernels::FaultTree& tree = circuit.tree;
  const int top = tree.nodes() - 1;
  std::vector<std::string> labels(tree.nodes());
  for (const faults::Circuit::Input& input : circuit.inputs) {
    const Edge& edge = model.edges[input.edge];
    labels[input.missing] = fmt::format("A replica of {} gets no data of {}", model.tasks[edge.to].name,
                                        model.tasks[edge.from].name);
  }
  for (const faults::Circuit::Input& input : circuit.inputs) labels[input.host] = "A processor is dead";
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    if (circuit.task_lost[task] >= 0)
      labels[circuit.task_lost[task]] = fmt::format("All replicas of {} are lost", model.tasks[task].name);
  }
  labels[top] = "A safety-related task is lost";
  std::string text;
  // A gate that nothing uses would be taken for a second top event.
  std::vector<bool> used(tree.nodes());
  used[top] = true;
  for (int gate = tree.gates - 1; gate >= 0; --gate) {
    const int node = tree.units + gate;
    if (!used[node]) continue;
    std::string formula;
    for (int i = tree.inputs_begin[gate]; i < tree.inputs_begin[gate + 1]; ++i) {
      const int input = tree.inputs[i];
      used[input] = true;
      formula += input < tree.units
                     ? fmt::format("<basic-event name=\"{}\"/>", identifier(model, circuit.parts[input]))
                     : fmt::format("<gate name=\"gate{}\"/>", input);
    }
    const int count = tree.inputs_begin[gate + 1] - tree.inputs_begin[gate];
    if (count == 0) formula = "<constant value=\"false\"/>";
    if (count > 1) formula = fmt::format("<{0}>{1}</{0}>", tree.threshold[gate] > 1 ? "and" : "or", formula);
    text += fmt::format(
        "    <define-gate name=\"{}\">{}{}</define-gate>\n",
        node == top ? "top" : fmt::format("gate{}", node),
        labels[node].empty() ? "" : fmt::format("<label>{}</label>", output::escaped(labels[node])), formula);
  }
  return text;
}

void bare_schedule_fields(Fields& row, Schedule& schedule) {
  EdgeFields edge_fields;
  header_fields(row, "schedule");
  part_fields(row, schedule, Presence::required, edge_fields);
}

}  // namespace
}  // namespace analyses::safety

std::string export_open_psa(const Model& model, const Schedule& schedule) {
  using namespace analyses::safety;
  require_valid(model, schedule);
  const bool has_rates = require_permanent_rates(model);
  const faults::Circuit circuit = faults::permanent_circuit(model, schedule, {});
  std::string events;
  for (const PlatformPart part : circuit.parts) {
    const double hazard =
        has_rates ? permanent_rate_of(model, part).value().value() * model.mission_time.value().value() : 0;
    events += fmt::format("    <define-basic-event name=\"{}\"><label>{}</label>{}</define-basic-event>\n",
                          identifier(model, part), output::escaped(part_name(model, part)),
                          has_rates ? fmt::format("<float value=\"{}\"/>", -std::expm1(-hazard)) : "");
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opsa-mef>\n"
      "  <label>Silent permanent faults only. Each probability is that at the end of the mission.</label>\n"
      "  <define-fault-tree name=\"schedule\">\n{}  </define-fault-tree>\n  <model-data>\n{}  "
      "</model-data>\n</opsa-mef>\n",
      gates_of(model, circuit), events);
}

std::string export_schedule(const Model& model, const Schedule& schedule) {
  analyses::safety::require_valid(model, schedule);
  return output::json_of(model, schedule, analyses::safety::bare_schedule_fields);
}

}  // namespace ninefold
