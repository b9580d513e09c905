#include "host/analyses/report_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/analyses/budgets.hpp"
#include "host/core/text.hpp"
#include "host/model/parts.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/output/bus_diagram.hpp"
#include "host/output/graph_picture.hpp"
#include "host/output/model_hash.hpp"

namespace ninefold::analyses {
using namespace output;
namespace {

constexpr std::string_view platform_title = "The platform";

Table rate_table(const Model& model) {
  const auto in_fit = [&](const std::optional<Rate>& rate) {
    return rate && model.time_unit ? Cell(1e9 * convert_time(rate->value(), TimeUnit::h, *model.time_unit))
                                   : Cell(rate);
  };
  const std::string unit = model.time_unit ? " (FIT)" : "";
  Table table{"part", "transient faults" + unit, "permanent faults" + unit, "coverage"};
  for (const PlatformPart part : all_parts(model)) {
    const bool cause = part.kind == PartKind::common_cause;
    const std::optional<Rate> transient = transient_rate_of(model, part);
    const std::optional<Rate> permanent = permanent_rate_of(model, part);
    if (transient || permanent)
      table.add({part_name(model, part), cause ? Cell() : in_fit(transient), in_fit(permanent),
                 cause ? Cell() : Cell(rounded(coverage_of(model, part), 12))});
  }
  return table;
}

}  // namespace

Page page_for(const Model& model, std::string_view subject, const std::vector<IgnoredKey>& ignored,
              std::vector<std::string> assumptions) {
  return {.title = std::string(subject) + (model.name.empty() ? "" : ": " + model.name),
          .assumptions = std::move(assumptions),
          .model_hash = model_hash(model),
          .ignored = ignored};
}

bool judge(Page& page, const Verdict& checked, const std::optional<Shortfall>& shortfall, bool complete,
           const std::string& if_met) {
  page.good = checked.valid() && !shortfall;
  page.verdict = shortfall          ? verdict_text(headline_of(*shortfall, ""))
                 : !checked.valid() ? "Not valid: " + checked.violations.front().message + "."
                                    : if_met;
  if (!complete && !(shortfall && shortfall->out_of_time))
    page.verdict += " The run was cut short, so a better result may exist.";
  if (shortfall) return checked.valid();
  Table violations{"rule", "finding"};
  for (const Violation& violation : checked.violations) violations.add({violation.rule, violation.message});
  page.add("Violations", std::move(violations));
  return checked.valid();
}

std::string verdict_text(const Headline& headline) {
  return std::string(trim(fmt::format("{} {}", text_of(headline.lead), headline.findings)));
}

void add_figures(Page& page, const Facts& facts) {
  for (const auto& [title, value] : facts)
    page.figures.emplace_back(sentence(title).substr(0, title.size()), value);
}

void add_gauge(Page& page, double failures_per_hour, std::optional<double> goal, std::string_view scope) {
  Gauge gauge{failures_per_hour, {}};
  for (const FailureBudget& budget : failure_budgets) {
    if (budget.is_landmark)
      gauge.limits.push_back(
          {fmt::format("{}: {} FIT", budget.name, rounded(1e9 * budget.limit)), budget.limit});
  }
  if (goal) gauge.limits.push_back({"the goal: " + per_hour_text(*goal), *goal, true});
  page.add(fmt::format("Failures per hour{}{}, against {}", scope.empty() ? "" : " ", scope,
                       goal ? "the goal" : "the standards"),
           draw(gauge));
}

void add_gauge(Page& page, const std::optional<FaultFigures>& faults, std::optional<double> goal) {
  if (faults && faults->per_hour)
    add_gauge(page, faults->per_hour->total, goal,
              faults->per_hour->permanent ? "" : "from transient faults alone");
}

void add_platform(Page& page, const Model& model, const FaultFigures* faults,
                  const std::vector<PlatformPart>& unused) {
  if (model.processors.empty()) return;
  using Mark = BusDiagram::Mark;
  constexpr std::size_t most_lines = 40;
  std::map<PlatformPart, Mark> marks;
  for (const PlatformPart part : unused) marks[part] = Mark::faint;
  BusDiagram diagram{.legend =
                         "A box is a processor, and a line is a link with a dot for each processor on it."};
  if (!model.common_causes.empty())
    diagram.legend += " A dashed line is a common cause, which takes them at once.";
  if (!unused.empty()) diagram.legend += " Nothing relies on what is grey.";
  if (faults != nullptr) {
    for (const PlatformPart part : faults->undetected_single_points) marks[part] = Mark::warning;
    for (const PlatformPart part : faults->single_points) marks[part] = Mark::alarm;
    diagram.legend += faults->single_points.empty() ? " No part is a single point of failure."
                                                    : " ✗ marks a single point of failure.";
    if (!faults->undetected_single_points.empty()) diagram.legend += " ! marks one for undetected faults.";
  }
  for (const PlatformPart part : all_parts(model)) {
    std::string name = part_name(model, part);
    if (part.kind == PartKind::processor) diagram.boxes.push_back({name, marks[part]});
    if (part.kind == PartKind::link)
      diagram.lines.push_back({name, model.links[part.index].connects, marks[part]});
    if (part.kind != PartKind::common_cause) continue;
    std::vector<std::size_t> processors;
    for (const PlatformPart taken : model.common_causes[part.index].takes) {
      if (taken.kind == PartKind::processor) processors.push_back(taken.index);
      if (taken.kind == PartKind::link) name.append(", ").append(model.links[taken.index].name);
    }
    diagram.lines.push_back({name, processors, marks[part], true});
  }
  if (diagram.lines.size() > most_lines) {
    const auto rank = [](const BusDiagram::Line& line) {
      return line.mark == Mark::faint ? -1 : static_cast<int>(line.mark);
    };
    std::stable_sort(diagram.lines.begin(), diagram.lines.end(),
                     [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
    diagram.legend += fmt::format(" {} more lines are left out.", diagram.lines.size() - most_lines);
    diagram.lines.resize(most_lines);
  }
  page.add(std::string(platform_title), draw(diagram));
  page.add("The rates that the model gives its parts", rate_table(model));
}

Report finish(Page page, const Model& model, const ReportOptions& options) {
  if (std::ranges::count(page.sections, platform_title, &Section::title) == 0)
    add_platform(page, model, nullptr);
  if (!model.edges.empty()) page.add("The task graph", graph_picture(model));
  if (!page.ignored.empty()) {
    const std::string_view met = text_of(Lead::met);
    if (page.verdict.starts_with(met)) page.verdict.replace(0, met.size(), text_of(Lead::met_on_conditions));
    page.verdict.append(" ").append(ignored_note(page.ignored));
    Table keys{"key", "first set at", "times set"};
    for (const IgnoredKey& one : page.ignored) keys.add({one.key, one.place, one.count});
    page.sections.insert(page.sections.begin(),
                         {"Keys that are not taken into account", {}, std::move(keys)});
  }
  if (!page.ignored.empty() || opens_with_reservation(page.verdict)) page.has_reservations = true;
  Report made{lay_out(page, options), page.good, page.verdict, page.ignored};
  made.page = std::make_shared<const Page>(std::move(page));
  return made;
}

Report with_assumption(Report made, std::string assumption, const ReportOptions& options) {
  const auto page = std::make_shared<Page>(*made.page);
  page->assumptions.push_back(std::move(assumption));
  made.text = lay_out(*page, options);
  made.page = page;
  return made;
}

Gantt processor_gantt(const Model& model) {
  Gantt gantt{time_title(model, "time")};
  for (const Processor& processor : model.processors) gantt.rows.push_back(processor.name);
  if (gantt.rows.empty()) gantt.rows.emplace_back("processor");
  return gantt;
}

Drawing window_chart(const Model& model, const std::vector<Window>& windows, Time horizon,
                     const std::vector<bool>& alarms) {
  Gantt gantt = processor_gantt(model);
  gantt.horizon = horizon.value();
  for (const Window& window : windows)
    gantt.bars.push_back({window.processor,
                          window.start.value(),
                          window.end.value(),
                          window.task,
                          model.tasks.at(window.task).name,
                          "",
                          false,
                          {},
                          !alarms.empty() && alarms[window.task]});
  return draw(gantt);
}

}  // namespace ninefold::analyses
