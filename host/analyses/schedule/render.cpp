#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/analyses/schedule/analysis.hpp"
#include "host/analyses/schedule/caveats.hpp"
#include "host/analyses/schedule/csv.hpp"
#include "host/analyses/schedule/wording.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::schedule {
using namespace output;
namespace {

/// The headline and the figures name the single points.
void add_caveats(PlainText& text, const Model& model, const std::vector<const ScheduleResult*>& results,
                 bool of_iteration) {
  const bool tables =
      std::ranges::any_of(results, [](const ScheduleResult* one) { return one->figures.table.has_value(); });
  std::string all = of_iteration ? iteration_note(tables) : "";
  for (const std::string& caveat : caveats_on(model, results, false))
    all.append(" ").append(sentence(caveat));
  text.say(all);
}

Table transfer_table(const Model& model, const Schedule& schedule) {
  Table table{"data of", "for", "from", "to", "over", time_title(model, "start"), "end"};
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    for (const Hop& hop : transfer.hops)
      table.add({model.tasks[edge.from].name, model.tasks[edge.to].name,
                 model.processors[transfer.source].name, model.processors[transfer.target].name,
                 model.links[hop.link].name, hop.start, hop.end});
  }
  return table;
}

std::string schedule_text(const Model& model, const ScheduleResult& result, OutputFormat format) {
  PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (result.schedule.replicas.empty()) return text.text();
  const bool of_iteration = text.full() || needs_iteration_figures(result);
  Facts facts = facts_of(model, result, of_iteration, text.full());
  if (text.full()) facts.emplace_back("method", schedule_method_names[result.method]);
  text.facts(facts);
  add_caveats(text, model, {&result}, of_iteration);
  if (result.figures.table) text.table("", chain_table(model, *result.figures.table));
  text.table("", task_table(model, result.schedule));
  if (text.full()) text.table("", transfer_table(model, result.schedule));
  if (result.figures.table) {
    text.say("--csv gives the whole table, by processor and by link.");
  } else if (!text.full() && !result.schedule.transfers.empty()) {
    text.say(fmt::format("--full also lists the {}.", counted(result.schedule.transfers.size(), "transfer")));
  }
  return text.text();
}

std::string curve_text(const Model& model, const ParetoResult& result, OutputFormat format) {
  PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (result.runs.empty()) return text.text();
  const bool typed = result.runs.size() <= most_typed_goals;
  std::vector<std::size_t> runs(result.runs.size());
  std::iota(runs.begin(), runs.end(), 0);
  const std::size_t designs = text.full() ? runs.size() : (runs = distinct_runs(result, typed)).size();
  if (!text.full() && !typed) {
    const auto last =
        std::ranges::find_if(runs, [&](std::size_t i) { return is_beyond_need(model, result.runs[i]); });
    if (runs.end() - last > 2) runs.erase(last + 1, runs.end());
  }
  if (runs.empty()) return text.text();
  text.table("", run_table(model, result, runs, typed || text.full(), text.full()), 30);
  if (runs.size() < designs) {
    text.note(fmt::format("--full also shows {} with figures that are lower still.",
                          counted(designs - runs.size(), "design")));
  } else if (designs < result.runs.size()) {
    text.note("Each design stands once; --full has a row for each goal.");
  }
  add_caveats(text, model, runs_of(result),
              text.full() || result.runs.front().goal_kind != GoalKind::failure_per_hour);
  return text.text();
}

std::string check_text(const Model& model, const ScheduleCheck& checked, OutputFormat format) {
  PlainText text = open_with(checked, format, checked.ignored);
  if (!checked.figures) return text.text();
  Facts facts = facts_of(
      model, {.figures = *checked.figures, .estimate_interval = checked.bounds, .faults = checked.faults},
      true, text.full());
  if (checked.goal_status && (checked.valid() || checked.goal_status == GoalStatus::missed))
    facts.emplace_back("the goal is", goal_status_names[*checked.goal_status]);
  text.facts(facts);
  text.say(checked.bounds ? sentence(std::string(intractable_note))
                          : iteration_note(checked.figures->table.has_value()));
  if (checked.figures->table) text.table("", chain_table(model, *checked.figures->table));
  return text.text();
}

std::string check_text(const Model& model, const ParetoCheck& checked, OutputFormat format) {
  PlainText text = open_with(checked, format, checked.ignored);
  const RateUnit unit(model);
  Table table{"run", time_title(model, "makespan"), unit.title("rate per busy time"), "failure probability",
              "mean replicas"};
  const ScheduleFigures* last = nullptr;
  for (std::size_t i = 0; i < checked.runs.size(); ++i) {
    const std::optional<ScheduleFigures>& figures = checked.runs[i].figures;
    if (!figures) continue;
    if (text.full() || last == nullptr || last->makespan != figures->makespan ||
        last->failure_probability != figures->failure_probability)
      table.add({i + 1, figures->makespan, unit(figures->failure_rate), figures->failure_probability,
                 figures->mean_replicas});
    last = &*figures;
  }
  text.table("", table);
  return text.text();
}

}  // namespace
}  // namespace analyses::schedule

using namespace analyses::schedule;

std::string render(const Model& model, const ScheduleResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, schedule_fields);
  return format == OutputFormat::csv ? schedule_csv(model, result.schedule)
                                     : schedule_text(model, result, format);
}

std::string render(const Model& model, const ParetoResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, pareto_fields);
  return format == OutputFormat::csv ? curve_csv(model, result) : curve_text(model, result, format);
}

std::string render(const Model& model, const ScheduleCheck& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, schedule_check_fields);
  return format == OutputFormat::csv ? checks_csv({result}) : check_text(model, result, format);
}

std::string render(const Model& model, const ParetoCheck& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, pareto_check_fields);
  return format == OutputFormat::csv ? checks_csv(result.runs) : check_text(model, result, format);
}

}  // namespace ninefold
