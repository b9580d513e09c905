#include "host/formats/tables/stated_order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/core/text.hpp"

namespace ninefold::formats {

std::string StatedOrder::conflict_with(const Model& model) const {
  using Ends = std::pair<std::string_view, std::string_view>;
  std::set<Ends> edges;
  for (const Edge& edge : model.edges) edges.emplace(model.tasks[edge.from].name, model.tasks[edge.to].name);
  const auto ends_of = [](const Mention& mention, bool as_input) {
    return as_input ? Ends(mention.other, mention.task) : Ends(mention.task, mention.other);
  };
  const auto found = [&](bool as_input) {
    return std::ranges::count_if(mentions,
                                 [&](const Mention& one) { return edges.contains(ends_of(one, as_input)); });
  };
  // Under other titles, the edges show which way it is meant.
  const std::string title = squeezed(column.title.stem);
  const auto says = [&](std::string_view part) { return title.find(part) != std::string::npos; };
  const bool inputs = says("predecessor") || says("dependson") || says("input") ||
                      (!says("successor") && found(true) >= found(false));
  const auto lacking = std::ranges::find_if(
      mentions, [&](const Mention& one) { return !edges.contains(ends_of(one, inputs)); });
  if (lacking == mentions.end()) return "";
  if (std::ranges::count(model.tasks, lacking->other, &Task::name) == 0)
    return fmt::format("seems to order the tasks, but names {} on line {}, which is no task; mend that",
                       quote(lacking->other), lacking->line);
  const auto [from, to] = ends_of(*lacking, inputs);
  return fmt::format("leads from {} to {} on line {}, but the model has no such edge; add it", quote(from),
                     quote(to), lacking->line);
}

}  // namespace ninefold::formats
