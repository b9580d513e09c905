#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/formats/source.hpp"

// The syntax of TGFF: `@LABEL id { … }` blocks, which hold a graph or a table. All text refers to the Source.
namespace ninefold::formats::tgff {

struct TaskLine {
  std::string_view name;
  std::int64_t type;
  int line;
};

struct ArcLine {
  std::string_view from;
  std::string_view to;
  std::int64_t type;
  int line;
};

struct Row {
  std::vector<std::string_view> cells;
  int line;
};

struct Block {
  std::string_view label;
  std::string_view id;
  int line = 0;

  std::vector<TaskLine> tasks{};
  std::vector<ArcLine> arcs{};
  bool has_period = false;
  bool has_deadline = false;

  /// In lower case, from the comment that names the columns of `rows`. Empty if there is none; then
  /// `rows` also holds the table's attributes.
  std::vector<std::string> columns{};
  std::vector<Row> rows{};
};

std::vector<Block> parse_blocks(const Source& source);

}  // namespace ninefold::formats::tgff
