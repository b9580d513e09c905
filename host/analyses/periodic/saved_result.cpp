#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/periodic/assessment.hpp"
#include "host/core/text.hpp"

namespace ninefold::analyses::periodic {
namespace {

using formats::Node;

constexpr const char* other_model =
    "the model does not give this; the result is of another model, or was changed";

std::optional<double> number_in(const Node& node) {
  const std::string_view text = node.text();
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

bool same_value(const Node& saved, const Node& fresh) {
  if (saved.text() == fresh.text()) return true;
  const std::optional<double> before = number_in(saved);
  const std::optional<double> now = number_in(fresh);
  return before && now && std::abs(*before - *now) <= 1e-9 * std::abs(*now);
}

/// Adds the values of `saved` that `fresh` does not have.
void add_differences(const Node& saved, const std::optional<Node>& fresh, std::vector<Node>& found) {
  if (!fresh || saved.is_map() != fresh->is_map() || saved.is_list() != fresh->is_list() ||
      saved.is_null() != fresh->is_null()) {
    found.push_back(saved);
    return;
  }
  if (saved.is_map()) {
    for (const Node& part : saved.entries()) add_differences(part, fresh->find(part.key()), found);
  } else if (saved.is_list()) {
    const std::vector<Node> parts = saved.items();
    const std::vector<Node> others = fresh->items();
    if (parts.size() != others.size()) found.push_back(saved);
    for (std::size_t i = 0; i < std::min(parts.size(), others.size()); ++i)
      add_differences(parts[i], others[i], found);
  } else if (!saved.is_null() && !same_value(saved, *fresh)) {
    found.push_back(saved);
  }
}

std::vector<Node> differences(const formats::ResultFile& file, const PeriodicResult& result) {
  const formats::ResultFile fresh("", render(file.model(), result, OutputFormat::json), file.model());
  std::vector<Node> found;
  for (const char* key : {"tasks", "schedulable", "meets_requirements", "scheduler"})
    add_differences(file.root().required(key), fresh.root().find(key), found);
  for (const char* key : {"chains", "meets_latencies", "partition"}) {
    if (const std::optional<Node> saved = file.root().find(key))
      add_differences(*saved, fresh.root().find(key), found);
  }
  return found;
}

/// Refuses an earlier version's file if it differs in what no correction has changed: the tasks, and their
/// load where that does not follow from a choice or from how the names of processors were read.
void require_same_tasks(const formats::ResultFile& file, const PeriodicResult& result) {
  const Model& model = file.model();
  const Node tasks = file.root().required("tasks");
  const std::vector<Node> saved = tasks.items();
  if (saved.size() != model.tasks.size()) tasks.fail(other_model);
  bool same_load = model.operating_points.empty();
  for (std::size_t t = 0; t < saved.size(); ++t) {
    if (const Node name = saved[t].required("task"); name.text() != model.tasks[t].name)
      name.fail(other_model);
    const ToleranceKind kind = result.tasks[t].tolerance;
    same_load = same_load && kind != ToleranceKind::nmr && kind != ToleranceKind::checkpoint;
  }
  for (const Node& slice : file.root().member_items("timeline")) {
    const std::optional<Node> name = slice.member("processor");
    same_load =
        same_load && (!name || std::any_of(model.processors.begin(), model.processors.end(),
                                           [&](const Processor& each) { return each.name == name->text(); }));
  }
  const Node load = file.root().required("fault_free_utilization");
  if (same_load && std::abs(load.number(Range::any) - result.fault_free_utilization) > 1e-4)
    load.fail(other_model);
}

std::string difference_text(const std::vector<Node>& found, const PeriodicResult& result) {
  std::vector<std::string_view> keys;
  for (const Node& node : found) {
    if (std::find(keys.begin(), keys.end(), node.key()) == keys.end()) keys.push_back(node.key());
  }
  if (!conditions_of(result).empty()) keys.emplace_back("conditions");
  if (keys.empty()) return "";
  return "This is today's verdict. The saved result is from an earlier version, and differs in " +
         list_of(keys, " and ") + ".";
}

}  // namespace

SavedResult saved_result(const formats::ResultFile& file) {
  const Node root = file.root();
  const int named = root.required("scheduler").choice(verdict_scheduler_names);
  const Scheduler scheduler = named == edf_vd ? Scheduler::edf : static_cast<Scheduler>(named);
  const bool non_preemptive = root.required("non_preemptive").flag();
  if (const auto complete = root.member("complete"); complete && !complete->flag())
    return {cut_short(scheduler, non_preemptive)};
  const Recovery recovery = root.required("recovery").choice(recovery_names);
  const bool all_played = root.required("exposure_from").text() == "schedule";
  PeriodicResult nearest;
  std::vector<Node> fewest;
  // The file does not say which of these three were asked for, and which were the outcome.
  for (int asked = 0; asked < (all_played ? 4 : 8) && (asked == 0 || !fewest.empty()); ++asked) {
    PeriodicOptions options{scheduler, non_preemptive,
                            (asked & 1) != 0 ? std::optional(recovery) : std::nullopt, (asked & 2) != 0,
                            !all_played && (asked & 4) == 0};
    options.partition = root.find("partition").has_value();
    PeriodicResult result = ninefold::periodic(file.model(), options);
    std::vector<Node> found = differences(file, result);
    if (asked > 0 && found.size() >= fewest.size()) continue;
    nearest = std::move(result);
    fewest = std::move(found);
  }
  if (root.find("conditions")) {
    if (!fewest.empty()) fewest.front().fail(other_model);
    return {std::move(nearest)};
  }
  require_same_tasks(file, nearest);
  std::string difference = difference_text(fewest, nearest);
  return {std::move(nearest), std::move(difference)};
}

}  // namespace ninefold::analyses::periodic
