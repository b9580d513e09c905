#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/analyses/safety/wording.hpp"
#include "host/model/parts.hpp"
#include "host/output/bus_diagram.hpp"

namespace ninefold {
namespace analyses::safety {
using namespace output;
namespace {

Drawing platform_picture(const Model& model, const SafetyResult& result) {
  using Mark = BusDiagram::Mark;
  constexpr std::size_t most_lines = 40;
  std::map<PlatformPart, Mark> marks;
  for (const PartImportance& each : result.parts) marks[each.part] = each.used ? Mark::plain : Mark::faint;
  for (const PlatformPart part : result.undetected_single_points) marks[part] = Mark::warning;
  for (const PlatformPart part : result.single_points) marks[part] = Mark::alarm;
  BusDiagram diagram{
      .legend =
          "✗ single point of failure; ! undetected single point; grey: not relied on; dashed: common cause."};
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
  return draw(diagram);
}

std::string verdict_of(const Model& model, const SafetyResult& result) {
  if (!result.single_points.empty())
    return "One silent fault can lose a safety-related task: that of " +
           names_text(model, result.single_points, " or ") + ".";
  if (result.undetected_single_points.empty()) return "No single silent fault loses a safety-related task.";
  return "No single silent fault loses a safety-related task, but one undetected fault can: that of " +
         names_text(model, result.undetected_single_points, " or ") + ".";
}

}  // namespace
}  // namespace analyses::safety

Report report(const Model& model, const SafetyResult& result, const ReportOptions& options) {
  using namespace analyses;
  using namespace analyses::safety;
  Page page = page_for(model, "Safety analysis", result.ignored, assumptions_of(model, result, true));
  if (result.shortfall) page.verdict = sentence(result.shortfall->reason);
  if (result.shortfall && result.shortfall->out_of_time) return finish(page, options);
  page.good = !result.shortfall && result.complete && result.single_points.empty() &&
              result.undetected_single_points.empty();
  page.verdict.append(result.shortfall ? " " : "").append(verdict_of(model, result));
  if (!result.complete) page.verdict += " The run was cut short.";
  for (const std::string& warning : result.warnings) page.verdict.append(" ").append(sentence(warning));
  add_figures(page, summary_lines(model, result));
  page.add("The platform", platform_picture(model, result));
  Ranking ranking;
  for (const PartImportance& each : result.parts) {
    if (each.importance > 0)
      ranking.entries.emplace_back(part_name(model, each.part), each.importance.value_or(0));
  }
  if (!ranking.entries.empty())
    page.add("Importance: the share of the failures that goes if a part never fails", draw(ranking));
  for (Section& table : tables_of(model, result, 500)) page.sections.push_back(std::move(table));
  return finish(page, options);
}

}  // namespace ninefold
