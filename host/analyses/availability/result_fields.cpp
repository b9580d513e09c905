#include "host/analyses/availability/analysis.hpp"
#include "host/model/keys.hpp"

namespace ninefold {
namespace analyses::availability {
namespace {

using enum Presence;

void share_fields(Fields& row, Probability& lost) {
  complementary_fields(row, "availability", "unavailability", lost);
}

/// A figure for the result's policy, and then one for each. Where the two differ the first is kept: a wrong
/// one there must reach the checker, since it is the one that people read.
void policy_fields(Fields& row, ByPolicy& figures, Policy policy, FunctionRef<void(Probability&)> main,
                   const Field& all, FunctionRef<void(std::string_view, Probability&)> each) {
  if (row.reading()) figures = {{NAN, NAN, NAN}};
  Probability first = figures[policy];
  main(first);
  row.group(all, [&] {
    for (std::size_t i = 0; i < figures.values.size(); ++i)
      each(policy_names.spellings[i], figures.values[i]);
  });
  if (row.reading() && !std::isnan(first.value())) figures[policy] = first;
}

void cause_fields(Fields& row, Cause& cause) {
  row(task_field, cause.task);
  row({"unavailability", types::probability, "If this task were the only one to overrun", required},
      cause.unavailability);
}

void output_fields(Fields& row, std::vector<OutputAvailability>& outputs, Policy policy) {
  row.map({"outputs", types::lines, "By task", always}, types::task, outputs, &OutputAvailability::task,
          [&](Fields& item, OutputAvailability& output) {
            policy_fields(
                item, output.unavailability, policy, [&](Probability& lost) { share_fields(item, lost); },
                {"by_policy", types::one_line, "The same under each policy"},
                [&](std::string_view name, Probability& lost) {
                  item.group({name, types::one_line, "Under this policy"}, [&] { share_fields(item, lost); });
                });
            item.list({"causes", types::one_line, "The tasks that cost it most", always}, output.causes,
                      cause_fields);
          });
}

}  // namespace

void result_fields(Fields& row, AvailabilityResult& result) {
  header_fields(row, "availability", result.ignored);
  row({"policy", types::choice(policy_names), "The one that the main figures are for", always},
      result.policy);
  row(feasible_field, result.feasible, true);
  row(complete_field, result.complete);
  row({"hyperperiod", types::stated_time, "The length of the tables", figure}, result.hyperperiod);
  shortfall_fields(row, result.shortfall);
  if (row.shows(result.feasible)) {
    const auto switch_field = [&](std::string_view name, Probability& chance) {
      row({name, types::probability, "Of a mode switch within one hyperperiod", figure}, chance);
    };
    policy_fields(
        row, result.mode_switch_probability, result.policy,
        [&](Probability& chance) { switch_field("mode_switch_probability", chance); },
        {"mode_switch_by_policy", types::one_line, "The same under each policy"}, switch_field);
  }
  row({"tasks_without_probability", types::count, "They are taken never to overrun", always},
      result.tasks_without_probability);
  output_fields(row, result.outputs, result.policy);
  row({"tables_built", types::flag, "False if the model gave them", always}, result.tables_built);
  row.group({"tables", types::lines, "Of both modes", required}, [&] {
    row.list({"LO", types::lines, "The windows of LO mode", always}, result.tables.lo, window_keys);
    row.list({"HI", types::lines, "The windows after a mode switch", always}, result.tables.hi, window_keys);
  });
}

void check_fields(Fields& row, AvailabilityCheck& checked) {
  verdict_fields(row, checked, checked.ignored);
  output_fields(row, checked.outputs, checked.policy);
}

AvailabilityResult saved_result(const formats::ResultFile& file) {
  AvailabilityResult result = file.read("availability", result_fields);
  result.ignored = ignored_keys(file.model());
  return result;
}

}  // namespace analyses::availability

AvailabilityResult read_availability(const std::filesystem::path& path, const Model& model) {
  return analyses::availability::saved_result({path, model});
}

}  // namespace ninefold
