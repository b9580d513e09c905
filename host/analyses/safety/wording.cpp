#include "host/analyses/safety/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/fault_text.hpp"
#include "host/core/text.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::analyses::safety {
using namespace output;
namespace {

Cell percent(const std::optional<double>& share) {
  return share ? Cell(fmt::format("{:.3g}%", 100 * *share)) : Cell();
}

std::string mission_text(const Model& model) {
  const double time = model.mission_time.value_or(0).value();
  return model.time_unit ? rounded(convert_time(time, *model.time_unit, TimeUnit::h)) + " h" : rounded(time);
}

Section causes_table(const Model& model, const SafetyResult& result) {
  Section table{.title = "Why each is a single point", .titles = {"part", "reason"}};
  for (const SinglePointCause& cause : result.causes)
    table.rows.push_back({part_name(model, cause.part), cause_text(model, cause)});
  return table;
}

Section cut_set_table(const Model& model, const SafetyResult& result) {
  const std::string size = fmt::format("{} part{}", result.order, result.order == 1 ? "" : "s");
  Section table{.title = result.all_cut_sets
                             ? "Minimal cut sets"
                             : fmt::format("Minimal cut sets of up to {}; there may be larger ones", size),
                .titles = {"parts", "share"}};
  for (const CutSet& set : result.cut_sets)
    table.rows.push_back({members_text(model, set), percent(set.share)});
  if (table.rows.empty() && !result.all_cut_sets && result.order > 0)
    table.rows.push_back({"there is none of up to " + size, Cell()});
  return table;
}

Section parts_table(const Model& model, const SafetyResult& result) {
  Section table{.title = "What each part costs, and the failures per hour after halving one of its rates",
                .titles = {"part", "importance", "half permanent", "half transient"}};
  for (const PartImportance& each : result.parts) {
    if (each.used && each.importance)
      table.rows.push_back({part_name(model, each.part), percent(each.importance),
                            each.with_half_permanent_rate, each.with_half_transient_rate});
  }
  return table;
}

Section halving_table(const SafetyResult& result) {
  Section table{.title = "What halving would buy", .titles = {"halved", "failures per hour", "lower by"}};
  const auto add = [&](const char* what, const std::optional<double>& after) {
    if (!after || !result.per_hour) return;
    const double fall = 100 * (1 - *after / result.per_hour->total);
    table.rows.push_back({what, *after,
                          fall < -0.05 ? fmt::format("it rises by {:.1f}%", -fall)
                                       : fmt::format("{:.1f}%", std::max(0.0, fall))});
  };
  add("all permanent rates", result.with_half_permanent_rates);
  add("all transient rates", result.with_half_transient_rates);
  add("the mission time", result.with_half_mission_time);
  return table;
}

Section budget_table(const SafetyResult& result) {
  Section table{.title = "Against the budgets of a whole system",
                .titles = {"budget", "per hour", "this design takes"}};
  if (!result.per_hour) return table;
  if (!result.per_hour->permanent) table.titles.back() = "transient faults alone take";
  const bool single = !result.single_points.empty() || !result.undetected_single_points.empty();
  for (const FailureBudget& budget : failure_budgets) {
    const double share = result.per_hour->total / budget.limit;
    std::string text = share > 1 ? fmt::format("{:.4g} times as much", share) : percent(share).text;
    if (single && &budget == failure_budgets.data()) text += ", and it allows no single failure";
    table.rows.push_back({budget.name, budget.limit, text});
  }
  return table;
}

}  // namespace

std::vector<std::string> assumptions_of(const Model& model, const SafetyResult& result, bool all) {
  const auto uses = [&](const auto& holds) {
    return std::any_of(result.parts.begin(), result.parts.end(),
                       [&](const PartImportance& each) { return each.used && holds(each.part); });
  };
  const bool figures = result.per_hour.has_value();
  std::vector<std::string> texts;
  const auto state = [&](bool leans_on, std::string text) {
    if (all || leans_on) texts.push_back(std::move(text));
  };
  state(true,
        "Parts fall silent unless their coverage says otherwise. Single points, cut sets and tolerance count "
        "silent faults only.");
  state(!result.undetected_single_points.empty(),
        "There is no voting, so one undetected wrong value counts as a failure.");
  state(figures && result.per_hour->permanent,
        fmt::format(
            "Every dead part is found and repaired within the mission time{}. That needs a test of each.",
            model.mission_time ? " of " + mission_text(model) : ""));
  state(figures, fmt::format("A transient fault spoils one execution or transmission, and leaves no trace.{}",
                             model.lost_cycles > 0 && !needs_table(model)
                                 ? " The credit for lost cycles rests wholly on this."
                                 : ""));
  state(figures && needs_table(model),
        "With several rates, a cycle is the hyperperiod. A stale value counts as lost, and a loss is "
        "followed back through one hyperperiod.");
  state(figures, "Idle hardware and waiting data are immune to transient faults, at relays and routers too.");
  state(uses([](PlatformPart part) { return part.kind == PartKind::link; }),
        "A faulty node cannot jam a bus. Model a bus without guardians as a common cause.");
  state(true, model.common_causes.empty()
                  ? "Parts fail independently: the model names no common cause, such as a shared supply."
                  : "Parts fail independently but for the model's common causes, each of which silences what "
                    "it takes.");
  state(figures,
        "This models random hardware faults of the computers and links. It is no PMHF or certification "
        "figure: the budgets also cover sensors and actuators, and DAL, ASIL and SIL ask for much that is no "
        "probability.");
  return texts;
}

std::string members_text(const Model& model, const CutSet& set) {
  std::string text;
  for (const PlatformPart part : set.members)
    text.append(text.empty() ? "" : " + ").append(part_name(model, part));
  return text;
}

std::string cause_text(const Model& model, const SinglePointCause& cause) {
  const std::string task = quote(model.tasks.at(cause.task).name);
  const std::string edge = cause.edge ? edge_name(model, model.edges.at(*cause.edge)) : "";
  std::string text;
  if (cause.part.kind == PartKind::common_cause) {
    text = fmt::format("it takes {}, and so {}",
                       names_text(model, model.common_causes.at(cause.part.index).takes),
                       cause.edge ? "the data of the edge " + edge + " reaches no replica that could run"
                                  : "every processor that runs " + task);
  } else if (cause.edge) {
    using enum SinglePointRole;
    text = fmt::format("it {} the edge {}, whose data then reaches no replica that could run",
                       cause.role == router    ? "hosts the router of"
                       : cause.role == relay   ? "relays"
                       : cause.role == carrier ? "carries every copy of"
                                               : "hosts a sender of",
                       edge);
  } else {
    text = "it hosts the only replica of " + task;
  }
  if (cause.other_tasks > 0)
    text +=
        fmt::format("; it also cuts off {} more task{}", cause.other_tasks, cause.other_tasks > 1 ? "s" : "");
  return text;
}

std::vector<std::pair<std::string, std::string>> summary_lines(const Model& model,
                                                               const SafetyResult& result) {
  std::vector<std::pair<std::string, std::string>> lines = fault_lines(model, result);
  if (const std::optional<HourlyFailure>& hourly = result.per_hour) {
    lines.emplace_back("permanent part", hourly->permanent ? per_hour_text(*hourly->permanent) : "not known");
    lines.emplace_back("transient part", per_hour_text(hourly->transient));
    lines.emplace_back("undetected part", per_hour_text(hourly->undetected));
  }
  const std::optional<Time> cycle = cycle_time(model);
  lines.emplace_back("makespan",
                     with_unit(model, result.makespan) +
                         (cycle ? (needs_table(model) ? " in a hyperperiod of " : " in a period of ") +
                                      with_unit(model, *cycle)
                                : ""));
  return lines;
}

std::vector<Section> tables_of(const Model& model, const SafetyResult& result, std::size_t most_rows) {
  std::vector<Section> tables{causes_table(model, result), cut_set_table(model, result),
                              parts_table(model, result), halving_table(result), budget_table(result)};
  std::erase_if(tables, [](const Section& table) { return table.rows.empty(); });
  for (Section& table : tables) {
    if (table.rows.size() <= most_rows + 1) continue;
    table.rows[most_rows] = {fmt::format("({} more in the JSON)", table.rows.size() - most_rows)};
    table.rows.resize(most_rows + 1);
  }
  return tables;
}

}  // namespace ninefold::analyses::safety
