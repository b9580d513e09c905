#include <cmath>

#include "host/analyses/saved.hpp"
#include "host/core/spellings.hpp"

namespace ninefold {

namespace analyses::availability {
using namespace formats;
namespace {

/// The figure at the top stands for the result's policy, unless the table by policy differs from it;
/// a wrong one at the top must reach the checker, since that is the one that people read.
OutputAvailability saved_output(const ResultFile& file, const Node& node, Policy policy) {
  const KnownKeys fields(node, {"availability", "unavailability", "by_policy", "causes"});
  OutputAvailability output{node.here([&] { return file.tasks().at(node.key()); }), {{NAN, NAN, NAN}}};
  if (const auto table = fields.stated("by_policy")) {
    for (const Node& entry : table->entries()) {
      output.unavailability[entry.here([&] { return policy_names.parse(entry.key()); })] = stated_complement(
          KnownKeys(entry, {"availability", "unavailability"}), "unavailability", "availability");
    }
  }
  const Probability main = stated_complement(fields, "unavailability", "availability");
  if (!std::isnan(main.value())) output.unavailability[policy] = main;
  for (const Node& item : fields.items("causes")) {
    const KnownKeys cause(item, {"task", "unavailability"});
    output.causes.push_back(
        {file.task(cause.required("task")), cause.required("unavailability").number(Range::probability)});
  }
  return output;
}

std::vector<Window> saved_windows(const ResultFile& file, const std::vector<Node>& nodes) {
  std::vector<Window> windows;
  for (const Node& node : nodes) {
    const KnownKeys fields(node, {"task", "processor", "start", "end"});
    windows.push_back({file.task(fields.required("task")), file.processor(fields.required("processor")),
                       fields.required("start").number(Range::non_negative),
                       fields.required("end").number(Range::non_negative), node.line()});
  }
  return windows;
}

}  // namespace

AvailabilityResult read_availability(const ResultFile& file) {
  file.require_kind("availability");
  const KnownKeys fields(file.root(),
                         {"format", "kind", "time_unit", "policy", "feasible", "hyperperiod", "best_reached",
                          "limiting_task", "reason", "mode_switch_probability", "mode_switch_by_policy",
                          "tasks_without_probability", "outputs", "tables_built", "tables", "$schema"});
  AvailabilityResult result{.feasible = stated_flag(fields, "feasible", true),
                            .hyperperiod = stated_figure(fields, "hyperperiod"),
                            .mode_switch_probability = {{NAN, NAN, NAN}},
                            .tables_built = stated_flag(fields, "tables_built", false),
                            .shortfall = stated_shortfall(file, fields)};
  if (const auto node = fields.stated("policy")) result.policy = node->choice(policy_names);
  if (const auto node = fields.stated("tasks_without_probability"))
    result.tasks_without_probability = node->integer(0, 1'000'000);
  if (const auto node = fields.stated("mode_switch_by_policy")) {
    const KnownKeys by_policy(*node, policy_names.spellings);
    for (std::size_t i = 0; i < 3; ++i)
      result.mode_switch_probability.values[i] = stated_figure(by_policy, policy_names.spellings[i]);
  }
  if (const auto node = fields.stated("mode_switch_probability"))
    result.mode_switch_probability[result.policy] = node->number(Range::probability);
  if (const auto node = fields.stated("outputs")) {
    for (const Node& entry : node->entries())
      result.outputs.push_back(saved_output(file, entry, result.policy));
  }
  const KnownKeys tables(fields.required("tables"), {"LO", "HI"});
  result.tables = {saved_windows(file, tables.items("LO")), saved_windows(file, tables.items("HI"))};
  return result;
}

}  // namespace analyses::availability

using namespace analyses::availability;

AvailabilityResult read_availability(const std::filesystem::path& path, const Model& model) {
  return analyses::availability::read_availability(formats::ResultFile(path, model));
}

}  // namespace ninefold
