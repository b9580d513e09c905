#include "host/output/page.hpp"

#include <utility>

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "host/output/assets.hpp"
#include "ninefold/devices.hpp"

namespace ninefold::output {
namespace {

std::string cell_text(const Cell& cell) {
  if (cell.type == Cell::Type::real) return rounded(cell.real);
  return cell.type == Cell::Type::flag ? (cell.real != 0 ? "yes" : "no") : cell.text;
}

std::string html_of(const Drawing& drawing, const std::string& title) {
  if (drawing.side.empty())
    return fmt::format("<svg class=\"chart\" aria-label=\"{}\" viewBox=\"0 0 {} {}\">{}</svg>\n",
                       escaped(title), page_width, drawing.height, drawing.body);
  return fmt::format(
      "<div class=\"rows\"><svg width=\"{0}\" height=\"{1}\">{2}</svg><div class=\"scroll\"><svg "
      "width=\"100%\" height=\"{1}\">{3}</svg></div></div>\n"
      "<label class=\"zoom\">Zoom <input type=\"range\" min=\"0\" max=\"8\" value=\"0\"></label>\n",
      side_width, drawing.height, drawing.side, drawing.body);
}

std::string html_of(const Section& section, const Page& page) {
  std::string text = section.choice ? fmt::format("<section data-choice=\"{}\"{}>", *section.choice,
                                                  section.choice == page.chosen ? "" : " hidden")
                                    : "<section>";
  text += "<h2>" + escaped(section.title) + "</h2>\n";
  if (section.drawing) text += html_of(*section.drawing, section.title);
  if (section.titles.empty()) return text + "</section>\n";
  text += "<div class=\"table\"><table><thead><tr>";
  for (const std::string& title : section.titles) text += "<th>" + escaped(title) + "</th>";
  text += "</tr></thead>\n";
  for (const std::vector<Cell>& row : section.rows) {
    text += "<tr>";
    for (const Cell& cell : row) text += "<td>" + escaped(cell_text(cell)) + "</td>";
    text += "</tr>\n";
  }
  return text + "</table></div></section>\n";
}

std::vector<std::string> provenance(const Page& page, const ReportOptions& options) {
  std::vector<std::string> lines;
  if (!page.model_hash.empty()) lines.push_back("Model SHA-256: " + page.model_hash);
  lines.push_back("Version: ninefold " + version());
  if (!options.command.empty()) lines.push_back("Reproduce with: " + options.command);
  return lines;
}

std::string as_html(const Page& page, const ReportOptions& options) {
  std::string text = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width\">\n"
      "<link rel=\"icon\" "
      "href=\"data:,\"><title>{0}</title><style>{1}{2}</style></head>\n<body><h1>{0}</h1>\n"
      "<p class=\"verdict{3}\">{4} {5}</p>\n<dl class=\"figures\">",
      escaped(page.title), page_style, drawing_style, page.good ? "" : " bad",
      page.good ? "&#10003;" : "&#10007;", escaped(page.verdict));
  for (const auto& [name, value] : page.figures)
    text += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", escaped(name), escaped(value));
  text += "</dl>\n<div class=\"basis\"><h2>Assumptions</h2><ul>";
  for (const std::string& assumption : page.assumptions) text += "<li>" + escaped(assumption) + "</li>\n";
  text += "</ul>";
  for (const std::string& line : provenance(page, options)) text += "<p>" + escaped(line) + "</p>\n";
  text += "</div>\n";
  for (const Section& section : page.sections) text += html_of(section, page);
  return text + fmt::format("<script>{}</script></body></html>\n", page_script);
}

std::string as_svg(const Page& page, const ReportOptions& options) {
  std::string body;
  double y = 4;
  const auto write = [&](std::string_view text, bool heading) {
    // SVG does not wrap text.
    std::string line;
    const auto flush = [&] {
      y += heading ? 28 : 18;
      body += fmt::format("<text x=\"8\" y=\"{}\"{}>{}</text>\n", y, heading ? " class=\"bold\"" : "",
                          escaped(std::exchange(line, "")));
    };
    for (const std::string_view word : words(text)) {
      if (!line.empty() && line.size() + word.size() > (heading ? 95U : 135U)) flush();
      line.append(word).append(" ");
    }
    flush();
  };
  write(page.title, true);
  write(page.verdict, false);
  std::string figures;
  for (const auto& [name, value] : page.figures) figures += fmt::format("{}: {}. ", name, value);
  write(figures, false);
  for (const Section& section : page.sections) {
    if (!section.drawing || (section.choice && section.choice != page.chosen)) continue;
    write(section.title, true);
    const Drawing& drawing = *section.drawing;
    const double left = drawing.side.empty() ? 0 : side_width;
    body += fmt::format(
        "<svg y=\"{0}\" width=\"{1}\" height=\"{2}\">{3}</svg><svg x=\"{1}\" y=\"{0}\" width=\"{4}\" "
        "height=\"{2}\">{5}</svg>\n",
        y + 8, left, drawing.height, drawing.side, page_width - left, drawing.body);
    y += drawing.height + 8;
  }
  write("Assumptions", true);
  for (const std::string& line : page.assumptions) write(line, false);
  for (const std::string& line : provenance(page, options)) write(line, false);
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\"><style>{2}</style>\n"
      "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{3}</svg>\n",
      page_width + 8, y + 12, drawing_style, body);
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\'') {
      safe += fmt::format("&#{};", static_cast<int>(c));
    } else {
      safe += c;
    }
  }
  return safe;
}

std::string lay_out(const Page& page, const ReportOptions& options) {
  return options.format == ReportFormat::html ? as_html(page, options) : as_svg(page, options);
}

}  // namespace ninefold::output
