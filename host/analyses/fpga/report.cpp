#include <fmt/format.h>

#include <map>

#include "host/analyses/fpga/analysis.hpp"
#include "host/analyses/fpga/wording.hpp"
#include "host/analyses/report_parts.hpp"

namespace ninefold {

namespace analyses::fpga {
using namespace output;
namespace {

Point point_of(const FpgaFigures& figures) {
  return {figures.makespan.value(), figures.failure_probability.value()};
}

Drawing redundancy_front(const Model& model, const FpgaResult& result, const FpgaCheck& checked) {
  Plot plot{.x_title = time_title(model, "makespan"), .y_title = "failure probability", .log_y = true};
  if (checked.chosen) plot.series.push_back({"chosen", {point_of(*checked.chosen)}, Series::Join::none});
  for (const FpgaBaseline& baseline : result.baselines)
    plot.series.push_back({fmt::format("rule: {}", baseline_names[baseline.kind]),
                           {point_of(baseline.design.figures)},
                           Series::Join::none});
  plot.series.push_back({"the front", {}, Series::Join::steps});
  for (const FpgaFigures& figures : checked.front) plot.series.back().points.push_back(point_of(figures));
  return draw(plot);
}

Drawing area_chart(const Model& model, const std::vector<FpgaSlot>& slots) {
  std::map<double, std::int64_t> changes;
  for (const FpgaSlot& slot : slots) {
    changes[slot.config_start.value()] += slot.columns;
    changes[slot.end.value()] -= slot.columns;
  }
  Series used{"in use", {}, Series::Join::steps};
  std::int64_t columns = 0;
  for (const auto& [time, change] : changes)
    used.points.push_back({time, static_cast<double>(columns += change)});
  const auto all = static_cast<double>(model.fpga.value().columns);
  return draw(Plot{.x_title = time_title(model, "time"),
                   .y_title = "columns",
                   .series = {used, {"the device", {{0, all}, {used.points.back().x, all}}}}});
}

void add_design(Page& page, const Model& model, const FpgaResult& result) {
  Gantt gantt{time_title(model, "time"), {"configuration"}};
  std::vector<double> lane_ends;
  Ranking ranking;
  for (const FpgaSlot& slot : result.time_table) {
    const std::string& name = model.tasks[slot.task].name;
    const int replicas = result.chosen.value().replicas[slot.task];
    std::size_t lane = 0;
    while (lane < lane_ends.size() && lane_ends[lane] > slot.start.value()) ++lane;
    if (lane == lane_ends.size()) {
      lane_ends.emplace_back();
      gantt.rows.emplace_back("running");
    }
    lane_ends[lane] = slot.end.value();
    gantt.bars.push_back(
        {0, slot.config_start.value(), slot.config_end.value(), slot.task, name, " is configured"});
    gantt.bars.push_back(
        {lane + 1, slot.start.value(), slot.end.value(), slot.task, fmt::format("{} ×{}", name, replicas)});
    ranking.entries.emplace_back(name, slot.failure_probability.value());
  }
  page.add("Area over time", area_chart(model, result.time_table));
  Drawing in_time = draw(gantt);
  in_time.legend +=
      " In the top row, it is the time in which the task is loaded. ×2 means two replicas side by side.";
  page.add("The chosen design in time", std::move(in_time));
  page.add("What contributes most: the failure probability of a task", draw(ranking));
  page.add("The chosen design", slot_table(model, result));
}

}  // namespace
}  // namespace analyses::fpga

Report report(const Model& model, const FpgaResult& result, const ReportOptions& options) {
  using namespace analyses::fpga;
  Page page = page_for(
      model, "Redundancy on an FPGA", ignored_keys(model),
      {"Upsets strike configuration bits independently, at " + upset_text(model, result.upset_rate) +
           " a bit, while a task is on the device.",
       "A task fails only if all its replicas do, which takes it that a faulty replica is recognised.",
       result.prefetch ? "One task is configured at a time, and may be so before its predecessors end."
                       : "One task is configured at a time, after its predecessors end."});
  const FpgaCheck checked = check(model, result);
  if (!judge(page, checked, result.shortfall, result.complete, ""))
    return finish(std::move(page), model, options);
  if (checked.chosen && result.chosen) {
    FpgaResult verified = result;
    verified.chosen = {result.chosen->replicas, *checked.chosen};
    page.verdict.insert(0, verdict_text(headline_of(model, verified)));
    add_figures(page, facts_of(model, *checked.chosen));
  }
  page.settings = fmt::format("up to {} replicas, {} prefetch", result.max_replicas,
                              result.prefetch ? "with" : "without");
  page.figures.emplace_back("Points on the front", std::to_string(result.front.size()));
  page.add("Makespan against failure", redundancy_front(model, result, checked));
  if (!result.time_table.empty()) add_design(page, model, result);
  return finish(std::move(page), model, options);
}

}  // namespace ninefold
