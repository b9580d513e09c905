#include "host/formats/read_task.hpp"

#include <algorithm>
#include <array>

#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"

namespace ninefold::formats {
namespace {

/// Each class is written like `S3`, or as the bare number.
Asil hazard_class(const KnownKeys& fields) {
  const auto level = [&](std::string_view key, int most) {
    return fields.required(key).parsed([&](std::string_view text) {
      text = trim(text);
      return static_cast<int>(parse_integer(
          text.substr(equal_ignoring_case(text.substr(0, 1), key.substr(0, 1)) ? 1 : 0), 0, most));
    });
  };
  return asil_of(level("severity", 3), level("exposure", 4), level("controllability", 3));
}

void read_asil_keys(const KnownKeys& fields, const TaskScope& scope, Task& task) {
  const std::optional<Node> stated = fields.optional("asil");
  if (stated)
    task.asil = stated->is_map()
                    ? hazard_class(KnownKeys(*stated, {"severity", "exposure", "controllability"}))
                    : stated->choice(asil_names);
  if (fields.optional("severity") || fields.optional("exposure") || fields.optional("controllability")) {
    const Asil derived = hazard_class(fields);
    if (stated && derived != task.asil)
      stated->fail("severity, exposure and controllability give ASIL " + std::string(asil_names[derived]) +
                   " instead");
    task.asil = derived;
  }
  const std::optional<Node> levels = fields.optional("levels");
  if (!levels) return;
  for (const Node& entry : levels->entries()) {
    const KnownKeys level(entry, {"cost", "wcet"});
    task.levels.push_back({entry.here([&] { return asil_names.parse(entry.key()); }),
                           level.required("cost").number(Range::non_negative),
                           read_timing(level.required("wcet"), scope.processors, scope.time_unit)});
  }
}

void read_fpga_keys(const KnownKeys& fields, const TaskScope& scope, Task& task) {
  if (const auto value = fields.optional("clbs")) task.clbs = value->integer(1, limits::count);
  if (const auto value = fields.optional("sensitive")) task.sensitive = value->number(Range::probability);
  if (const auto value = fields.optional("config_delay")) task.config_delay = value->time(scope.time_unit);
  if (const auto value = fields.optional("config_bits"))
    task.config_bits = value->number(Range::non_negative);
}

void read_availability_keys(const KnownKeys& fields, const TaskScope& scope, Task& task) {
  if (const auto value = fields.optional("criticality")) task.criticality = value->choice(criticality_names);
  if (const auto value = fields.optional("wcet_hi")) task.wcet_hi = value->time(scope.time_unit);
  if (const auto value = fields.optional("overrun_probability"))
    task.overrun_probability = value->number(Range::probability);
  if (const auto value = fields.optional("output")) task.output = value->flag();
  if (const auto value = fields.optional("voter")) task.voter = value->flag();
  if (const auto value = fields.optional("replicas"))
    task.voted_replicas = static_cast<int>(value->integer(1, limits::replicas));
  if (const auto value = fields.optional("firm")) {
    const KnownKeys firm(*value, {"m", "k"});
    task.firm = {firm.required("m").integer(0, limits::count), firm.required("k").integer(1, limits::count)};
  }
}

FaultTolerance fault_tolerance(const Node& node, const TaskScope& scope) {
  if (!node.is_map()) return {node.choice(tolerance_names)};
  const KnownKeys fields(node,
                         {"kind", "count", "checkpoints", "overhead", "wcet", "coverage", "voter_failure"});
  FaultTolerance result{fields.required("kind").choice(tolerance_names)};
  if (const auto value = fields.optional("count"))
    result.count = static_cast<int>(value->integer(0, limits::recoveries));
  if (const auto value = fields.optional("checkpoints"))
    result.checkpoints = static_cast<int>(value->integer(1, limits::count));
  if (const auto value = fields.optional("overhead")) result.overhead = value->time(scope.time_unit);
  if (const auto value = fields.optional("wcet")) result.wcet = value->time(scope.time_unit);
  if (const auto value = fields.optional("coverage")) result.coverage = value->number(Range::probability);
  if (const auto value = fields.optional("voter_failure"))
    result.voter_failure = value->number(Range::probability);
  return result;
}

/// A probability within an hour; `/h` may follow it.
Probability hourly(const Node& node) {
  return node.parsed([](std::string_view text) {
    return require(parse_rate(text, TimeUnit::h).value(), Range::probability);
  });
}

void read_requirement(const KnownKeys& fields, Task& task) {
  if (const auto value = fields.optional("max_failure_per_hour")) task.max_failure_per_hour = hourly(*value);
  const std::optional<Node> dal = fields.optional("dal");
  if (!dal) return;
  if (task.max_failure_per_hour) dal->fail("dal and max_failure_per_hour say the same thing; give one");
  const int level = dal->choice(names_of<int>("A", "B", "C", "D", "E"));
  if (level < 4) task.max_failure_per_hour = std::array{1e-9, 1e-7, 1e-5, 1e-3}.at(level);
}

void read_periodic_keys(const KnownKeys& fields, const TaskScope& scope, Task& task) {
  if (const auto value = fields.optional("period")) task.period = value->time(scope.time_unit);
  if (const auto value = fields.optional("deadline")) task.deadline = value->time(scope.time_unit);
  if (const auto value = fields.optional("offset")) task.offset = value->time(scope.time_unit);
  if (const auto value = fields.optional("jitter")) task.jitter = value->time(scope.time_unit);
  if (const auto value = fields.optional("priority"))
    task.priority = value->integer(-limits::count, limits::count);
  if (const auto value = fields.optional("processor")) task.processor = value->index_in(scope.processors);
  if (const auto value = fields.optional("fault_tolerance"))
    task.fault_tolerance = fault_tolerance(*value, scope);
  if (const auto value = fields.optional("failure_per_hour")) task.failure_per_hour = hourly(*value);
  read_requirement(fields, task);
  const std::optional<Node> uses = fields.optional("uses");
  if (!uses) return;
  for (const Node& entry : uses->entries()) {
    const KnownKeys use(entry, {"active", "inactive"});
    const std::optional<Node> inactive = use.optional("inactive");
    task.uses.push_back({entry.here([&] { return scope.resources.at(entry.key()); }),
                         use.required("active").number(Range::probability),
                         inactive ? inactive->number(Range::probability) : 0});
  }
}

}  // namespace

std::span<const std::string_view> task_keys() {
  static constexpr auto keys = std::to_array<std::string_view>({"name",
                                                                "wcet",
                                                                "asil",
                                                                "severity",
                                                                "exposure",
                                                                "controllability",
                                                                "levels",
                                                                "clbs",
                                                                "sensitive",
                                                                "config_delay",
                                                                "config_bits",
                                                                "criticality",
                                                                "wcet_hi",
                                                                "overrun_probability",
                                                                "firm",
                                                                "output",
                                                                "replicas",
                                                                "voter",
                                                                "period",
                                                                "deadline",
                                                                "offset",
                                                                "jitter",
                                                                "priority",
                                                                "processor",
                                                                "uses",
                                                                "failure_per_hour",
                                                                "max_failure_per_hour",
                                                                "dal",
                                                                "fault_tolerance"});
  return keys;
}

Timing read_timing(const Node& node, const NameIndex& places, std::optional<TimeUnit> unit) {
  if (!node.is_map()) return node.time(unit);
  std::vector<Timing::Entry> entries;
  for (const Node& entry : node.entries())
    entries.push_back({entry.here([&] { return places.at(entry.key()); }), entry.time(unit)});
  if (entries.empty()) node.fail("the map is empty; give a time for at least one place");
  return Timing(std::move(entries));
}

Task read_task(const Node& node, const TaskScope& scope) {
  const KnownKeys fields(node, task_keys());
  Task task{.name = std::string(fields.required("name").text()), .line = node.line()};
  if (const auto value = fields.optional("wcet"))
    task.wcet = read_timing(*value, scope.processors, scope.time_unit);
  read_asil_keys(fields, scope, task);
  read_fpga_keys(fields, scope, task);
  read_availability_keys(fields, scope, task);
  read_periodic_keys(fields, scope, task);
  return task;
}

}  // namespace ninefold::formats
