#include "host/formats/graphs/tgff_blocks.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/model/place.hpp"

namespace ninefold::formats::tgff {
namespace {

using Words = std::vector<std::string_view>;

std::int64_t type_number(std::string_view word) {
  return parse_integer(word, 0, std::numeric_limits<int>::max());
}

class BlockParser {
 public:
  std::vector<Block> blocks;
  bool open = false;

  void take(std::string_view text, int line) {
    const std::size_t hash = text.find('#');
    std::string_view code = trim(text.substr(0, hash));
    if (code.empty()) return comment(words(text.substr(std::min(text.find_first_not_of('#'), text.size()))));
    if (code.starts_with('@') || (code.starts_with('{') && !open)) code = directive(code, line);
    const bool closes = code.ends_with('}');
    if (closes) code.remove_suffix(1);
    const Words fields = words(code);
    if (!open && (closes || !fields.empty())) throw InputError(quote(text) + " stands outside any @ block");
    if (!fields.empty()) content(fields, line);
    if (closes) open = false;
  }

 private:
  /// Gives what follows the opening brace. That may stand on the next line, or never come.
  std::string_view directive(std::string_view code, int line) {
    if (open)
      throw InputError("a block starts here, but the one from line " + std::to_string(blocks.back().line) +
                       " has no closing brace");
    const std::size_t brace = code.find('{');
    if (brace != 0) {
      const Words head = words(code.substr(1, brace - 1));
      if (head.empty()) throw InputError("a name must follow the @");
      blocks.push_back({head[0], head.size() > 1 ? head[1] : "", line});
    }
    open = brace != std::string_view::npos && !blocks.empty();
    return brace == std::string_view::npos ? "" : code.substr(blocks.empty() ? 0 : brace + 1);
  }

  void comment(const Words& fields) {
    if (!open || fields.size() < 2 || !equal_ignoring_case(fields[0], "type")) return;
    if (!blocks.back().columns.empty()) {
      // Once the columns are known, a comment describes a row, unless it heads a second table.
      const auto is_column = [](std::string_view word) {
        return word.ends_with("_time") || word == "quantity";
      };
      if (blocks.back().rows.empty() || std::none_of(fields.begin(), fields.end(), is_column)) return;
      blocks.push_back({blocks.back().label, blocks.back().id, blocks.back().line});
    }
    Block& block = blocks.back();
    block.rows.clear();
    for (const std::string_view name : fields) block.columns.push_back(lower(name));
  }

  void content(const Words& fields, int line) {
    Block& block = blocks.back();
    const auto is = [&](std::size_t i, std::string_view keyword) {
      return i < fields.size() && equal_ignoring_case(fields[i], keyword);
    };
    if (is(0, "TASK")) {
      if (!is(2, "TYPE") || fields.size() < 4) throw InputError("expected TASK name TYPE number");
      limits::enforce(++tasks_, limits::tasks, "tasks");
      block.tasks.push_back({fields[1], type_number(fields[3]), line});
    } else if (is(0, "ARC")) {
      if (!is(2, "FROM") || !is(4, "TO") || !is(6, "TYPE") || fields.size() < 8) {
        throw InputError("expected ARC name FROM task TO task TYPE number");
      }
      limits::enforce(++arcs_, limits::edges, "edges");
      block.arcs.push_back({fields[3], fields[5], type_number(fields[7]), line});
    } else if (starts_like_number(fields[0])) {
      block.rows.push_back({fields, line});
    } else if (is(0, "PERIOD")) {
      block.has_period = true;
    } else if (is(0, "HARD_DEADLINE")) {
      block.has_deadline = true;
    } else if (!is(0, "APERIODIC") && !is(0, "SOFT_DEADLINE")) {
      constexpr std::array<std::string_view, 6> known{"TASK",      "ARC",           "PERIOD",
                                                      "APERIODIC", "HARD_DEADLINE", "SOFT_DEADLINE"};
      throw InputError("unknown keyword " + quote(fields[0]) + suggestion(fields[0], known));
    }
  }

  std::size_t tasks_ = 0;
  std::size_t arcs_ = 0;
};

}  // namespace

std::vector<Block> parse_blocks(const Source& source) {
  BlockParser parser;
  for (Lines lines(source.text); lines.next();) {
    in_context([&] { return place(source.name, lines.number()); },
               [&] { parser.take(lines.text(), lines.number()); });
  }
  if (parser.open)
    source.fail(parser.blocks.back().line, "this block has no closing brace; is the file cut short?");
  return std::move(parser.blocks);
}

}  // namespace ninefold::formats::tgff
