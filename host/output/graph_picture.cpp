#include "host/output/graph_picture.hpp"

#include <algorithm>

#include "host/output/graph_layout.hpp"
#include "host/output/palette.hpp"
#include "host/output/svg_text.hpp"

namespace ninefold::output {
namespace {

struct Shape {
  /// Whether the layers go from left to right, and not downwards.
  bool across = true;
  bool labelled = true;
  double node_width = 0;
  double node_height = 22;
  double height = 0;

  /// Of the middle of a node, or of its near or far side if `side` is -1 or 1.
  [[nodiscard]] std::pair<double, double> point(const GraphLayout& layout, std::size_t node,
                                                double side) const {
    const double along = (layout.nodes[node].layer + 0.5) / layout.layers;
    const double place = layout.nodes[node].place;
    return across ? std::pair(page_width * along + side * node_width / 2, height * place)
                  : std::pair(page_width * place, height * along + side * node_height / 2);
  }
};

Shape shape_for(const GraphLayout& layout) {
  const double layers = layout.layers;
  const double widest = layout.widest;
  if (layers <= 7 && widest <= 30)
    return {true, true, std::min(150.0, 0.78 * page_width / layers), 22,
            44 * std::min(widest, 6.0) + 26 * std::max(widest - 6, 0.0)};
  if (layers <= 24 && widest <= 18)
    return {false, true, std::min(150.0, 0.9 * page_width / widest), 22, 50 * layers};
  const double height = std::clamp(8 * widest, 160.0, 480.0);
  return {true, false, std::clamp(0.5 * page_width / layers, 1.0, 10.0),
          std::clamp(0.7 * height / widest, 1.0, 10.0), height};
}

std::string edge_path(const GraphLayout& layout, const Shape& shape, std::vector<int> nodes, bool back) {
  if (back) std::ranges::reverse(nodes);
  const double way = back ? -1 : 1;
  std::string path;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const double side : {-way, way}) {
      if (side == way ? i + 1 == nodes.size() : i == 0) continue;
      const auto [x, y] = shape.point(layout, nodes[i], side);
      path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y);
    }
  }
  if (shape.labelled)
    path += fmt::format(fmt::runtime(shape.across ? "m{0} -3l{1} 3l{0} 3" : "m-3 {0}l3 {1}l3 {0}"), -5 * way,
                        5 * way);
  return fmt::format("<path d=\"{}\"{}/>", path, back ? " stroke-dasharray=\"4 3\"" : "");
}

}  // namespace

Drawing graph_picture(const Model& model) {
  const std::size_t elements = model.tasks.size() + model.edges.size();
  const std::string size =
      fmt::format("{} and {}", counted(model.tasks.size(), "task"), counted(model.edges.size(), "edge"));
  if (elements > 20'000)
    return {24, text_at(8, 16, "", fmt::format("With {}, it is too large to draw.", size))};
  const GraphLayout layout = lay_out_graph(model, elements <= 600);
  const Shape shape = shape_for(layout);
  Drawing drawing{shape.height, fmt::format("<g fill=\"none\" stroke=\"#555\" stroke-width=\"{}\">",
                                            shape.labelled ? 1 : 0.25)};
  bool feedback = false;
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    const bool back = static_cast<std::size_t>(layout.paths[edge].front()) != model.edges[edge].from;
    feedback = feedback || back;
    drawing.body += edge_path(layout, shape, layout.paths[edge], back);
  }
  drawing.body += "</g>\n";
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    const auto [x, y] = shape.point(layout, task, 0);
    const std::string& name = model.tasks[task].name;
    drawing.body += fmt::format(
        "<g class=\"node t{}\"><title>{}</title><rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" "
        "height=\"{:.1f}\" rx=\"3\" fill=\"{}\"/>{}</g>\n",
        task, escaped(name), x - shape.node_width / 2, y - shape.node_height / 2, shape.node_width,
        shape.node_height, tints[task % tints.size()],
        shape.labelled
            ? text_at(x, y + 4, "mid", shortened(name, static_cast<std::size_t>(shape.node_width / 6.9)))
            : "");
  }
  drawing.legend =
      fmt::format("It has {}. Data flows {}{}.{}", size, shape.across ? "from left to right" : "downwards",
                  feedback ? ", and back along dashed edges" : "",
                  shape.labelled ? "" : " Point at a task to see its name.");
  return drawing;
}

}  // namespace ninefold::output
