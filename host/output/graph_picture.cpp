#include "host/output/graph_picture.hpp"

#include <algorithm>

#include "host/model/graph.hpp"
#include "host/output/palette.hpp"
#include "host/output/svg_text.hpp"

namespace ninefold::output {
namespace {

using Layers = std::vector<std::vector<int>>;

/// By longest path. A task without predecessors moves up to its first successor, which shortens edges.
std::vector<int> depths_of(const Model& model, const Graph& graph) {
  std::vector<int> depth(model.tasks.size(), -1);
  for (const int task : graph.order) {
    int own = 0;
    for (const int edge : graph.in.of(task)) own = std::max(own, depth[model.edges[edge].from] + 1);
    depth[task] = own;
  }
  for (const int task : graph.order) {
    if (!graph.in.of(task).empty() || graph.out.of(task).empty()) continue;
    depth[task] = INT32_MAX;
    for (const int edge : graph.out.of(task))
      depth[task] = std::min(depth[task], depth[model.edges[edge].to] - 1);
  }
  return depth;
}

/// Each task's place within its layer, from 0 to 1. Sorting by the mean place of its neighbours undoes most
/// crossings.
std::vector<double> places_in(Layers& layers, const Model& model, const Graph& graph) {
  std::vector<double> place(model.tasks.size());
  std::vector<double> pull(place.size());
  for (int pass = 0; pass < 6; ++pass) {
    const bool down = pass % 2 == 1;
    for (std::size_t step = 0; step < layers.size(); ++step) {
      std::vector<int>& layer = layers[down ? step : layers.size() - 1 - step];
      for (const int task : layer) {
        const std::span<const int> edges = (down ? graph.in : graph.out).of(task);
        double sum = 0;
        for (const int edge : edges) sum += place[down ? model.edges[edge].from : model.edges[edge].to];
        pull[task] = edges.empty() ? place[task] : sum / static_cast<double>(edges.size());
      }
      std::ranges::stable_sort(layer, {}, [&](int task) { return pull[task]; });
      for (std::size_t i = 0; i < layer.size(); ++i)
        place[layer[i]] = (static_cast<double>(i) + 0.5) / static_cast<double>(layer.size());
    }
  }
  return place;
}

struct Shape {
  /// Whether the layers go from left to right, and not downwards.
  bool across = true;
  bool labelled = true;
  double node_width = 0;
  double node_height = 22;
  double height = 0;
};

Shape shape_for(double layers, double widest) {
  if (layers <= 7 && widest <= 30)
    return {true, true, std::min(150.0, 0.8 * page_width / layers), 22,
            44 * std::min(widest, 6.0) + 26 * std::max(widest - 6, 0.0)};
  if (widest <= 16 && layers <= 24)
    return {false, true, std::min(150.0, 0.9 * page_width / widest), 22, 48 * layers};
  const double height = std::clamp(8 * widest, 160.0, 480.0);
  return {true, false, std::clamp(0.5 * page_width / layers, 1.0, 10.0),
          std::clamp(0.7 * height / widest, 1.0, 10.0), height};
}

}  // namespace

Drawing graph_picture(const Model& model) {
  const std::string size =
      fmt::format("{} and {}", counted(model.tasks.size(), "task"), counted(model.edges.size(), "edge"));
  if (model.tasks.size() + model.edges.size() > 20'000)
    return {24, text_at(8, 16, "", "With " + size + ", it is too large to draw.")};
  const Graph graph(model);
  const std::vector<int> depth = depths_of(model, graph);
  Layers layers(*std::ranges::max_element(depth) + 1);
  for (const int task : graph.order) layers[depth[task]].push_back(task);
  const std::vector<double> place = places_in(layers, model, graph);
  const auto count = static_cast<double>(layers.size());
  const Shape shape =
      shape_for(count, static_cast<double>(std::ranges::max(layers, {}, &std::vector<int>::size).size()));
  const auto centre = [&](std::size_t task) {
    const double along = (depth[task] + 0.5) / count;
    return shape.across ? std::pair(page_width * along, shape.height * place[task])
                        : std::pair(page_width * place[task], shape.height * along);
  };
  Drawing drawing{shape.height, fmt::format("<g fill=\"none\" stroke=\"#555\" stroke-width=\"{}\">",
                                            shape.labelled ? 1 : 0.25)};
  const double dx = shape.across ? shape.node_width / 2 : 0;
  const double dy = shape.across ? 0 : shape.node_height / 2;
  bool feedback = false;
  for (const Edge& edge : model.edges) {
    const auto [x1, y1] = centre(edge.from);
    const auto [x2, y2] = centre(edge.to);
    const bool back = depth[edge.to] <= depth[edge.from];
    feedback = feedback || back;
    // An edge that passes other layers bows, so that it does not seem to join the tasks on its way.
    const bool in_line =
        std::abs(place[edge.from] - place[edge.to]) < 0.05 && depth[edge.to] != depth[edge.from] + 1;
    const double bow = !in_line || !shape.labelled ? 0 : shape.across ? 26 : 0.8 * shape.node_width;
    const double bx = shape.across ? 14 : bow;
    const double by = shape.across ? bow : 14;
    drawing.body += fmt::format(
        "<path d=\"M{:.1f} {:.1f}{}{:.1f} {:.1f}{}\"{}/>", x1 + dx, y1 + dy,
        shape.labelled ? fmt::format("C{:.1f} {:.1f} {:.1f} {:.1f} ", x1 + dx + bx, y1 + dy + by,
                                     x2 - dx + (shape.across ? -bx : bx), y2 - dy + (shape.across ? by : -by))
                       : "L",
        x2 - dx, y2 - dy,
        !shape.labelled ? ""
        : shape.across  ? "m-5-3l5 3l-5 3"
                        : "m-3-5l3 5l3-5",
        back ? " stroke-dasharray=\"4 3\"" : "");
  }
  drawing.body += "</g>\n";
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    const auto [x, y] = centre(task);
    const std::string& name = model.tasks[task].name;
    drawing.body += fmt::format(
        "<g class=\"node t{}\"><title>{}</title><rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" "
        "height=\"{:.1f}\" rx=\"3\" fill=\"{}\"/>{}</g>\n",
        task, escaped(name), x - shape.node_width / 2, y - shape.node_height / 2, shape.node_width,
        shape.node_height, tints[task % tints.size()],
        shape.labelled
            ? text_at(x, y + 4, "mid", shortened(name, static_cast<std::size_t>(shape.node_width / 7.2)))
            : "");
  }
  drawing.legend =
      fmt::format("It has {}. Data flows {}{}.{}", size, shape.across ? "from left to right" : "downwards",
                  feedback ? ", and back along dashed edges" : "",
                  shape.labelled ? "" : " Point at a task to see its name.");
  return drawing;
}

}  // namespace ninefold::output
