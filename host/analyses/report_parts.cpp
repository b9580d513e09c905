#include "host/analyses/report_parts.hpp"

#include "host/analyses/result_text.hpp"
#include "host/core/text.hpp"
#include "host/output/model_hash.hpp"

namespace ninefold::analyses {
using namespace output;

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
  page.verdict = shortfall          ? sentence(shortfall->reason)
                 : !checked.valid() ? "Not valid: " + checked.violations.front().message + "."
                                    : if_met;
  if (!complete && !(shortfall && shortfall->out_of_time))
    page.verdict += " The run was cut short, so a better result may exist.";
  if (shortfall) return checked.valid();
  std::vector<std::vector<Cell>> rows;
  rows.reserve(checked.violations.size());
  for (const Violation& violation : checked.violations) rows.push_back({violation.rule, violation.message});
  page.add_table("Violations", {"rule", "finding"}, rows);
  return checked.valid();
}

void add_figures(Page& page, const std::vector<std::pair<std::string, std::string>>& lines) {
  for (const auto& [title, value] : lines)
    page.figures.emplace_back(sentence(title).substr(0, title.size()), value);
}

Report finish(Page& page, const ReportOptions& options) {
  if (!page.ignored.empty()) {
    page.verdict.append(" ").append(trim(ignored_note(page.ignored)));
    Section keys{.title = "Keys that are not taken into account",
                 .titles = {"key", "first set at", "times set"}};
    for (const IgnoredKey& one : page.ignored) keys.rows.push_back({one.key, one.place, one.count});
    page.sections.insert(page.sections.begin(), std::move(keys));
  }
  return {lay_out(page, options), page.good, page.verdict, page.ignored};
}

Gantt processor_gantt(const Model& model) {
  Gantt gantt{time_title(model, "time")};
  for (const Processor& processor : model.processors) gantt.rows.push_back(processor.name);
  if (gantt.rows.empty()) gantt.rows.emplace_back("processor");
  return gantt;
}

Drawing window_chart(const Model& model, const std::vector<Window>& windows, Time horizon) {
  Gantt gantt = processor_gantt(model);
  gantt.horizon = horizon.value();
  for (const Window& window : windows)
    gantt.bars.push_back({window.processor, window.start.value(), window.end.value(), window.task,
                          model.tasks.at(window.task).name});
  return draw(gantt);
}

}  // namespace ninefold::analyses
