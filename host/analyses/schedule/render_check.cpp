#include "host/analyses/result_text.hpp"
#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/render.hpp"
#include "host/analyses/schedule/render_table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace output;
namespace {

std::string runs_csv(const Model& model, const std::vector<ScheduleCheck>& runs) {
  Table table(with_figure_titles({"run", "valid", "violations"}, model, true));
  for (std::size_t i = 0; i < runs.size(); ++i) {
    table.add(with_figures({i + 1, runs[i].valid(), runs[i].violations.size()}, runs[i].figures));
  }
  return table.csv();
}

}  // namespace
}  // namespace analyses::schedule

using namespace analyses;
using namespace analyses::schedule;

std::string render(const Model& model, const ScheduleCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return runs_csv(model, {result});
  if (format == OutputFormat::table) {
    Table table;
    if (result.figures) add_figures(table, model, *result.figures, result.faults);
    if (result.bounds)
      table.add({"failure probability", rounded(result.bounds->low.value()) + " to " +
                                            rounded(result.bounds->high.value()) + ", proven"});
    if (result.goal_status) table.add({"goal status", goal_status_names[*result.goal_status]});
    if (result.bounds) table.add({"note", intractable_note});
    return analyses::ignored_note(result.ignored) + verdict_text(result.violations) + table.aligned() +
           (result.figures && result.figures->table ? aligned(chain_rows(model, *result.figures->table))
                                                    : "");
  }
  return json_of(model, result, schedule_check_fields);
}

std::string render(const Model& model, const ParetoCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return runs_csv(model, result.runs);
  if (format == OutputFormat::table) {
    Table table(with_figure_titles({"run"}, model, false));
    for (std::size_t i = 0; i < result.runs.size(); ++i)
      table.add(with_figures({i + 1}, result.runs[i].figures));
    return analyses::ignored_note(result.ignored) + verdict_text(result.violations) + table.aligned();
  }
  return json_of(model, result, pareto_check_fields);
}

}  // namespace ninefold
