#include "host/formats/tables/stated_order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/core/text.hpp"

namespace ninefold::formats {
namespace {

/// Whole titles, without signs and spaces. A bare "after" may be said of the row's task or of those named.
constexpr std::string_view of_earlier_tasks =
    "predecessor predecessors pred preds parent parents prev previous prerequisite prerequisites upstream "
    "dependency dependencies dependson waitsfor runsafter startsafter follows needs requires precededby "
    "triggeredby fedby input inputs inputfrom inputsfrom readsfrom successorof childof";
constexpr std::string_view of_later_tasks =
    "successor successors succ succs child children next downstream dependents runsbefore precedes feeds "
    "triggers followedby neededby requiredby output outputs outputto outputsto sendsto inputto inputof "
    "predecessorof parentof";
/// Words of a title that say nothing of the direction.
constexpr std::string_view filling_words =
    "task tasks function functions node nodes id ids name names list direct immediate data is s";

std::string phrase_of(const Title& title) {
  std::string phrase;
  for (const std::string& word : title_words(title.stem)) phrase += among(word, filling_words) ? "" : word;
  return phrase;
}

}  // namespace

std::string StatedOrder::conflict_with(const Model& model) const {
  if (mentions.empty()) return "";
  // The edges cannot settle the direction, since it is they that may be the wrong way round.
  const std::string phrase = phrase_of(column.title);
  const bool inputs = among(phrase, of_earlier_tasks);
  if (!inputs && !among(phrase, of_later_tasks))
    return "seems to order the tasks, but does not say which come first; call it 'predecessors' or "
           "'successors'";
  using Ends = std::pair<std::string_view, std::string_view>;
  std::set<Ends> edges;
  for (const Edge& edge : model.edges) edges.emplace(model.tasks[edge.from].name, model.tasks[edge.to].name);
  const auto ends_of = [&](const Mention& mention) {
    return inputs ? Ends(mention.other, mention.task) : Ends(mention.task, mention.other);
  };
  const auto lacking =
      std::ranges::find_if(mentions, [&](const Mention& one) { return !edges.contains(ends_of(one)); });
  if (lacking == mentions.end()) return "";
  if (std::ranges::count(model.tasks, lacking->other, &Task::name) == 0)
    return fmt::format("seems to order the tasks, but names {} on line {}, which is no task; mend that",
                       quote(lacking->other), lacking->line);
  const auto [from, to] = ends_of(*lacking);
  return fmt::format("leads from {} to {} on line {}, but the model has no such edge; add it", quote(from),
                     quote(to), lacking->line);
}

}  // namespace ninefold::formats
