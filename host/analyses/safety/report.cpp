#include "host/analyses/budgets.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/analyses/safety/wording.hpp"
#include "host/model/parts.hpp"

namespace ninefold {

Report report(const Model& model, const SafetyResult& result, const ReportOptions& options) {
  using namespace analyses;
  using namespace analyses::safety;
  output::Page page = page_for(model, "Safety analysis", result.ignored, assumptions_of(model, result, true));
  page.verdict = verdict_text(headline_of(model, result));
  if (result.shortfall && result.shortfall->out_of_time) return finish(std::move(page), model, options);
  page.good = !result.shortfall && result.complete && result.single_points.empty() &&
              result.undetected_single_points.empty();
  page.has_reservations =
      result.per_hour && (!result.per_hour->permanent || result.per_hour->total > asil_d_budget);
  if (!result.complete) page.verdict += " The run was cut short.";
  for (const std::string& warning : result.warnings) page.verdict.append(" ").append(sentence(warning));
  add_figures(page, facts_of(model, result, false));
  add_gauge(page, result, std::nullopt);
  output::Ranking ranking;
  std::vector<PlatformPart> unused;
  for (const PartImportance& each : result.parts) {
    if (each.importance > 0)
      ranking.entries.emplace_back(part_name(model, each.part), each.importance.value_or(0));
    if (!each.used) unused.push_back(each.part);
  }
  add_platform(page, model, &result, unused);
  if (!ranking.entries.empty())
    page.add("Importance: the share of the failures that goes if a part never fails", draw(ranking));
  for (auto& [heading, table] : tables_of(model, result, true)) {
    constexpr std::size_t most_rows = 5000;
    if (table.rows.size() > most_rows) {
      heading += ": the first " + std::to_string(most_rows) + "; the JSON has all";
      table.rows.resize(most_rows);
    }
    page.add(heading, std::move(table));
  }
  return finish(std::move(page), model, options);
}

}  // namespace ninefold
