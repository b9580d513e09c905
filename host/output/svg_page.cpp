#include <fmt/format.h>

#include <algorithm>

#include "host/output/assets.hpp"
#include "host/output/page.hpp"
#include "host/output/wrap.hpp"

namespace ninefold::output {
namespace {

class SvgColumn {
 public:
  std::string body;
  double y = 4;

  /// SVG does not wrap text.
  void write(std::string_view text, bool heading = false) {
    for (const std::string& line :
         text.empty() ? std::vector<std::string>{} : lines_of(text, heading ? 95 : 135)) {
      y += heading ? 28 : 18;
      body += fmt::format("<text x=\"8\" y=\"{}\"{}>{}</text>\n", y, heading ? " class=\"bold\"" : "",
                          escaped(line));
    }
  }

  void draw(const Drawing& drawing) {
    const double left = drawing.side.empty() ? 0 : side_width;
    body += fmt::format(
        "<svg y=\"{0}\" width=\"{1}\" height=\"{2}\">{3}</svg><svg x=\"{1}\" y=\"{0}\" width=\"{4}\" "
        "height=\"{2}\">{5}</svg>\n",
        y + 8, left, drawing.height, drawing.side, page_width - left, drawing.body);
    y += drawing.height + 8;
    write(drawing.legend);
  }
};

SvgColumn column_of(const Page& page, const std::string& name, const ReportOptions& options) {
  SvgColumn column;
  column.write(name + (name.empty() ? "" : ": ") + page.title, true);
  column.write(page.verdict);
  std::string figures;
  for (const auto& [title, value] : page.figures) figures += fmt::format("{}: {}. ", title, value);
  column.write(figures);
  for (const Section& section : page.sections) {
    if (!section.drawing || (section.choice && section.choice != page.chosen)) continue;
    column.write(section.title, true);
    column.draw(*section.drawing);
  }
  column.write("Assumptions", true);
  for (const std::string& line : page.assumptions) column.write(line);
  for (const std::string& line : provenance(page, options)) column.write(line);
  return column;
}

}  // namespace

std::string svg_page(const Sheet& sheet, const ReportOptions& options) {
  std::string body;
  double width = 0;
  double height = 0;
  for (std::size_t side = 0; side < sheet.pages.size(); ++side) {
    const SvgColumn column =
        column_of(*sheet.pages[side], side < sheet.names.size() ? sheet.names[side] : "", options);
    body += fmt::format("<g transform=\"translate({})\">{}</g>", width, column.body);
    width += page_width + 8;
    height = std::max(height, column.y + 12);
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"ninefold\" width=\"{0}\" height=\"{1}\" viewBox=\"0 "
      "0 {0} {1}\"><style>{2}</style>\n"
      "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{3}</svg>\n",
      width, height, drawing_style, body);
}

}  // namespace ninefold::output
