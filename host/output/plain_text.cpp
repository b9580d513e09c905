#include "host/output/plain_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "host/core/text.hpp"
#include "host/output/wrap.hpp"

namespace ninefold::output {
namespace {

constexpr auto lead_texts = std::to_array<std::string_view>(
    {"", "Met.", "Valid.", "Fault-tolerant.", "Met, on conditions.", "Tolerant of silent faults only.",
     "Undecided.", "Not met.", "Not valid.", "Not fault-tolerant."});

Lead lead_of(std::string_view text) {
  for (std::size_t i = 1; i < lead_texts.size(); ++i) {
    if (text.starts_with(lead_texts[i])) return static_cast<Lead>(i);
  }
  return Lead::none;
}

constexpr std::size_t gap = 2;

struct Column {
  bool numeric = false;
  /// Its width if nothing is wrapped, if its title takes two lines or more, and if its texts are wrapped too.
  std::size_t whole = 0;
  std::size_t two_lines = 0;
  std::size_t unwrapped = 0;
  std::size_t least = 0;
  std::size_t width = 0;
};

using Row = std::vector<std::string>;

std::vector<Column> measure(const Table& table, const std::vector<Row>& rows) {
  constexpr std::size_t narrowest_text = 14;
  std::vector<Column> columns(table.titles.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    std::size_t title_word = 1;
    for (const std::string_view word : words(table.titles[i]))
      title_word = std::max(title_word, display_width(word));
    std::size_t cells = 0;
    for (const Row& row : rows) cells = std::max(cells, display_width(row[i]));
    Column& column = columns[i];
    column.numeric = table.is_numeric(i);
    column.width = column.whole = std::max(cells, display_width(table.titles[i]));
    column.unwrapped = std::max(cells, title_word);
    column.two_lines = column.unwrapped;
    while (lines_of(table.titles[i], column.two_lines).size() > 2) ++column.two_lines;
    column.least =
        std::min(line_width,
                 column.numeric ? column.unwrapped : std::max(title_word, std::min(cells, narrowest_text)));
  }
  return columns;
}

std::size_t total(const std::vector<Column>& columns, std::size_t Column::*width) {
  return std::accumulate(columns.begin(), columns.end(), gap * (columns.size() - 1),
                         [&](std::size_t sum, const Column& column) { return sum + column.*width; });
}

/// Wraps titles before texts, and texts before it leaves out columns.
void fit(std::vector<Column>& columns) {
  if (total(columns, &Column::whole) <= line_width) return;
  while (total(columns, &Column::least) > line_width) columns.pop_back();
  for (Column& column : columns) column.width = column.least;
  for (const auto aim : {&Column::unwrapped, &Column::two_lines}) {
    while (total(columns, &Column::width) < line_width) {
      const auto if_short = [&](const Column& one) { return one.*aim > one.width ? one.width : SIZE_MAX; };
      Column& next = *std::ranges::min_element(columns, {}, if_short);
      if (if_short(next) == SIZE_MAX) break;
      ++next.width;
    }
  }
}

/// A list breaks after its commas, if its items fit.
Row cell_lines(const std::string& text, std::size_t width) {
  if (display_width(text) <= width) return {text};
  Row lines(1);
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(", ", start), text.size() - 1) + 1;
    const std::string_view item = std::string_view(text).substr(start, end - start);
    if (display_width(item) > width) return lines_of(text, width);
    if (!lines.back().empty() && display_width(lines.back()) + 1 + display_width(item) > width)
      lines.emplace_back();
    lines.back().append(lines.back().empty() ? "" : " ").append(item);
    start = end + 1;
  }
  return lines;
}

/// The lines of titles end together, and those of cells start together.
void append_row(std::string& text, const std::vector<Column>& columns, const Row& row, bool titles) {
  std::vector<Row> cells;
  std::size_t height = 1;
  for (std::size_t i = 0; i < columns.size(); ++i)
    height = std::max(height, cells.emplace_back(cell_lines(row[i], columns[i].width)).size());
  for (Row& cell : cells) cell.insert(titles ? cell.begin() : cell.end(), height - cell.size(), "");
  for (std::size_t line = 0; line < height; ++line) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& part = cells[i][line];
      const std::size_t padding = columns[i].width - std::min(columns[i].width, display_width(part));
      text.append((i > 0 ? gap : 0) + (columns[i].numeric ? padding : 0), ' ')
          .append(part)
          .append(columns[i].numeric ? 0 : padding, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1).append("\n");
  }
}

}  // namespace

std::string_view text_of(Lead lead) { return lead_texts.at(static_cast<std::size_t>(lead)); }

bool opens_with_reservation(std::string_view text) {
  const Lead lead = lead_of(text);
  return lead >= Lead::met_on_conditions && lead < Lead::not_met;
}

std::string with_coloured_lead(std::string_view text) {
  const Lead lead = lead_of(text);
  if (lead == Lead::none) return std::string(text);
  const int colour = opens_with_reservation(text) ? 33 : lead < Lead::not_met ? 32 : 31;
  return fmt::format("\x1B[1;{}m{}\x1B[0m{}", colour, text_of(lead), text.substr(text_of(lead).size()));
}

void PlainText::begin_block(std::string_view heading) {
  if (!text_.empty()) text_ += '\n';
  note(heading);
}

void PlainText::note(std::string_view text) {
  if (!text.empty()) text_ += wrapped(printable(text));
}

void PlainText::say(std::string_view paragraph) {
  if (!trim(paragraph).empty()) begin_block(trim(paragraph));
}

void PlainText::facts(const Facts& facts) {
  if (facts.empty()) return;
  begin_block();
  std::size_t indent = 0;
  for (const auto& fact : facts)
    indent = std::max(indent, std::min(display_width(fact.first) + gap, line_width / 2));
  for (const auto& [title, value] : facts) text_ += wrapped(printable(value), printable(title) + " ", indent);
}

void PlainText::list(std::string_view heading, const std::vector<std::string>& items) {
  constexpr std::size_t most = 12;
  if (items.empty()) return;
  begin_block(heading);
  const std::size_t shown = full_ || items.size() <= most + 1 ? items.size() : most;
  for (std::size_t i = 0; i < shown; ++i) text_ += wrapped(printable(items[i]), "- ", 2);
  if (shown < items.size()) note(fmt::format("--full shows {} more.", items.size() - shown));
}

void PlainText::table(std::string_view heading, const Table& table, std::size_t most_rows) {
  if (table.rows.empty()) return;
  begin_block(heading);
  std::vector<Row> rows(full_ || table.rows.size() <= most_rows + 1 ? table.rows.size() : most_rows);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (const Cell& cell : table.rows[r]) rows[r].push_back(text_of(cell));
    rows[r].resize(table.titles.size());
  }
  std::vector<Column> columns = measure(table, rows);
  if (!full_) fit(columns);
  append_row(text_, columns, table.titles, true);
  for (const Row& row : rows) append_row(text_, columns, row, false);
  const std::size_t more_rows = table.rows.size() - rows.size();
  const std::size_t more_columns = table.titles.size() - columns.size();
  if (more_rows + more_columns == 0) return;
  note(fmt::format("--full shows {}{}{}.", more_rows > 0 ? counted(more_rows, "more row") : "",
                   more_rows > 0 && more_columns > 0 ? " and " : "",
                   more_columns > 0 ? counted(more_columns, "more column") : ""));
}

}  // namespace ninefold::output
