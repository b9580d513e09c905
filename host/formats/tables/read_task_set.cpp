// A periodic task set, or a job set, as the CSV files of real-time tools have them. Its rows are
// rewritten under our keys, and then read as a model.
#include <algorithm>
#include <set>

#include "host/core/text.hpp"
#include "host/formats/readers.hpp"
#include "host/formats/tables/csv.hpp"
#include "host/model/keys.hpp"

namespace ninefold::formats {
namespace {

using Kind = Document::Kind;

std::span<const std::string_view> task_keys() { return declared_model().find("tasks")->members().names; }

/// Our key for a column; "" for one that we know to pass over; absent for an unknown one.
std::optional<std::string_view> key_of(std::string_view title) {
  constexpr auto aliases = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"name", "task taskname taskid id"},
       {"job", "jobid"},
       {"wcet", "c costmax executiontime exectime computationtime"},
       {"period", "t"},
       {"deadline", "d relativedeadline"},
       {"offset", "phase"},
       {"priority", "prio"},
       {"jitter", "releasejitter"},
       {"processor", "pe cpu core resource ecu"},
       {"",
        "bcet costmin bcrt wcrt let arrivalmin arrivalmax releasemin releasemax utilization utilisation"}});
  if (is_remark(title)) return "";
  for (const auto& [key, others] : aliases) {
    for (const std::string_view other : words(others)) {
      if (same_word(title, other)) return key;
    }
  }
  const auto keys = task_keys();
  const auto key =
      std::find_if(keys.begin(), keys.end(), [&](std::string_view known) { return same_word(title, known); });
  return key == keys.end() ? std::nullopt : std::optional(*key);
}

bool is_task_set_header(const std::vector<CsvColumn>& columns) {
  const auto has = [&](std::string_view key) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](const CsvColumn& column) { return key_of(column.name) == key; });
  };
  return (has("wcet") ? 1 : 0) + (has("period") ? 1 : 0) + (has("name") ? 1 : 0) >= 2;
}

class TaskSetReader {
 public:
  TaskSetReader(const Source& source, CsvTable table)
      : source_(source), table_(std::move(table)), document_(source) {
    for (const CsvColumn& column : table_.columns) keys_.push_back(key_for(column));
    // A job's deadline and priority are absolute, and mean something else than a task's.
    if (place_of("job"))
      std::replace_if(
          keys_.begin(), keys_.end(),
          [](std::string_view key) { return key == "deadline" || key == "priority"; }, "");
  }

  Model read(Given given) {
    document_.open(Kind::map, table_.header_line);
    // Titles such as "WCET (us)" give the file its unit, unless the caller has another.
    if (const auto wcet = place_of("wcet"); wcet && !table_.columns[*wcet].unit.empty() && !given.time_unit) {
      field("time_unit", table_.columns[*wcet].unit, table_.header_line);
    }
    document_.key("tasks", table_.header_line);
    document_.open(Kind::list, table_.header_line);
    for (CsvRow row; table_.next(row);) add_task(row);
    table_.finish();
    document_.close();
    document_.key("processors", table_.header_line);
    document_.open(Kind::list, table_.header_line);
    for (const auto& [name, line] : processors_) {
      document_.open(Kind::map, line);
      field("name", name, line);
      document_.close();
    }
    document_.close();
    document_.close();
    return read_native(Node(document_), given);
  }

 private:
  std::string_view key_for(const CsvColumn& column) const {
    const std::optional<std::string_view> key = key_of(column.name);
    // Other tools add columns of their own, so an unknown one is no error; but it may be a slip.
    if (!key && !column.name.empty())
      source_.warn(table_.header_line,
                   "the column " + quote(column.name) + " is ignored" + suggestion(column.name, task_keys()));
    if (!key || key->empty() || !place_of(*key)) return key.value_or("");
    if (*key == "name" && (same_word(column.name, "id") || same_word(column.name, "taskid"))) return "";
    if (*key == "name" && same_word(table_.columns[place_of("name").value()].name, "id")) return "";
    source_.fail(table_.header_line, "both " + quote(table_.columns[place_of(*key).value()].name) + " and " +
                                         quote(column.name) + " give the " + std::string(*key) +
                                         "; keep one");
  }

  [[nodiscard]] std::optional<std::size_t> place_of(std::string_view key) const {
    const auto found = std::find(keys_.begin(), keys_.end(), key);
    return found == keys_.end() ? std::nullopt : std::optional<std::size_t>(found - keys_.begin());
  }

  void field(std::string_view key, std::string_view value, int line) {
    document_.key(key, line);
    document_.scalar(Kind::scalar, value, line);
  }

  void add_task(const CsvRow& row) {
    document_.open(Kind::map, row.line);
    const std::optional<std::size_t> name = place_of("name");
    const std::optional<std::size_t> job = place_of("job");
    ++count_;
    field("name",
          (name ? row.cells[*name] : "t" + std::to_string(count_)) + (job ? "/" + row.cells[*job] : ""),
          row.line);
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const std::string& cell = row.cells[i];
      if (keys_[i].empty() || i == name || i == job || is_absent(cell) ||
          equal_ignoring_case(cell, "unknown"))
        continue;
      field(keys_[i], keys_[i] == "processor" ? cell : table_.number(row, i), row.line);
      if (keys_[i] == "processor" && known_.insert(cell).second) processors_.emplace_back(cell, row.line);
    }
    document_.close();
  }

  const Source& source_;
  CsvTable table_;
  Document document_;
  /// By column.
  std::vector<std::string_view> keys_;
  std::vector<std::pair<std::string, int>> processors_;
  std::set<std::string> known_;
  int count_ = 0;
};

}  // namespace

bool is_task_set(const Source& source) { return CsvTable::find(source, is_task_set_header).has_value(); }

Model read_task_set(const Source& source, const Given& given) {
  std::optional<CsvTable> table = CsvTable::find(source, is_task_set_header);
  if (!table) source.fail(0, "no header row was found; a task set has columns such as name, wcet and period");
  return TaskSetReader(source, std::move(*table)).read(given);
}

}  // namespace ninefold::formats
