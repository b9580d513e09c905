#include "host/analyses/result_output.hpp"
#include "host/analyses/schedule/render.hpp"
#include "host/core/spellings.hpp"
#include "ninefold/write.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace output;
namespace {

constexpr std::string_view intractable =
    "the exact failure probability of this direct schedule is not tractable; `ninefold simulate` estimates "
    "it";

std::string runs_csv(const Model& model, const std::vector<ScheduleCheck>& runs) {
  Table table(with_figure_titles({"run", "valid", "violations"}, model, true));
  for (std::size_t i = 0; i < runs.size(); ++i) {
    table.add(with_figures({i + 1, runs[i].valid(), runs[i].violations.size()}, runs[i].figures));
  }
  return table.csv();
}

void write_checked(JsonWriter& json, const ScheduleCheck& checked) {
  write_figures(json, checked.figures);
  if (checked.goal_status) json.field("goal_status", goal_status_names[*checked.goal_status]);
  if (!checked.bounds) return;
  json.field("failure_probability_low", checked.bounds->low)
      .field("failure_probability_high", checked.bounds->high)
      .field("note", intractable);
}

}  // namespace
}  // namespace analyses::schedule

using namespace analyses;
using namespace analyses::schedule;

std::string render(const Model& model, const ScheduleCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return runs_csv(model, {result});
  if (format == OutputFormat::table) {
    Table table;
    if (result.figures) add_figures(table, model, *result.figures);
    if (result.bounds)
      table.add({"failure probability", rounded(result.bounds->low.value()) + " to " +
                                            rounded(result.bounds->high.value()) + ", proven"});
    if (result.goal_status) table.add({"goal status", goal_status_names[*result.goal_status]});
    if (result.bounds) table.add({"note", intractable});
    return verdict_text(result.violations) + table.aligned();
  }
  JsonWriter json("check", model);
  write_verdict(json, result.violations);
  write_checked(json, result);
  return json.finish();
}

std::string render(const Model& model, const ParetoCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return runs_csv(model, result.runs);
  if (format == OutputFormat::table) {
    Table table(with_figure_titles({"run"}, model, false));
    for (std::size_t i = 0; i < result.runs.size(); ++i)
      table.add(with_figures({i + 1}, result.runs[i].figures));
    return verdict_text(result.violations) + table.aligned();
  }
  JsonWriter json("check", model);
  write_verdict(json, result.violations);
  json.records("runs", result.runs, [&](const ScheduleCheck& run) {
    json.field("valid", run.valid());
    write_checked(json, run);
  });
  return json.finish();
}

}  // namespace ninefold
