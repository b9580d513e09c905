#include "host/analyses/asil/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/asil/analysis.hpp"
#include "host/core/spellings.hpp"

namespace ninefold::analyses::asil {
using namespace output;

Headline headline_of(const Model& model, const AsilResult& result) {
  if (result.shortfall)
    return analyses::headline_of(*result.shortfall,
                                 result.deadline ? "allow a later --deadline, or ask for less reliability."
                                 : result.front.empty()
                                     ? "--front shows what each reliability costs, up to the highest."
                                     : "choose from the front below.");
  if (result.tasks.empty()) {
    if (result.front.empty()) return {Lead::not_met, "No allocation was found."};
    const AsilPoint& cheapest = result.front.front();
    const AsilPoint& safest = result.front.back();
    return {Lead::none,
            fmt::format("The front has {}, from a cost of {} at a failure probability of {}, to {} at {}.",
                        counted(result.front.size(), "point"), rounded(cheapest.cost),
                        rounded(cheapest.failure_probability.value()), rounded(safest.cost),
                        rounded(safest.failure_probability.value())),
            "--max-failure-probability X gives the allocation of a point."};
  }
  const AsilFigures& figures = result.figures;
  const bool proven = result.optimal || figures.cost <= result.cost_lower_bound;
  Headline headline{result.goal || result.deadline ? Lead::met : Lead::none,
                    fmt::format("This allocation costs {}, and {}.", rounded(figures.cost, 9),
                                proven ? "none is cheaper"
                                       : "none can cost less than " + rounded(result.cost_lower_bound, 9)),
                    result.front.empty() ? "--front shows what more reliability would cost." : ""};
  if (result.max_failure_per_hour && figures.failure_per_hour) {
    headline.add(fmt::format("It fails {}, which is {} the goal of {}.",
                             hourly_text(*figures.failure_per_hour),
                             relative_to(*figures.failure_per_hour, *result.max_failure_per_hour),
                             per_hour_text(*result.max_failure_per_hour, 12)));
  } else if (result.goal) {
    headline.add(fmt::format("Its failure probability per iteration is {}, which is {} the goal of {}.",
                             rounded(figures.failure_probability.value()),
                             relative_to(figures.failure_probability.value(), result.goal->value()),
                             rounded(result.goal->value(), 9)));
  } else {
    headline.add(fmt::format("It was held to no failure goal, and its reliability is {}.",
                             complement_text(figures.failure_probability)));
  }
  if (result.deadline)
    headline.add(fmt::format("It ends after {}, within the deadline of {}.",
                             with_unit(model, figures.makespan), with_unit(model, *result.deadline, 13)));
  const AsilTask& weakest = *std::ranges::max_element(
      result.tasks, {}, [](const AsilTask& task) { return task.failure_probability.value(); });
  if (weakest.failure_probability > 0)
    headline.add(fmt::format("Task {} is the likeliest to fail.", quote(model.tasks[weakest.task].name)));
  return headline;
}

Facts facts_of(const Model& model, const AsilFigures& figures) {
  Facts facts{{"cost", rounded(figures.cost, 9)},
              {"reliability", complement_text(figures.failure_probability)},
              {"failure probability", rounded(figures.failure_probability.value()) + " per iteration"}};
  if (figures.failure_per_hour)
    facts.emplace_back("failures in operation", hourly_text(*figures.failure_per_hour));
  facts.emplace_back("makespan", with_unit(model, figures.makespan));
  return facts;
}

Table allocation_table(const Model& model, const AsilResult& result, bool with_times) {
  Table table{"task",
              "ASIL",
              "scheme",
              "cost",
              "failure probability",
              with_times ? time_title(model, "runs on, from and to") : "runs on"};
  for (const AsilTask& task : result.tasks) {
    std::string places;
    for (const AsilReplica& replica : task.replicas) {
      places += fmt::format("{}{} on {}", places.empty() ? "" : ", ", asil_names[replica.asil],
                            model.processors[replica.processor].name);
      if (with_times)
        places += fmt::format(" {} to {}", rounded(replica.start.value()), rounded(replica.end.value()));
    }
    table.add({model.tasks[task.task].name, asil_names[model.tasks[task.task].asil], task.scheme, task.cost,
               task.failure_probability, places});
  }
  return table;
}

}  // namespace ninefold::analyses::asil
