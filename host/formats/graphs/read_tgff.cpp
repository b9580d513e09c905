#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <set>
#include <unordered_map>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/graphs/tgff_blocks.hpp"
#include "host/formats/readers.hpp"

namespace ninefold::formats {
namespace {

using tgff::Block;

/// A table's value by type; absent where it is marked not valid.
using TypeTable = std::map<std::int64_t, std::optional<double>>;

std::optional<std::size_t> column(const Block& block, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::find(block.columns.begin(), block.columns.end(), name);
    if (found != block.columns.end()) return found - block.columns.begin();
  }
  return std::nullopt;
}

/// The column that fits the key best. A loose name counts only where `loosely` says so, or if it is `time`.
std::optional<std::size_t> column_of(const Block& block, std::string_view list, std::string_view key,
                                     ColumnFlags* flags, bool loosely = false) {
  const std::array keys{key};
  std::optional<std::size_t> best;
  int best_rank = 0;
  for (std::size_t i = 1; i < std::min<std::size_t>(block.columns.size(), 256); ++i) {
    const std::string& name = block.columns[i];
    const Column found = column_named(name, {name}, {list, keys}, flags);
    const bool plain_time = among(name, "time task_time");
    const bool fits =
        found.flagged || loosely || (plain_time ? key == "wcet" : found.meaning.fit != Fit::loose);
    const int rank = name == "task_time" && !found.flagged ? 0 : found.meaning.rank;
    if (!found.is(key) || !fits || (best && rank >= best_rank)) continue;
    best = i;
    best_rank = rank;
  }
  return best;
}

bool labelled(const Block& block, std::initializer_list<std::string_view> prefixes) {
  const std::string label = lower(block.label);
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [&](std::string_view prefix) { return label.starts_with(prefix); });
}

std::string title(const Block& block) { return printable(fmt::format("@{} {}", block.label, block.id)); }

TypeTable type_table(const Source& source, const Block& block, std::size_t value_column) {
  const std::optional<std::size_t> valid = column(block, {"valid"});
  const std::size_t width = block.columns.empty() ? 2 : block.columns.size();
  TypeTable table;
  bool versions = false;
  for (const tgff::Row& row : block.rows) {
    in_context([&] { return place(source.name, row.line, title(block)); },
               [&] {
                 if (row.cells.size() != width) {
                   throw InputError(fmt::format("the row has {} values, but the table has {} columns",
                                                row.cells.size(), width));
                 }
                 const bool usable = !valid || parse_integer(row.cells[*valid], 0, 1) == 1;
                 const auto value =
                     usable ? std::optional(parse_number(row.cells[value_column], Range::non_negative))
                            : std::nullopt;
                 const auto [entry, fresh] =
                     table.emplace(parse_integer(row.cells[0], 0, std::numeric_limits<int>::max()), value);
                 if (fresh) return;
                 if (!column(block, {"version"}))
                   throw InputError(fmt::format("type {} stands twice", entry->first));
                 entry->second = std::max(entry->second, value);
                 versions = true;
               });
  }
  if (versions)
    source.warn(block.line, title(block) + " has several rows for a type; the longest time is taken");
  return table;
}

class TgffReader {
 public:
  TgffReader(const Source& source, const Given& given)
      : source_(source), flags_(given.columns), blocks_(tgff::parse_blocks(source)) {
    model_.source = source.name;
    std::set<std::string_view> names;
    bool names_repeat = false;
    for (const Block& block : blocks_) {
      std::set<std::string_view> own;
      for (const tgff::TaskLine& task : block.tasks) {
        own.insert(task.name);
        task_types_.insert(task.type);
      }
      for (const tgff::ArcLine& arc : block.arcs) arc_types_.insert(arc.type);
      names.merge(own);
      names_repeat = names_repeat || !own.empty();
      has_versions_ = has_versions_ || (column(block, {"version"}) && !is_of_arcs(block));
      if (block.has_period) note("PERIOD", "");
      if (block.has_deadline) note("HARD_DEADLINE", "");
    }
    for (const Block& block : blocks_) {
      if (block.tasks.empty() && block.arcs.empty()) read_table(block);
    }
    share_lone_table();
    for (const Block& block : blocks_) read_graph(block, names_repeat);
    if (model_.tasks.empty()) source.fail(0, "no block has a TASK line, so there is no graph");
    connect(model_, Topology::complete, std::nullopt);
    if (!taken_.empty()) source.warn(0, "read " + taken_ + "; --column KEY=NAME overrides that");
  }

  Model take() { return std::move(model_); }

 private:
  static bool is_of_arcs(const Block& block) {
    return labelled(block, {"commun", "link", "bus", "trans"}) ||
           (labelled(block, {"comm", "arc", "edge"}) && !column(block, {"version"}));
  }

  static bool is_of_processor(const Block& block) { return labelled(block, {"proc", "core", "pe", "cpu"}); }

  static bool covers(const Block& block, const std::set<std::int64_t>& types) {
    std::set<std::string_view> rows;
    for (const tgff::Row& row : block.rows) rows.insert(row.cells[0]);
    return !types.empty() && std::all_of(types.begin(), types.end(), [&](std::int64_t type) {
      return rows.contains(std::to_string(type));
    });
  }

  /// An empty key says that it is not read.
  void note(const std::string& written, const std::string& key) {
    if (key.ends_with("." + written) || !noted_.emplace(written, key).second) return;
    model_.source_keys.push_back({written, key});
    if (!key.empty()) taken_ += (taken_.empty() ? "" : ", ") + quote(written) + " as " + key;
  }

  void read_table(const Block& block) {
    if (labelled(block, {"commun_quant"})) {
      const std::size_t last = block.columns.empty() ? 1 : block.columns.size() - 1;
      return set_arc_table(block, column_of(block, "edges", "data", flags_, true).value_or(last), true);
    }
    const auto wcet = column_of(block, "tasks", "wcet", flags_);
    const auto time = column_of(block, "edges", "time", flags_);
    const auto data = column_of(block, "edges", "data", flags_, is_of_arcs(block));
    if (is_of_arcs(block) && !(wcet && time && wcet != time)) {
      if (time || wcet) return set_arc_table(block, time ? *time : wcet.value_or(0), false);
      if (data) return set_arc_table(block, *data, true);
      if (!block.columns.empty()) note(title(block), "");
      return;
    }
    // TGFF gives the tables of tasks a column of versions, and those of arcs none, whatever their labels.
    if (wcet && !time && has_versions_ && !column(block, {"version"}) && covers(block, arc_types_)) {
      source_.warn(block.line, title(block) +
                                   " has no column of versions, unlike other tables, so it is read as the "
                                   "arcs' times, not as a processor");
      return set_arc_table(block, *wcet, false);
    }
    if (wcet) add_processor(block, *wcet);
    if (time && time != wcet) {
      set_arc_table(block, *time, false);
    } else if (data && !column(block, {"version"}) && covers(block, arc_types_)) {
      set_arc_table(block, *data, true);
    } else if (!wcet && is_of_processor(block) && !block.rows.empty()) {
      source_.fail(block.line, title(block) +
                                   " has no column of times; a comment must name the columns, like '# type "
                                   "version exec_time', or --column wcet=NAME one of them");
    } else if (!wcet && !block.columns.empty()) {
      note(title(block), "");
    }
  }

  void add_processor(const Block& block, std::size_t value_column) {
    if (model_.processors.size() == limits::processors)
      source_.fail(block.line, limits::exceeded(limits::processors, "processors"));
    model_.processors.push_back(
        {.name = std::string(block.label) + std::string(block.id), .line = block.line});
    wcets_.push_back(type_table(source_, block, value_column));
    note(block.columns[value_column], "tasks.wcet");
    processor_block_ = &block;
  }

  /// Data volumes go before times. Of the times that several processors' tables give, the longest counts.
  void set_arc_table(const Block& block, std::size_t value_column, bool volumes) {
    if (arc_block_ != nullptr && !volumes && !arc_volumes_ && &block == processor_block_) {
      for (const auto& [type, time] : type_table(source_, block, value_column))
        arc_values_[type] = std::max(arc_values_[type], time);
      return source_.warn(block.line, title(block) + " also has times for the arcs; the longest is taken");
    }
    if (arc_block_ != nullptr) {
      const bool replace = volumes && !arc_volumes_;
      source_.warn(block.line, fmt::format("both {} and {} describe the arcs; {} is used", title(*arc_block_),
                                           title(block), title(replace ? block : *arc_block_)));
      if (!replace) return;
    }
    arc_block_ = &block;
    arc_volumes_ = volumes;
    arc_values_ = type_table(source_, block, value_column);
    if (!block.columns.empty()) note(block.columns[value_column], volumes ? "edges.data" : "edges.time");
  }

  /// Some files have only the kind of table that TGFF writes for arcs, and look up tasks in it too.
  void share_lone_table() {
    const Block* block = wcets_.empty()                                ? arc_block_
                         : wcets_.size() == 1 && arc_block_ == nullptr ? processor_block_
                                                                       : nullptr;
    if (block == nullptr || arc_volumes_ || has_versions_ || is_of_processor(*block)) return;
    const auto time = column_of(*block, "tasks", "wcet", flags_);
    if (!time || !covers(*block, task_types_) || !covers(*block, arc_types_)) return;
    source_.warn(
        block->line,
        title(*block) + " is read as the times of both tasks and arcs, since no other table has them");
    if (wcets_.empty()) return add_processor(*block, *time);
    set_arc_table(*block, *time, false);
  }

  [[nodiscard]] Timing wcet(const tgff::TaskLine& task) const {
    std::vector<Timing::Entry> entries;
    for (std::size_t p = 0; p < wcets_.size(); ++p) {
      const auto row = wcets_[p].find(task.type);
      if (row == wcets_[p].end()) {
        source_.fail(task.line, fmt::format("task {} has type {}, but the table of {} has no row for it",
                                            quote(task.name), task.type, quote(model_.processors[p].name)));
      }
      if (row->second) entries.push_back({p, *row->second});
    }
    if (entries.empty() && !wcets_.empty()) {
      source_.fail(task.line, fmt::format("task {} has type {}, which is valid on no processor",
                                          quote(task.name), task.type));
    }
    return Timing(std::move(entries));
  }

  void read_graph(const Block& block, bool prefix_names) {
    std::unordered_map<std::string_view, std::size_t> index;
    for (const tgff::TaskLine& task : block.tasks) {
      index.emplace(task.name, model_.tasks.size());
      model_.tasks.push_back(
          {.name = prefix_names ? fmt::format("{}/{}", block.id, task.name) : std::string(task.name),
           .wcet = wcet(task),
           .line = task.line});
    }
    for (const tgff::ArcLine& arc : block.arcs) {
      const auto task = [&](std::string_view name) {
        const auto found = index.find(name);
        if (found == index.end()) source_.fail(arc.line, title(block) + " has no task " + quote(name));
        return found->second;
      };
      model_.edges.push_back({.from = task(arc.from), .to = task(arc.to), .line = arc.line});
      if (arc_block_ == nullptr) continue;
      const auto row = arc_values_.find(arc.type);
      if (row == arc_values_.end() || !row->second) {
        source_.fail(arc.line, fmt::format("the arc has type {}, but {} has no valid row for it", arc.type,
                                           title(*arc_block_)));
      }
      if (arc_volumes_) {
        model_.edges.back().data = row->second;
      } else {
        model_.edges.back().time = *row->second;
      }
    }
  }

  const Source& source_;
  ColumnFlags* flags_;
  std::vector<Block> blocks_;
  Model model_;
  std::set<std::int64_t> task_types_;
  std::set<std::int64_t> arc_types_;
  bool has_versions_ = false;
  std::set<std::pair<std::string, std::string>> noted_;
  std::string taken_;
  const Block* processor_block_ = nullptr;
  std::vector<TypeTable> wcets_;
  const Block* arc_block_ = nullptr;
  bool arc_volumes_ = false;
  TypeTable arc_values_;
};

}  // namespace

Model read_tgff(const Source& source, const Given& given) { return TgffReader(source, given).take(); }

}  // namespace ninefold::formats
