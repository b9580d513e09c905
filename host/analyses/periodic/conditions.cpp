#include "host/analyses/periodic/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/periodic/analysis.hpp"
#include "host/analyses/periodic/chains.hpp"
#include "host/core/text.hpp"
#include "host/model/quantity_text.hpp"
#include "kernels/kernel.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// "task 'a'", or "tasks 'a', 'b', 'c' and 7 more". Empty if none is chosen.
template <class Element, class Chosen>
std::string names_among(const std::vector<Element>& elements, const char* noun, const Chosen& chosen) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (chosen(i)) names.push_back(quote(elements[i].name));
  }
  return names.empty() ? "" : noun + ((names.size() > 1 ? "s " : " ") + some_of(names, 4));
}

std::string unused_resources(const System& system) {
  const Model& model = system.model;
  std::vector<bool> used(model.resources.size());
  for (const Task& task : model.tasks) {
    for (const ResourceUse& use : task.uses) used[use.resource] = true;
  }
  for (const std::optional<std::size_t>& host : system.hosts()) {
    if (host) used[*host] = true;
  }
  return names_among(model.resources, "resource", [&](std::size_t r) {
    const Resource& resource = model.resources[r];
    return !used[r] && (resource.failure_rate.value_or(0) > 0 || resource.permanent_rate.value_or(0) > 0);
  });
}

/// The chains with a task that another's recovery can drop.
std::string breakable_chains(const Model& model, const Assessment& chosen) {
  int most = 0;
  for (const Protection& each : chosen.protections) most = std::max(most, each.recoveries());
  return names_among(model.chains, "chain", [&](std::size_t c) {
    return chosen.drops_tasks && std::ranges::any_of(model.chains[c].tasks, [&](std::size_t task) {
             return chosen.protections[task].recoveries() < most;
           });
  });
}

void add_timing_conditions(const Model& model, const Assessment& chosen, PeriodicResult& result) {
  const auto add = [&](bool applies, const char* text) {
    if (applies) result.timing_conditions.emplace_back(text);
  };
  add(result.virtual_deadlines, "the scheduler is EDF-VD, with each task's virtual deadline");
  add(chosen.drops_tasks, "a job that needs its n-th recovery drops the tasks that have fewer");
  if (const std::string chains = breakable_chains(model, chosen); !chains.empty())
    result.timing_conditions.push_back("no task of " + chains +
                                       " is dropped, since the latency does not allow for that");
  add(result.release == Release::periodic, "jobs are released exactly on their periods");
  add(result.release == Release::periodic && result.non_preemptive,
      "a job that ends early idles out its time");
  add(chosen.relies_on_latent_interval, "latent faults come to light at least min_fault_interval apart");
}

void add_failure_conditions(const System& system, const Assessment& chosen, PeriodicResult& result) {
  const Model& model = system.model;
  const auto tasks = [&](const auto& applies) {
    return names_among(model.tasks, "task",
                       [&](std::size_t t) { return applies(chosen.protections[t], result.tasks[t]); });
  };
  const auto add = [&](const char* before, const std::string& names, const char* after) {
    if (names.empty()) return;
    // Without figures there is no verdict on failures, but spares still take load off the processor.
    (result.failure_per_hour ? result.failure_conditions : result.timing_conditions)
        .push_back(before + names + after);
  };
  add("each spare of ", tasks([](const Protection& own, const PeriodicTask& /*entry*/) {
        return own.kind == ToleranceKind::standby && own.count > 0;
      }),
      " gets a processor and resources of its own, which the model does not give it");
  if (!result.failure_per_hour) return;
  add("re-execution, which the model lacks, is added to ",
      tasks([&](const Protection& own, const PeriodicTask& entry) {
        return own.count > 0 && !model.tasks[entry.task].fault_tolerance;
      }),
      "");
  add("detection is perfect for the faults of ", tasks([](const Protection& own, const PeriodicTask& entry) {
        return own.recoveries() > 0 && own.coverage == 1 && entry.residual_failure_per_hour;
      }),
      "");
  add("the voter never fails for ", tasks([](const Protection& own, const PeriodicTask& entry) {
        return own.kind == ToleranceKind::nmr && own.count > 1 && own.voter_failure == 0 &&
               entry.residual_failure_per_hour;
      }),
      "");
  add("no fault strikes ", tasks([&](const Protection& own, const PeriodicTask& entry) {
        return (chosen.drops_tasks || chosen.relies_on_interval) && own.recoveries() > 0 &&
               !entry.residual_failure_per_hour;
      }),
      ", for which the model has no failure data");
  add("no task depends on ", unused_resources(system), ", whose faults are not counted");
  if (!result.schedulable) result.failure_conditions.emplace_back("every job ends by its deadline");
}

std::string why_late(const Model& model, const PeriodicResult& result, const PeriodicTask& entry) {
  const std::string task = quote(model.tasks[entry.task].name);
  const double load = *std::max_element(result.utilizations.begin(), result.utilizations.end());
  if (entry.undecided) {
    return fmt::format(
        "undecided: the response time of task {} could not be told from its deadline of {}, since its busy "
        "window is too long to search or the times have too many digits; the utilization is {:.12g}%",
        task, with_unit(model, entry.deadline, 13), 100 * load);
  }
  const bool levels = result.recovery == Recovery::levels || result.recovery == Recovery::levels_per_job;
  const bool bounded = entry.response_time < kernels::infinity;
  const std::string response =
      bounded  ? "is " + with_unit(model, entry.response_time,
                                   digits_between(entry.response_time.value(), entry.deadline.value()))
      : levels ? "is not bounded by the test for levels, which is sufficient only"
               : "has no bound";
  return fmt::format(
      "not schedulable{}: {}the response time of task {} {}, and its deadline is {}; the utilization is "
      "{}",
      result.fault_free_schedulable ? " with the recoveries that it needs" : "",
      bounded ? "the bound on " : "", task, response, with_unit(model, entry.deadline, 13),
      load_text(load) + (load > result.fault_free_utilization * (1 + 1e-9) ? " with recoveries" : ""));
}

std::string why_not(const Model& model, const PeriodicResult& result) {
  // A miss that needs no fault comes first.
  for (const PeriodicTask& entry : result.tasks) {
    if (!entry.meets_deadline && !entry.undecided && entry.fault_free_response_time > entry.deadline)
      return why_late(model, result, entry);
  }
  for (const PeriodicTask& entry : result.tasks) {
    if (!entry.meets_deadline && entry.undecided == result.undecided) return why_late(model, result, entry);
  }
  for (const PeriodicTask& entry : result.tasks) {
    if (entry.meets_requirement) continue;
    const double reached = entry.residual_failure_per_hour.value_or(1).value();
    const double allowed = model.tasks[entry.task].max_failure_per_hour.value_or(1).value();
    return fmt::format(
        "the requirement of task {} is not met: the best failure probability per hour reached is {}, which "
        "is {} the "
        "{} that is allowed",
        quote(model.tasks[entry.task].name), rounded(reached, digits_between(reached, allowed)),
        relative_to(reached, allowed), rounded(allowed, 13));
  }
  return why_slow(model, result);
}

void add_notes(const Model& model, const Assessment& chosen, const PeriodicOptions& options,
               PeriodicResult& result) {
  const auto note = [&](bool applies, const char* text) {
    if (applies) result.notes.emplace_back(text);
  };
  note(!result.exposure_from_schedule && !options.exposure_bound_only,
       "The hyperperiod is too long to play, or the processor is overloaded, so exposures are their bounds.");
  note(result.release == Release::periodic,
       "The verdict holds for strictly periodic release only; with sporadic release it could not be shown.");
  note(result.release == Release::periodic && options.non_preemptive,
       "A job that ends early must idle out its time, since without preemption a shorter job can make "
       "another late.");
  note(
      chosen.relies_on_interval,
      "Deadlines rely on min_fault_interval; the chance that a busy window holds more faults than a deadline "
      "bears is part of that task's residual figure.");
  note(result.recovery == Recovery::levels || result.recovery == Recovery::levels_per_job,
       "A job that needs its n-th recovery drops the tasks that have fewer; that chance is part of each "
       "residual figure.");
  note(!model.edges.empty() && model.chains.empty(), "Edges are ignored: tasks are taken to be independent.");
  note(!model.chains.empty(),
       "Latencies take every edge as sampled and as taking no time, and need each task to be released once "
       "in every period.");
  note(!result.failure_per_hour,
       "There are no failure figures per hour, for want of failure data or of a time unit; the verdict is on "
       "timing alone.");
}

}  // namespace

std::vector<std::string> conditions_of(const PeriodicResult& result) {
  std::vector<std::string> all = result.timing_conditions;
  for (const std::string& condition : result.failure_conditions) {
    if (std::find(all.begin(), all.end(), condition) == all.end()) all.push_back(condition);
  }
  return all;
}

void add_condition_on_ignored(PeriodicResult& result) {
  if (result.ignored.empty() || !result.complete) return;
  const std::string condition(condition_on_ignored);
  result.timing_conditions.push_back(condition);
  if (result.failure_per_hour) result.failure_conditions.push_back(condition);
}

std::string load_text(double load) { return percent(load, digits_between(100 * without_noise(load), 100)); }

std::string only_if(const std::vector<std::string>& conditions) {
  std::string text;
  for (const std::string& condition : conditions)
    text.append(text.empty() ? "only if " : "; and ").append(condition);
  return text;
}

void explain(const System& system, const Assessment& chosen, const PeriodicOptions& options,
             PeriodicResult& result) {
  const Model& model = system.model;
  if (result.schedulable) add_timing_conditions(model, chosen, result);
  add_failure_conditions(system, chosen, result);
  add_notes(model, chosen, options, result);
  result.reason = why_not(model, result);
}

}  // namespace ninefold::analyses::periodic
