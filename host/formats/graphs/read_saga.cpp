#include <map>

#include "host/core/text.hpp"
#include "host/formats/readers.hpp"

namespace ninefold::formats {
namespace {

/// Links come in one direction or in both. A link of ours serves both, at the lower speed.
void read_network(const Node& network, Model& model) {
  for (const Node& node : network.member_items("nodes")) {
    model.processors.push_back({std::string(node.required("name").text()), std::nullopt,
                                node.required("speed").number(Range::positive), node.line()});
  }
  const NameIndex processors(model, model.processors, "processor");
  std::map<std::pair<std::size_t, std::size_t>, Node> speeds;
  for (const Node& edge : network.member_items("edges")) {
    const std::pair ends{edge.required("source").index_in(processors),
                         edge.required("target").index_in(processors)};
    if (ends.first != ends.second && !speeds.emplace(ends, edge.required("speed")).second)
      edge.fail("this link stands twice in the same direction");
  }
  const auto speed_of = [](const Node& node) {
    return equal_ignoring_case(node.text(), "Infinity") ? 1e100 : node.number(Range::non_negative);
  };
  for (const auto& [ends, node] : speeds) {
    const auto back = speeds.find({ends.second, ends.first});
    if (ends.first > ends.second && back != speeds.end()) continue;
    const auto [low, high] = std::minmax(ends.first, ends.second);
    const std::string name = model.processors[low].name + "-" + model.processors[high].name;
    const double other = speed_of(back != speeds.end() ? back->second : node);
    if (other != speed_of(node))
      node.source().warn(node.line(), "the link " + quote(name) + " has two speeds; the lower is taken");
    if (const double speed = std::min(other, speed_of(node)); speed > 0)
      model.links.push_back({name, {low, high}, std::nullopt, speed, node.line()});
  }
}

}  // namespace

Model read_saga(const Node& root) {
  Model model{.source = root.source().name};
  if (const auto name = root.member("name")) model.name = name->text();
  if (const auto network = root.member("network")) read_network(*network, model);
  const Node graph = root.required("task_graph");
  for (const Node& task : graph.required("tasks").items()) {
    model.tasks.push_back({.name = std::string(task.required("name").text()),
                           .wcet = task.required("cost").number(Range::non_negative),
                           .line = task.line()});
  }
  const NameIndex tasks(model, model.tasks, "task");
  for (const Node& edge : graph.member_items("dependencies")) {
    model.edges.push_back({.from = edge.required("source").index_in(tasks),
                           .to = edge.required("target").index_in(tasks),
                           .line = edge.line()});
    if (const auto size = edge.member("size")) model.edges.back().data = size->number(Range::non_negative);
  }
  return model;
}

}  // namespace ninefold::formats
