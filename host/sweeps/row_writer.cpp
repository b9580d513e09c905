#include "host/sweeps/row_writer.hpp"

#include <utility>

#include "host/output/json_writer.hpp"

namespace ninefold::sweeps {
namespace {

std::string json_row(const std::vector<std::string>& titles, const std::vector<output::Cell>& row) {
  using Type = output::Cell::Type;
  output::JsonWriter json;
  json.open_object(output::JsonWriter::Layout::one_line);
  for (std::size_t i = 0; i < row.size(); ++i) {
    json.key(titles[i]);
    switch (row[i].type) {
      case Type::none:
        json.value(std::nullopt);
        break;
      case Type::text:
        json.value(row[i].text);
        break;
      case Type::real:
        json.value(row[i].real);
        break;
      case Type::integer:
        json.value(std::stoll(row[i].text));
        break;
      case Type::flag:
        json.value(row[i].real != 0);
        break;
    }
  }
  std::string text = json.finish();
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

}  // namespace

RowWriter::RowWriter(SweepFormat format, std::string_view name, std::vector<std::string> titles,
                     const output::Sink& write)
    : format_(format), titles_(std::move(titles)), write_(write), table_(titles_) {
  if (format == SweepFormat::csv) pending_ = output::csv_line({titles_.begin(), titles_.end()});
  if (format == SweepFormat::json)
    pending_ = "{\n  \"format\": 1,\n  \"kind\": \"sweep\",\n  \"" + std::string(name) + "\": [";
}

void RowWriter::add(std::vector<output::Cell> row) {
  if (format_ == SweepFormat::csv) {
    pending_ += output::csv_line(row);
  } else if (format_ == SweepFormat::json_lines) {
    pending_ += json_row(titles_, row) + "\n";
  } else if (format_ == SweepFormat::json) {
    pending_ += (empty_ ? "\n    " : ",\n    ") + json_row(titles_, row);
  } else {
    table_.add(std::move(row));
  }
  empty_ = false;
  if (pending_.size() > 1 << 16) write_(std::exchange(pending_, ""));
}

void RowWriter::finish(bool complete) {
  if (format_ == SweepFormat::json)
    pending_ += std::string("\n  ],\n  \"complete\": ") + (complete ? "true" : "false") + "\n}\n";
  write_(format_ == SweepFormat::table ? table_.aligned() : pending_);
}

}  // namespace ninefold::sweeps
