#include "host/model/graph.hpp"

#include <algorithm>
#include <numeric>

#include "host/core/text.hpp"
#include "host/model/place.hpp"

namespace ninefold {
namespace {

/// Each task that still waits has a predecessor that does, so a walk backwards must meet itself.
[[noreturn]] void report_cycle(const Model& model, const Incidence& in, const std::vector<int>& waiting) {
  std::vector<int> came_by(model.tasks.size(), -1);
  auto task = static_cast<std::size_t>(
      std::find_if(waiting.begin(), waiting.end(), [](int n) { return n > 0; }) - waiting.begin());
  while (came_by[task] < 0) {
    const auto edges = in.of(task);
    came_by[task] =
        *std::find_if(edges.begin(), edges.end(), [&](int e) { return waiting[model.edges[e].from] > 0; });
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
       "they form a cycle: " + text + quote(model.tasks[task].name) + "; remove one of these edges");
}

}  // namespace

Incidence::Incidence(const Model& model, std::size_t Edge::*end)
    : begin(model.tasks.size() + 1), edges(model.edges.size()) {
  for (const Edge& edge : model.edges) ++begin[edge.*end];
  std::partial_sum(begin.begin(), begin.end(), begin.begin());
  for (int e = static_cast<int>(model.edges.size()) - 1; e >= 0; --e) edges[--begin[model.edges[e].*end]] = e;
}

Graph::Graph(const Model& model) : in(model, &Edge::to), out(model, &Edge::from) {
  std::vector<int> waiting(model.tasks.size());
  order.reserve(waiting.size());
  for (std::size_t task = 0; task < waiting.size(); ++task) {
    waiting[task] = static_cast<int>(in.of(task).size());
    if (waiting[task] == 0) order.push_back(static_cast<int>(task));
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const int edge : out.of(order[next])) {
      const std::size_t successor = model.edges[edge].to;
      if (--waiting[successor] == 0) order.push_back(static_cast<int>(successor));
    }
  }
  if (order.size() < waiting.size()) report_cycle(model, in, waiting);
}

}  // namespace ninefold
