#include "host/model/graph.hpp"

#include <algorithm>
#include <numeric>

#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"

namespace ninefold {
namespace {

/// Each task that still waits has a predecessor that does, so a walk backwards must meet itself.
[[noreturn]] void report_cycle(const Model& model, const Incidence& in, const std::vector<int>& waiting,
                               const std::vector<bool>& skipped, std::string_view advice) {
  std::vector<int> came_by(model.tasks.size(), -1);
  auto task = static_cast<std::size_t>(
      std::find_if(waiting.begin(), waiting.end(), [](int n) { return n > 0; }) - waiting.begin());
  while (came_by[task] < 0) {
    const auto edges = in.of(task);
    came_by[task] = *std::find_if(edges.begin(), edges.end(),
                                  [&](int e) { return !skipped[e] && waiting[model.edges[e].from] > 0; });
    task = model.edges[came_by[task]].from;
  }
  std::vector<std::size_t> cycle;
  for (std::size_t member = task; cycle.empty() || member != task;) {
    member = model.edges[came_by[member]].from;
    cycle.push_back(member);
  }
  std::reverse(cycle.begin(), cycle.end());
  constexpr std::size_t most_listed = 50;
  std::string text;
  for (std::size_t i = 0; i < std::min(cycle.size(), most_listed); ++i)
    text += quote(model.tasks[cycle[i]].name) + " -> ";
  if (cycle.size() > most_listed) text += "(" + std::to_string(cycle.size() - most_listed) + " more) -> ";
  fail(place(model.source, model.edges[came_by[task]].line, "edges"),
       "they form a cycle: " + text + quote(model.tasks[task].name) + "; " + std::string(advice));
}

/// Leaves in `waiting` the tasks on and behind cycles.
std::vector<int> ordered(const Model& model, const Incidence& out, const std::vector<bool>& skipped,
                         std::vector<int>& waiting) {
  waiting.assign(model.tasks.size(), 0);
  for (std::size_t e = 0; e < model.edges.size(); ++e) waiting[model.edges[e].to] += skipped[e] ? 0 : 1;
  std::vector<int> order;
  order.reserve(waiting.size());
  for (std::size_t task = 0; task < waiting.size(); ++task) {
    if (waiting[task] == 0) order.push_back(static_cast<int>(task));
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const int edge : out.of(order[next])) {
      const std::size_t successor = model.edges[edge].to;
      if (!skipped[edge] && --waiting[successor] == 0) order.push_back(static_cast<int>(successor));
    }
  }
  return order;
}

}  // namespace

Incidence::Incidence(const Model& model, std::size_t Edge::*end)
    : begin(model.tasks.size() + 1), edges(model.edges.size()) {
  for (const Edge& edge : model.edges) ++begin[edge.*end];
  std::partial_sum(begin.begin(), begin.end(), begin.begin());
  for (int e = static_cast<int>(model.edges.size()) - 1; e >= 0; --e) edges[--begin[model.edges[e].*end]] = e;
}

Graph::Graph(const Model& model) : in(model, &Edge::to), out(model, &Edge::from) {
  std::vector<int> waiting;
  order = ordered(model, out, std::vector<bool>(model.edges.size()), waiting);
  cyclic = order.size() < waiting.size();
  if (!cyclic) return;
  const std::vector<bool> sampled = sampled_edges(model, periods_of(model));
  order = ordered(model, out, sampled, waiting);
  if (order.size() < waiting.size())
    report_cycle(model, in, waiting, sampled,
                 "remove one of these edges, or give one `sampled: true` if it carries feedback");
}

void Graph::require_acyclic(const Model& model) const {
  if (!cyclic) return;
  const std::vector<bool> none(model.edges.size());
  std::vector<int> waiting;
  ordered(model, out, none, waiting);
  report_cycle(model, in, waiting, none,
               "this analysis takes every edge as a precedence, even a sampled one, so remove one of them");
}

int Graph::edge_between(const Model& model, std::size_t from, std::size_t to) const {
  const std::span<const int> edges = out.of(from);
  const auto found = std::find_if(edges.begin(), edges.end(), [&](int e) { return model.edges[e].to == to; });
  return found == edges.end() ? -1 : *found;
}

}  // namespace ninefold
