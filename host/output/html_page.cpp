#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "host/core/text.hpp"
#include "host/output/assets.hpp"
#include "host/output/page.hpp"
#include "host/output/wrap.hpp"

namespace ninefold::output {
namespace {

/// A browser would break a line within `1e-9`, and between a number and its unit.
std::string with_whole_numbers(std::string_view text) {
  constexpr std::size_t longest = 24;
  std::string html;
  for (const std::string& phrase : phrases_of(text, longest)) {
    const bool number = phrase.size() <= longest &&
                        starts_like_number(phrase.substr(phrase[0] == '(' ? 1 : 0)) &&
                        phrase.find_first_of(" -", 1) != std::string::npos;
    html += html.empty() ? "" : " ";
    html += number ? "<span class=\"whole\">" + escaped(phrase) + "</span>" : escaped(phrase);
  }
  return html;
}

std::string html_of(const Drawing& drawing, const std::string& title) {
  const std::string legend =
      drawing.legend.empty() ? "" : "<p class=\"legend\">" + with_whole_numbers(drawing.legend) + "</p>\n";
  if (drawing.stretches)
    return fmt::format("<svg role=\"img\" aria-label=\"{}\" width=\"100%\" height=\"{}\">{}</svg>\n{}",
                       escaped(title), drawing.height, drawing.body, legend);
  if (drawing.side.empty())
    return fmt::format(
        "<div class=\"wide\"><svg class=\"chart\" role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {} "
        "{}\">{}</svg></div>\n{}",
        escaped(title), page_width, drawing.height, drawing.body, legend);
  return fmt::format(
      "<div class=\"rows\"><svg width=\"{0}\" height=\"{1}\">{2}</svg><div class=\"scroll\"><svg "
      "width=\"100%\" height=\"{1}\">{3}</svg></div></div>\n"
      "<label class=\"zoom\">Zoom <input type=\"range\" min=\"0\" max=\"8\" value=\"0\"></label>\n{4}",
      side_width, drawing.height, drawing.side, drawing.body, legend);
}

std::string html_of(const Table& table) {
  constexpr std::size_t short_table = 30;
  std::vector<const char*> kinds;
  std::string text = table.rows.size() > short_table
                         ? fmt::format(
                               "<input class=\"filter\" type=\"search\" aria-label=\"Search\" "
                               "placeholder=\"Search {} rows\"><div class=\"table long\">",
                               table.rows.size())
                         : "<div class=\"table\">";
  text += "<table><thead><tr>";
  for (const std::string& title : table.titles) {
    kinds.push_back(table.is_numeric(kinds.size()) ? " class=\"n\"" : "");
    text += fmt::format("<th{}>{}</th>", kinds.back(), escaped(title));
  }
  text += "</tr></thead>\n";
  const auto met = static_cast<std::size_t>(std::ranges::find(table.titles, "met") - table.titles.begin());
  for (const std::vector<Cell>& row : table.rows) {
    text += met < row.size() && row[met].type == Cell::Type::flag && row[met].real == 0
                ? "<tr class=\"missed\">"
                : "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      text += fmt::format("<td{}>{}</td>", kinds.at(i), escaped(text_of(row[i])));
    text += "</tr>\n";
  }
  return text + "</table></div>\n";
}

std::string verdict_of(const Page& page) {
  const auto marked = [&](std::string_view kind, std::string_view mark) {
    return fmt::format("<p class=\"verdict{}\">{} {}</p>\n", kind, mark, with_whole_numbers(page.verdict));
  };
  if (!page.good) return marked(" bad", "&#10007;");
  return page.has_reservations ? marked(" reserved", "&#9888;&#65038;") : marked("", "&#10003;");
}

std::string figures_of(const Page& page) {
  std::string text = "<dl class=\"figures\">";
  for (const auto& [name, value] : page.figures)
    text += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", escaped(name), with_whole_numbers(value));
  return text + "</dl>\n";
}

std::string sections_of(const Page& page) {
  std::string text;
  for (const Section& section : page.sections) {
    text += section.choice ? fmt::format("<section data-choice=\"{}\"{}>", *section.choice,
                                         section.choice == page.chosen ? "" : " hidden")
                           : "<section>";
    text += fmt::format("<h2>{}</h2>\n{}</section>\n", escaped(section.title),
                        section.drawing ? html_of(*section.drawing, section.title) : html_of(section.table));
  }
  return text;
}

std::string basis_of(const Page& page, const ReportOptions& options, std::string_view id) {
  std::string text = fmt::format("<div class=\"basis\" id=\"{}\"><h2>Assumptions</h2><ul>", id);
  for (const std::string& assumption : page.assumptions) text += "<li>" + escaped(assumption) + "</li>\n";
  text += "</ul><h2>How to reproduce this</h2>";
  for (const std::string& line : provenance(page, options)) text += "<p>" + escaped(line) + "</p>\n";
  return text + "</div>\n";
}

/// The figures of both, with those that differ in bold.
std::string comparison_of(const Sheet& sheet) {
  std::vector<std::array<std::string, 3>> rows;
  for (std::size_t side = 0; side < 2; ++side) {
    Facts facts = sheet.pages[side]->figures;
    facts.emplace_back("Model", sheet.pages[side]->model_hash.substr(0, 12));
    for (const auto& fact : facts) {
      auto row = std::ranges::find(rows, fact.first, [](const auto& known) { return known[0]; });
      if (row == rows.end()) row = rows.insert(rows.end() - side, {fact.first, "-", "-"});
      (*row)[side + 1] = fact.second;
    }
  }
  std::string text = fmt::format(
      "<div class=\"table\"><table class=\"both\"><thead><tr><th></th><th>{}</th><th>{}</th></tr></thead>\n",
      escaped(sheet.names[0]), escaped(sheet.names[1]));
  for (const auto& [name, left, right] : rows)
    text +=
        fmt::format("<tr{}><th>{}</th><td>{}</td><td>{}</td></tr>\n",
                    left == right ? "" : " class=\"differs\"", escaped(name), escaped(left), escaped(right));
  return text +
         "</table></div><p class=\"legend\">Figures that differ are bold. Each chart below has its own "
         "scale.</p>\n";
}

}  // namespace

std::string html_page(const Sheet& sheet, const ReportOptions& options) {
  const Page& first = *sheet.pages.front();
  const bool single = sheet.pages.size() == 1;
  std::string text = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width\">\n"
      "<link rel=\"icon\" href=\"data:,\"><title>{0}</title><style>{1}{2}</style></head>\n<body "
      "class=\"ninefold{3}\"><h1>{0}</h1>\n",
      escaped(single ? first.title : sheet.names[0] + " beside " + sheet.names[1]), page_style, drawing_style,
      single ? "" : " pair");
  if (single) {
    text += fmt::format(
        "<article>{}{}<p class=\"legend\">These figures hold under the <a href=\"#basis\">assumptions</a> at "
        "the end.</p>\n{}{}</article>\n",
        verdict_of(first), figures_of(first), sections_of(first), basis_of(first, options, "basis"));
  } else {
    text += comparison_of(sheet) + "<div class=\"sides\">";
    for (std::size_t side = 0; side < 2; ++side) {
      const Page& page = *sheet.pages[side];
      text += fmt::format("<article><h2>{}: {}</h2>{}{}{}</article>\n", escaped(sheet.names[side]),
                          escaped(page.title), verdict_of(page), sections_of(page),
                          basis_of(page, options, fmt::format("basis{}", side)));
    }
    text += "</div>";
  }
  return text + fmt::format("<script>{}</script></body></html>\n", page_script);
}

}  // namespace ninefold::output
