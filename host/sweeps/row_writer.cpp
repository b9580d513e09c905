#include "host/sweeps/row_writer.hpp"

#include <utility>

#include "host/output/json_writer.hpp"
#include "host/sweeps/plain_text.hpp"

namespace ninefold::sweeps {
namespace {

using output::Cell;
using output::JsonWriter;

void write_cell(JsonWriter& json, const Cell& cell) {
  if (cell.type == Cell::Type::none) return json.value(std::nullopt);
  if (cell.type == Cell::Type::text) return json.value(cell.text);
  if (cell.type == Cell::Type::integer) return json.value(std::stoll(cell.text));
  cell.type == Cell::Type::real ? json.value(cell.real) : json.value(cell.real != 0);
}

/// Ends with the list, and gives all that was written, without a line end.
std::string finish_with(JsonWriter& json, const std::vector<std::string>& keys) {
  json.open_array(JsonWriter::Layout::one_line);
  for (const std::string& key : keys) json.value(key);
  std::string text = json.finish();
  text.pop_back();
  return text;
}

std::string json_row(const std::vector<std::string>& titles, const std::vector<Cell>& row,
                     const std::vector<std::string>& ignored) {
  JsonWriter json;
  json.open_object(JsonWriter::Layout::one_line);
  for (std::size_t i = 0; i < row.size(); ++i) write_cell(json.key(titles[i]), row[i]);
  return finish_with(json.key("ignored"), ignored);
}

}  // namespace

RowWriter::RowWriter(SweepFormat format, std::string_view name, std::vector<std::string> titles,
                     const output::Sink& write)
    : format_(format), titles_(std::move(titles)), write_(write), table_(titles_) {
  titles_.emplace_back("ignored");
  if (format == SweepFormat::csv) pending_ = output::csv_line({titles_.begin(), titles_.end()});
  if (format == SweepFormat::json)
    pending_ = "{\n  \"format\": 1,\n  \"kind\": \"sweep\",\n  \"" + std::string(name) + "\": [";
}

void RowWriter::add(std::vector<Cell> row, const std::vector<std::string>& ignored) {
  add_keys(ignored_, ignored);
  if (format_ == SweepFormat::csv) {
    std::string keys;
    for (const std::string& key : ignored) keys.append(keys.empty() ? "" : ", ").append(key);
    row.emplace_back(keys);
    pending_ += output::csv_line(row);
  } else if (format_ == SweepFormat::json_lines) {
    pending_ += json_row(titles_, row, ignored) + "\n";
  } else if (format_ == SweepFormat::json) {
    pending_ += (empty_ ? "\n    " : ",\n    ") + json_row(titles_, row, ignored);
  } else {
    table_.add(std::move(row));
  }
  empty_ = false;
  if (pending_.size() > 1 << 16) write_(std::exchange(pending_, ""));
}

void RowWriter::finish(const Gaps& gaps) {
  if (format_ == SweepFormat::json) {
    JsonWriter keys;
    JsonWriter notes;
    pending_ += "\n  ],\n  \"ignored\": " + finish_with(keys, ignored_) +
                ",\n  \"notes\": " + finish_with(notes, gaps.notes) +
                ",\n  \"complete\": " + (gaps.pending == 0 ? "true" : "false") + "\n}\n";
  }
  const bool full = format_ == SweepFormat::full_table;
  write_(full || format_ == SweepFormat::table ? plain_text(table_, gaps, ignored_, full) : pending_);
}

}  // namespace ninefold::sweeps
