#include <fmt/format.h>

#include <algorithm>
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

std::optional<std::size_t> time_column(const Block& block) {
  return column(block, {"task_time", "exec_time", "execution_time", "time"});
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
  explicit TgffReader(const Source& source) : source_(source), blocks_(tgff::parse_blocks(source)) {
    model_.source = source.name;
    std::set<std::string_view> names;
    bool names_repeat = false;
    for (const Block& block : blocks_) {
      if (block.tasks.empty() && block.arcs.empty()) read_table(block);
      std::set<std::string_view> own;
      for (const tgff::TaskLine& task : block.tasks) own.insert(task.name);
      names.merge(own);
      names_repeat = names_repeat || !own.empty();
    }
    for (const Block& block : blocks_) read_graph(block, names_repeat);
    if (model_.tasks.empty()) source.fail(0, "no block has a TASK line, so there is no graph");
    connect(model_, Topology::complete, std::nullopt);
  }

  Model take() { return std::move(model_); }

 private:
  void read_table(const Block& block) {
    if (labelled(block, {"commun_quant"})) {
      const std::size_t last = block.columns.empty() ? 1 : block.columns.size() - 1;
      set_arc_table(block, column(block, {"quantity", "size", "data"}).value_or(last), true);
    } else if (const auto time = time_column(block);
               time && labelled(block, {"commun", "link", "bus", "trans"})) {
      set_arc_table(block, *time, false);
    } else if (time) {
      if (model_.processors.size() == limits::processors)
        source_.fail(block.line, limits::exceeded(limits::processors, "processors"));
      model_.processors.push_back(
          {.name = std::string(block.label) + std::string(block.id), .line = block.line});
      wcets_.push_back(type_table(source_, block, *time));
    } else if (labelled(block, {"proc", "core", "pe"}) && !block.rows.empty()) {
      source_.fail(
          block.line,
          title(block) +
              " has no column of times; a comment must name the columns, like '# type version exec_time'");
    }
  }

  /// Data volumes go before times.
  void set_arc_table(const Block& block, std::size_t value_column, bool volumes) {
    if (arc_block_ != nullptr) {
      const bool replace = volumes && !arc_volumes_;
      source_.warn(block.line, fmt::format("both {} and {} describe the arcs; {} is used", title(*arc_block_),
                                           title(block), title(replace ? block : *arc_block_)));
      if (!replace) return;
    }
    arc_block_ = &block;
    arc_volumes_ = volumes;
    arc_values_ = type_table(source_, block, value_column);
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
  std::vector<Block> blocks_;
  Model model_;
  std::vector<TypeTable> wcets_;
  const Block* arc_block_ = nullptr;
  bool arc_volumes_ = false;
  TypeTable arc_values_;
};

}  // namespace

Model read_tgff(const Source& source) { return TgffReader(source).take(); }

}  // namespace ninefold::formats
