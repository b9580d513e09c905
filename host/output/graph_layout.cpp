#include "host/output/graph_layout.hpp"

#include <algorithm>
#include <array>

#include "host/model/graph.hpp"

namespace ninefold::output {
namespace {

/// In a graph with cycles, an order that only the edges which close them go against.
std::vector<int> forward_order(const Model& model, const Graph& graph) {
  if (!graph.cyclic) return graph.order;
  std::vector<int> order;
  std::vector<bool> seen(model.tasks.size());
  std::vector<std::pair<int, std::size_t>> path;
  for (const int start : graph.order) {
    if (!seen[start]) path.emplace_back(start, 0);
    while (!path.empty()) {
      const auto [task, next] = path.back();
      seen[task] = true;
      if (++path.back().second > graph.out.of(task).size()) {
        order.push_back(task);
        path.pop_back();
      } else if (const std::size_t to = model.edges[graph.out.of(task)[next]].to; !seen[to]) {
        path.emplace_back(to, 0);
      }
    }
  }
  std::ranges::reverse(order);
  return order;
}

/// By longest path. A task without predecessors moves up to its first successor, which shortens edges.
void assign_layers(const Model& model, GraphLayout& layout) {
  const Graph graph(model);
  std::vector<GraphLayout::Node>& nodes = layout.nodes;
  nodes.assign(model.tasks.size(), {-1});
  for (const int task : forward_order(model, graph)) {
    int own = 0;
    for (const int edge : graph.in.of(task)) own = std::max(own, nodes[model.edges[edge].from].layer + 1);
    nodes[task].layer = own;
    layout.layers = std::max(layout.layers, own + 1);
  }
  for (const int task : graph.order) {
    if (!graph.in.of(task).empty() || graph.out.of(task).empty()) continue;
    nodes[task].layer = layout.layers;
    for (const int edge : graph.out.of(task))
      nodes[task].layer = std::min(nodes[task].layer, nodes[model.edges[edge].to].layer - 1);
  }
}

/// Sorting each layer by the mean place of its neighbours, back and forth, undoes most crossings.
void assign_places(std::size_t tasks, GraphLayout& layout) {
  std::vector<std::vector<int>> layers(layout.layers);
  std::vector<std::array<std::vector<int>, 2>> neighbours(layout.nodes.size());
  for (std::size_t node = 0; node < layout.nodes.size(); ++node)
    layers[layout.nodes[node].layer].push_back(static_cast<int>(node));
  for (const std::vector<int>& path : layout.paths) {
    for (std::size_t i = 1; i < path.size(); ++i) {
      neighbours[path[i]][1].push_back(path[i - 1]);
      neighbours[path[i - 1]][0].push_back(path[i]);
    }
  }
  const auto room = [&](std::size_t node) { return node < tasks ? 1 : 1.0 / 3; };
  std::vector<double> pull(layout.nodes.size());
  for (std::size_t pass = 0; pass < 8; ++pass) {
    for (std::size_t step = 0; step < layers.size(); ++step) {
      std::vector<int>& layer = layers[pass % 2 == 1 ? step : layers.size() - 1 - step];
      double width = 0;
      for (const int node : layer) {
        const std::vector<int>& others = neighbours[node][pass % 2];
        pull[node] = others.empty() ? layout.nodes[node].place : 0;
        for (const int other : others)
          pull[node] += layout.nodes[other].place / static_cast<double>(others.size());
        width += room(node);
      }
      std::ranges::stable_sort(layer, {}, [&](int node) { return pull[node]; });
      double before = 0;
      for (const int node : layer)
        layout.nodes[node].place = ((before += room(node)) - room(node) / 2) / width;
      layout.widest = std::max(layout.widest, width);
    }
  }
}

}  // namespace

GraphLayout lay_out_graph(const Model& model, bool with_bends) {
  GraphLayout layout;
  assign_layers(model, layout);
  for (const Edge& edge : model.edges) {
    auto first = static_cast<int>(edge.from);
    auto last = static_cast<int>(edge.to);
    if (layout.nodes[last].layer < layout.nodes[first].layer) std::swap(first, last);
    std::vector<int>& path = layout.paths.emplace_back(1, first);
    for (int layer = layout.nodes[first].layer + 1; with_bends && layer < layout.nodes[last].layer; ++layer) {
      path.push_back(static_cast<int>(layout.nodes.size()));
      layout.nodes.push_back({layer});
    }
    path.push_back(last);
  }
  assign_places(model.tasks.size(), layout);
  return layout;
}

}  // namespace ninefold::output
