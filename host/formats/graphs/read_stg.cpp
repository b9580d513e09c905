// The Standard Task Graph format: a count, then one row a task: id, weight, number of
// predecessors, and their ids.
#include <fmt/format.h>

#include <algorithm>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/readers.hpp"

namespace ninefold::formats {
namespace {

/// With the two dummy tasks.
constexpr auto largest_id = static_cast<std::int64_t>(limits::tasks) + 1;

struct Row {
  std::int64_t id;
  double weight;
  std::vector<std::int64_t> predecessors;
  int line;
};

struct StgFile {
  std::int64_t declared = -1;
  int declared_line = 0;
  std::vector<Row> rows;
};

Row parse_row(const std::vector<std::string_view>& fields, int line) {
  if (fields.size() < 3) throw InputError("a row needs an id, a weight and a number of predecessors");
  Row row{parse_integer(fields[0], 0, largest_id), parse_number(fields[1], Range::non_negative), {}, line};
  const auto count = static_cast<std::size_t>(parse_integer(fields[2], 0, largest_id));
  if (fields.size() != count + 3) {
    throw InputError(fmt::format("task {} declares {} predecessors, but its row lists {}", row.id, count,
                                 fields.size() - 3));
  }
  for (std::size_t i = 3; i < fields.size(); ++i)
    row.predecessors.push_back(parse_integer(fields[i], 0, largest_id));
  return row;
}

void take_line(StgFile& file, const std::vector<std::string_view>& fields, int line) {
  if (file.declared < 0) {
    if (fields.size() > 2) throw InputError("the first line must hold the number of tasks");
    if (parse_number(fields[0], Range::non_negative) > largest_id + 1)
      throw InputError(limits::exceeded(limits::tasks, "tasks"));
    file.declared = parse_integer(fields[0], 0, largest_id + 1);
    file.declared_line = line;
    return;
  }
  Row row = parse_row(fields, line);
  const std::int64_t expected =
      file.rows.empty() ? std::min<std::int64_t>(row.id, 1) : file.rows.back().id + 1;
  if (row.id != expected)
    throw InputError(fmt::format("task {} stands where task {} is expected", row.id, expected));
  file.rows.push_back(std::move(row));
}

/// The count may take in the dummies or not. One that fits neither way means a damaged file.
void check_count(const Source& source, const StgFile& file, bool entry_dummy, bool exit_dummy) {
  const auto rows = static_cast<std::int64_t>(file.rows.size());
  const std::int64_t real = rows - (entry_dummy ? 1 : 0) - (exit_dummy ? 1 : 0);
  const bool counts_dummies = exit_dummy && (file.declared == rows || file.declared == real + 2);
  if (file.declared == real || counts_dummies) return;
  source.fail(
      file.declared_line,
      fmt::format(
          "the first line declares {} tasks, but the file has {} and {} dummy tasks; is it cut short?",
          file.declared, real, rows - real));
}

}  // namespace

Model read_stg(const Source& source) {
  StgFile file;
  for (Lines lines(source.text); lines.next();) {
    const std::vector<std::string_view> fields = words(lines.text().substr(0, lines.text().find('#')));
    if (fields.empty()) continue;
    in_context([&] { return place(source.name, lines.number()); },
               [&] { take_line(file, fields, lines.number()); });
  }
  if (file.rows.empty()) source.fail(file.declared_line, "no task follows the number of tasks");

  const Row& first = file.rows.front();
  const Row& last = file.rows.back();
  const bool entry_dummy = first.id == 0 && first.weight == 0 && first.predecessors.empty();
  const bool exit_dummy =
      file.rows.size() > 1 && last.weight == 0 && !last.predecessors.empty() &&
      std::none_of(file.rows.begin(), file.rows.end(), [&](const Row& row) {
        return std::find(row.predecessors.begin(), row.predecessors.end(), last.id) != row.predecessors.end();
      });
  check_count(source, file, entry_dummy, exit_dummy);

  const std::int64_t first_real = entry_dummy ? 1 : first.id;
  Model model{.source = source.name};
  for (const Row& row : file.rows) {
    const bool dummy = row.id < first_real || (exit_dummy && row.id == last.id);
    for (const std::int64_t predecessor : row.predecessors) {
      if (predecessor > last.id) {
        source.fail(row.line, fmt::format("task {} names predecessor {}, but the last task is {}", row.id,
                                          predecessor, last.id));
      }
      if (dummy || predecessor < first_real) continue;
      model.edges.push_back({.from = static_cast<std::size_t>(predecessor - first_real),
                             .to = model.tasks.size(),
                             .line = row.line});
    }
    if (model.edges.size() > limits::edges) source.fail(row.line, limits::exceeded(limits::edges, "edges"));
    if (!dummy) model.tasks.push_back({.name = std::to_string(row.id), .wcet = row.weight, .line = row.line});
  }
  return model;
}

}  // namespace ninefold::formats
