#include "host/output/bus_diagram.hpp"

#include <algorithm>
#include <array>

#include "host/output/svg_text.hpp"

namespace ninefold::output {
namespace {

struct MarkStyle {
  std::string_view ink;
  std::string_view fill;
  std::string_view sign;
  double width;
};

const MarkStyle& style_of(BusDiagram::Mark mark) {
  static constexpr std::array<MarkStyle, 4> styles{{{"#0072b2", "#eaf3f9", "", 1.5},
                                                    {"#bbb", "#fff", "", 1},
                                                    {"#e69f00", "#fdf3dc", "! ", 2.5},
                                                    {"#d55e00", "#fcefe6", "✗ ", 3.5}}};
  return styles.at(static_cast<std::size_t>(mark));
}

}  // namespace

Drawing draw(const BusDiagram& diagram) {
  constexpr double left = 200;
  constexpr double row = 22;
  const double step = std::min(
      150.0, (page_width - left) / static_cast<double>(std::max<std::size_t>(diagram.boxes.size(), 1)));
  const bool upright = step < 70;
  const double box_height = upright ? 120 : 34;
  const auto centre = [&](std::size_t box) { return left + step * (static_cast<double>(box) + 0.5); };
  std::vector<double> lowest(diagram.boxes.size(), box_height);
  std::string lines;
  double y = box_height;
  for (const BusDiagram::Line& line : diagram.lines) {
    const MarkStyle& style = style_of(line.mark);
    y += row;
    double right = left;
    for (const std::size_t box : line.boxes) {
      lowest[box] = y;
      right = std::max(right, centre(box));
      lines += fmt::format("<circle cx=\"{:.1f}\" cy=\"{}\" r=\"{:.1f}\" fill=\"{}\"/>", centre(box), y,
                           std::min(5.0, step / 2), style.ink);
    }
    lines += fmt::format(
        "<path d=\"M{} {}H{:.1f}\" stroke=\"{}\" stroke-width=\"{}\" stroke-dasharray=\"{}\"/>{}\n", left - 6,
        y, right, style.ink, style.width, line.dashed ? "6 4" : "none",
        text_at(left - 12, y + 4, "end", std::string(style.sign) + shortened(line.name, 24)));
  }
  Drawing drawing{.height = y + 14, .legend = diagram.legend};
  for (std::size_t i = 0; i < diagram.boxes.size(); ++i) {
    const BusDiagram::Box& box = diagram.boxes[i];
    const MarkStyle& style = style_of(box.mark);
    const std::string name =
        std::string(style.sign) + shortened(box.name, upright ? 12 : static_cast<std::size_t>(step / 9) - 2);
    drawing.body += fmt::format(
        "<g><title>{}</title><path class=\"grid\" d=\"M{:.1f} {}V{}\"/><rect x=\"{:.1f}\" y=\"2\" "
        "width=\"{:.1f}\" height=\"{}\" rx=\"3\" fill=\"{}\" stroke=\"{}\" stroke-width=\"{:.1f}\"/>",
        escaped(box.name), centre(i), box_height, lowest[i], centre(i) - 0.42 * step, 0.84 * step,
        box_height - 2, style.fill, style.ink, std::min(style.width, step / 6));
    if (step >= 14) {
      drawing.body += fmt::format("<g transform=\"translate({:.1f} {})rotate({})\">{}</g>", centre(i),
                                  box_height / 2, upright ? -90 : 0, text_at(0, 5, "mid", name));
    }
    drawing.body += "</g>\n";
  }
  drawing.body += lines;
  return drawing;
}

}  // namespace ninefold::output
