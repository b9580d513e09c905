#include "host/analyses/safety/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/fault_text.hpp"
#include "host/core/text.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses::safety {
using namespace output;
namespace {

using Headed = std::pair<std::string, Table>;

/// A share that is too small to act on needs no digits.
Cell share_cell(const std::optional<double>& share) {
  return !share ? Cell() : *share > 0 && *share < 1e-4 ? Cell("< 0.01%") : Cell(percent(*share));
}

Headed causes_table(const Model& model, const SafetyResult& result) {
  const std::string heading = "Why each is a single point";
  Table table{"part", "reason"};
  for (const SinglePointCause& cause : result.causes)
    table.rows.push_back({part_name(model, cause.part), cause_text(model, cause)});
  return {heading, table};
}

Headed cut_set_table(const Model& model, const SafetyResult& result) {
  const std::string size = counted(result.order, "part");
  const std::string heading =
      result.all_cut_sets ? "Minimal cut sets: the parts whose joint death is fatal"
                          : fmt::format("Minimal cut sets of up to {}; there may be larger ones", size);
  Table table{"parts", "share of these sets"};
  for (const CutSet& set : result.cut_sets)
    table.rows.push_back({members_text(model, set), share_cell(set.share)});
  if (table.rows.empty() && !result.all_cut_sets && result.order > 0)
    table.rows.push_back({"there is none of up to " + size, Cell()});
  return {heading, table};
}

Headed parts_table(const Model& model, const SafetyResult& result) {
  const std::string heading =
      "Each part's share of the failures, and the failures per hour if one of its rates were halved";
  Table table{"part", "importance", "half permanent", "half transient"};
  for (const PartImportance& each : result.parts) {
    if (each.used && each.importance)
      table.rows.push_back({part_name(model, each.part), share_cell(each.importance),
                            each.with_half_permanent_rate, each.with_half_transient_rate});
  }
  return {heading, table};
}

Headed halving_table(const SafetyResult& result) {
  const std::string heading = "What halving would buy";
  Table table{"halved", "failures per hour", "lower by"};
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
  return {heading, table};
}

Headed budget_table(const SafetyResult& result) {
  const std::string heading = "Against the budgets of a whole system";
  Table table{"budget", "per hour", "this design takes"};
  if (!result.per_hour) return {heading, table};
  if (!result.per_hour->permanent) table.titles.back() = "transient faults alone take";
  const bool single = !result.single_points.empty() || !result.undetected_single_points.empty();
  for (const FailureBudget& budget : failure_budgets) {
    const double share = result.per_hour->total / budget.limit;
    std::string text = share > 1 ? rounded(share, 3) + " times as much" : share_cell(share).text;
    if (single && &budget == failure_budgets.data()) text += ", and it allows no single failure";
    table.rows.push_back({budget.name, budget.limit, text});
  }
  return {heading, table};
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
            model.mission_time ? " of " + long_time_text(model, *model.mission_time) : ""));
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
  if (cause.other_tasks > 0) text += "; it also cuts off " + counted(cause.other_tasks, "more task");
  return text;
}

Headline headline_of(const Model& model, const SafetyResult& result) {
  if (result.shortfall && result.shortfall->out_of_time) return analyses::headline_of(*result.shortfall, "");
  Headline headline{Lead::tolerant, "No single silent fault loses a safety-related task.",
                    "add -o safety.html for a report."};
  if (!result.single_points.empty()) {
    headline = {Lead::not_tolerant,
                "One silent fault can lose a safety-related task: that of " +
                    names_text(model, result.single_points, " or ") + ".",
                "`ninefold schedule MODEL --tolerate 1` seeks a design without them."};
  } else if (!result.undetected_single_points.empty()) {
    headline.lead = Lead::partly_tolerant;
    headline.add("But one undetected fault can: that of " +
                 names_text(model, result.undetected_single_points, " or ") + ".");
  } else if (!result.tolerates) {
    headline = {Lead::none, "No task is safety-related, so no fault counts."};
  }
  if (const std::optional<HourlyFailure>& hourly = result.per_hour) {
    headline.add(
        hourly->permanent
            ? fmt::format(
                  "In operation it fails {}, which is {} the 10 FIT that ASIL D allows a whole system.",
                  per_hour_text(hourly->total), relative_to(hourly->total, asil_d_budget))
            : fmt::format("From transient faults alone it fails {}.", per_hour_text(hourly->total)));
  }
  if (!result.parts.empty() && result.parts[0].importance > 0)
    headline.add(fmt::format(
        "The part that matters most is {}: if it never failed, {} of that would go.",
        part_name(model, result.parts[0].part),
        result.parts[0].importance > 0.999 ? "nearly all" : percent(result.parts[0].importance.value_or(0))));
  if (!result.shortfall) return headline;
  return {Lead::not_met, sentence(result.shortfall->reason) + " " + headline.findings,
          "`ninefold schedule` seeks a shorter schedule, also for a given --placement."};
}

Facts facts_of(const Model& model, const SafetyResult& result, bool full) {
  Facts lines = fault_lines(model, result, full);
  if (const std::optional<HourlyFailure>& hourly = result.per_hour) {
    lines.emplace_back("from permanent faults",
                       hourly->permanent ? per_hour_text(*hourly->permanent) : "not known");
    lines.emplace_back("from transient faults", per_hour_text(hourly->transient));
    lines.emplace_back("from undetected faults", per_hour_text(hourly->undetected));
  }
  const std::optional<Time> cycle = cycle_time(model);
  lines.emplace_back("makespan",
                     with_unit(model, result.makespan) +
                         (cycle ? (needs_table(model) ? " in a hyperperiod of " : " in a period of ") +
                                      with_unit(model, *cycle)
                                : ""));
  return lines;
}

std::vector<Headed> tables_of(const Model& model, const SafetyResult& result, bool full) {
  std::vector<Headed> tables{causes_table(model, result), cut_set_table(model, result),
                             parts_table(model, result)};
  if (full)
    tables.insert(tables.end(), {halving_table(result),
                                 budget_table(result),
                                 {"What runs where", placement_table(model, result.replicas)}});
  return tables;
}

}  // namespace ninefold::analyses::safety
