#include "host/analyses/periodic/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/periodic/analysis.hpp"
#include "host/core/spellings.hpp"

namespace ninefold::analyses::periodic {
using namespace output;
namespace {

std::string loads_text(const PeriodicVerdict& verdict) {
  std::string text;
  for (const double load : verdict.utilizations) text += (text.empty() ? "" : ", ") + load_text(load);
  return text;
}

Cell schedulable_cell(const PeriodicVerdict& verdict) {
  return verdict.undecided                                  ? Cell("undecided")
         : verdict.virtual_deadlines && verdict.schedulable ? Cell("yes, under edf-vd")
                                                            : Cell(verdict.schedulable);
}

Table verdict_table(const std::string& title, const std::vector<PeriodicVerdict>& verdicts,
                    FunctionRef<std::string(std::size_t)> name) {
  Table table{title, "schedulable", "requirements met", "utilization by mode", "any failure (/h)"};
  for (std::size_t i = 0; i < verdicts.size(); ++i)
    table.add({name(i), schedulable_cell(verdicts[i]), verdicts[i].meets_requirements,
               loads_text(verdicts[i]), verdicts[i].failure_per_hour});
  return table;
}

std::vector<PeriodicTask> misses_first(std::vector<PeriodicTask> tasks, bool PeriodicTask::*met) {
  std::stable_partition(tasks.begin(), tasks.end(), [&](const PeriodicTask& task) { return !(task.*met); });
  return tasks;
}

Table timing_table(const Model& model, const PeriodicResult& result, bool full) {
  Table table{"task", "met", time_title(model, "response"), "without faults", "deadline"};
  if (result.virtual_deadlines) table.titles.emplace_back("virtual deadline");
  if (model.processors.size() > 1 || result.partition) table.titles.emplace_back("runs on");
  if (full) table.titles.insert(table.titles.end(), {"exposure", "its bound"});
  for (const PeriodicTask& task : misses_first(result.tasks, &PeriodicTask::meets_deadline)) {
    const Task& given = model.tasks.at(task.task);
    const auto bound = [&](Time time) {
      if (task.undecided && time == INFINITY) return Cell();
      const int digits = time > task.deadline ? digits_between(time.value(), task.deadline.value()) : 4;
      return digits > 4 ? Cell(rounded(time.value(), digits)) : Cell(time);
    };
    std::vector<Cell> row{given.name, task.undecided ? Cell("undecided") : Cell(task.meets_deadline),
                          bound(task.response_time), bound(task.fault_free_response_time), task.deadline};
    if (result.virtual_deadlines) row.emplace_back(task.virtual_deadline);
    if (model.processors.size() > 1 || result.partition) {
      // A task that can run on one processor alone needs no key to say so.
      const std::size_t only = given.wcet.entries().empty() ? 0 : given.wcet.entries()[0].resource;
      const std::size_t host = task.processor.value_or(given.processor.value_or(only));
      row.push_back(host < model.processors.size() ? Cell(model.processors[host].name) : Cell());
    }
    if (full) row.insert(row.end(), {task.exposure, task.exposure_bound});
    table.add(std::move(row));
  }
  return table;
}

Table failure_table(const Model& model, const PeriodicResult& result, bool full) {
  Table table{"task", "met", "protection", "fails (/h)", "FIT", "allowed (/h)", "unprotected (/h)"};
  if (full)
    table.titles.insert(table.titles.end(), {"per job", "re-executions needed", "by the job's figure"});
  if (std::ranges::none_of(result.tasks,
                           [](const PeriodicTask& task) { return task.job_failure_probability.has_value(); }))
    return table;
  for (const PeriodicTask& task : misses_first(result.tasks, &PeriodicTask::meets_requirement)) {
    std::string in_force(tolerance_names[task.tolerance]);
    if (task.tolerance != ToleranceKind::none) in_force += fmt::format(" x{}", task.count);
    if (task.checkpoints > 0) in_force += fmt::format(", {} points", task.checkpoints);
    const Task& given = model.tasks.at(task.task);
    const std::optional<Probability>& residual = task.residual_failure_per_hour;
    table.add({given.name, given.max_failure_per_hour ? Cell(task.meets_requirement) : Cell(), in_force,
               residual, residual ? Cell(1e9 * residual->value()) : Cell(), given.max_failure_per_hour,
               task.failure_per_hour_bound});
    if (full)
      table.rows.back().insert(table.rows.back().end(),
                               {task.job_failure_probability, task.reexecutions, task.reexecutions_per_job});
  }
  return table;
}

Table chain_table(const Model& model, const PeriodicResult& result) {
  Table table{"chain", "met", time_title(model, "latency"), "is", "allowed", "largest part"};
  for (std::size_t i = 0; i < result.chains.size(); ++i) {
    const PeriodicChain& chain = result.chains[i];
    table.add({chain.name, chain.meets_latency, chain.latency, chain.exact ? "exact" : "a bound",
               model.chains[i].max_latency, model.tasks[chain.largest_task].name});
  }
  return table;
}

std::string advice_on(const Model& model, const PeriodicResult& result) {
  if (!result.schedulable) {
    const auto too_long = [&](const PeriodicTask& task) {
      const std::optional<Time> wcet = model.tasks[task.task].wcet.everywhere();
      return !task.meets_deadline && wcet > task.deadline && task.fault_free_response_time > task.deadline;
    };
    if (const auto task = std::ranges::find_if(result.tasks, too_long); task != result.tasks.end())
      return fmt::format("task {} alone takes longer than its deadline, so shorten it.",
                         quote(model.tasks[task->task].name));
    const std::string more = result.partition ? "add a processor"
                             : model.processors.size() > 1
                                 ? "spread the tasks over more processors with --partition"
                                 : "spread the tasks over more processors with --processors N --partition";
    if (result.fault_free_utilization > 1)
      return "a processor is overloaded; shorten the tasks, or " + more + ".";
    if (result.fault_free_schedulable &&
        std::ranges::any_of(result.utilizations, [](double load) { return load > 1; }))
      return "the recoveries overload a processor; use checkpoints, or " + more + ".";
    const bool fits = std::ranges::all_of(result.utilizations, [](double load) { return load <= 1; });
    return fits && result.scheduler != Scheduler::edf
               ? "try --scheduler edf, which can meet deadlines that fixed priorities miss."
               : "shorten the tasks, or " + more + ".";
  }
  if (!result.meets_requirements) return "give that task more fault_tolerance, or better parts.";
  return result.meets_latencies ? "" : "shorten the period of the chain's largest part.";
}

std::string margins_of(const Model& model, const PeriodicResult& result) {
  const auto used = [](const PeriodicTask& task) {
    return task.response_time.value() / task.deadline.value();
  };
  const PeriodicTask& tightest = *std::ranges::max_element(result.tasks, {}, used);
  std::string text =
      fmt::format("The tightest deadline is that of task {}, which takes up to {} of its {}.",
                  quote(model.tasks[tightest.task].name), with_unit(model, tightest.response_time),
                  with_unit(model, tightest.deadline));
  const auto allowed = [&](const PeriodicTask& task) {
    return model.tasks[task.task].max_failure_per_hour.value_or(INFINITY).value();
  };
  const auto share = [&](const PeriodicTask& task) {
    return task.residual_failure_per_hour.value_or(0).value() / allowed(task);
  };
  if (const PeriodicTask& closest = *std::ranges::max_element(result.tasks, {}, share); share(closest) > 0) {
    const double reached = closest.residual_failure_per_hour.value_or(0).value();
    text += fmt::format(
        " Task {} comes closest to its failure requirement: it fails {}, which is {} what is allowed.",
        quote(model.tasks[closest.task].name), per_hour_text(reached),
        relative_to(reached, allowed(closest)));
  }
  return text;
}

}  // namespace

Headline headline_of(const Model& model, const PeriodicResult& result) {
  const std::string conditions = only_if(conditions_of(result));
  if (!result.met()) {
    if (result.undecided)
      return {Lead::undecided,
              sentence(result.reason.substr(result.reason.starts_with("undecided: ") ? 11 : 0))};
    Headline missed{Lead::not_met, sentence(result.reason), advice_on(model, result)};
    if (!conditions.empty()) missed.add("The figures hold " + conditions + ".");
    return missed;
  }
  std::vector<std::string_view> kinds{"All deadlines"};
  if (!result.chains.empty()) kinds.emplace_back("all latencies");
  const bool required = std::ranges::any_of(
      model.tasks, [](const Task& task) { return task.max_failure_per_hour.has_value(); });
  if (required) kinds.emplace_back("all failure requirements");
  Headline headline{
      conditions.empty() ? Lead::met : Lead::met_on_conditions,
      list_of(kinds, " and ") + " are met" + (conditions.empty() ? "." : ", but " + conditions + "."),
      required || !result.failure_per_hour
          ? "add -o report.html for a report."
          : "give tasks a max_failure_per_hour to hold their failures to a goal."};
  headline.add(margins_of(model, result));
  return headline;
}

Facts facts_of(const Model& model, const PeriodicResult& result) {
  Facts facts{
      {"schedulable", result.undecided ? "undecided"
                      : result.schedulable
                          ? fmt::format("yes, with {} release{}", release_names[result.release],
                                        result.timing_conditions.empty() ? "" : ", on the conditions above")
                      : result.fault_free_schedulable ? "no; only without faults"
                                                      : "no"}};
  if (result.failure_per_hour)
    facts.emplace_back("failures of any task",
                       "at most " + per_hour_text(result.failure_per_hour->value()) +
                           (result.failure_conditions.empty() ? "" : ", on conditions"));
  if (const std::optional<Partition>& partition = result.partition) {
    facts.emplace_back(
        "partition",
        !partition->keeps_groups
            ? "breaks `apart`"
            : fmt::format("{} slack, {}",
                          partition->slack < 0 ? "no" : fmt::format("{:.1f}%", 100 * partition->slack),
                          partition->optimal ? "the most that any has" : "the most that was found"));
  }
  facts.emplace_back("scheduler",
                     fmt::format("{}, {}preemptive", verdict_scheduler_names[scheduler_of(result)],
                                 result.non_preemptive ? "non-" : ""));
  facts.emplace_back("utilization", load_text(result.fault_free_utilization) +
                                        (model.processors.size() > 1 ? " of the busiest processor" : ""));
  if (result.utilizations != std::vector{result.fault_free_utilization})
    facts.emplace_back("with recovery",
                       loads_text(result) + fmt::format(" ({})", recovery_names[result.recovery]));
  if (result.operating_point)
    facts.emplace_back("operating point", model.operating_points[*result.operating_point].name);
  return facts;
}

std::vector<std::pair<std::string, Table>> tables_of(const Model& model, const PeriodicResult& result,
                                                     bool full) {
  return {
      {"Deadlines", timing_table(model, result, full)},
      {"Chains", chain_table(model, result)},
      {"Failures", failure_table(model, result, full)},
      {"Ways to recover", verdict_table("recovery", result.alternatives,
                                        [&](std::size_t i) {
                                          return std::string(recovery_names[result.alternatives[i].recovery]);
                                        })},
      {"Operating points", verdict_table("point", result.operating_points,
                                         [&](std::size_t i) { return model.operating_points[i].name; })}};
}

}  // namespace ninefold::analyses::periodic
