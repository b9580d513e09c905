#include "host/analyses/asil/check.hpp"

#include <algorithm>
#include <cmath>

#include "host/analyses/asil/analysis.hpp"
#include "host/analyses/asil/check_paths.hpp"
#include "host/analyses/asil/inputs.hpp"
#include "host/analyses/findings.hpp"
#include "host/core/groups.hpp"
#include "host/core/spellings.hpp"
#include "host/model/rates.hpp"

namespace ninefold {

namespace analyses::asil {
namespace {

class AllocationChecker {
 public:
  AllocationChecker(const Model& model, const AsilResult& result, AsilCheck& checked, const WorkMeter& meter)
      : model_(model), meter_(meter), result_(result), checked_(checked), findings_(checked.violations) {}

  void run() {
    if (!result_.feasible)
      return findings_.add("infeasible", "the result is marked infeasible, and holds no allocation");
    for (const AsilTask& entry : result_.tasks) {
      require_index("task", entry.task, model_.tasks.size());
      for (const AsilReplica& replica : entry.replicas)
        require_index("processor", replica.processor, model_.processors.size());
    }
    const Groups<AsilTask> by_task(result_.tasks, &AsilTask::task, model_.tasks.size());
    for (std::size_t task = 0; task < model_.tasks.size(); ++task) {
      if (by_task[task].size() == 1) {
        check_scheme(*by_task[task].front());
        check_causes(*by_task[task].front());
      } else {
        findings_.add("task_count", "task {} stands {} times instead of once", name(task),
                      by_task[task].size());
      }
    }
    if (!checked_.valid()) return;
    for (const Edge& edge : model_.edges)
      check_precedence(edge, *by_task[edge.from].front(), *by_task[edge.to].front());
    check_overlaps();
    check_figures();
    check_front();
  }

 private:
  [[nodiscard]] std::string name(std::size_t task) const { return quote(model_.tasks[task].name); }

  [[nodiscard]] std::string describe(const AsilTask& entry, const AsilReplica& replica) const {
    return fmt::format("task {} at ASIL {} on {}", name(entry.task), asil_names[replica.asil],
                       quote(model_.processors[replica.processor].name));
  }

  /// With A to D as 1 to 4, the schemes of a level are just the ways to write it as a sum. QM is 0, and may
  /// stand only beside the whole level.
  void check_scheme(const AsilTask& entry) {
    meter_.add(100);
    const Task& task = model_.tasks[entry.task];
    std::vector<Asil> levels;
    std::vector<std::size_t> ecus;
    int sum = 0;
    for (const AsilReplica& replica : entry.replicas) {
      sum += static_cast<int>(levels.emplace_back(replica.asil));
      ecus.push_back(replica.processor);
      const std::optional<double> wcet = level_wcet(model_, task, replica.asil, replica.processor);
      if (!wcet) {
        findings_.add("placement", "{} has no WCET, so it cannot run there", describe(entry, replica));
      } else if (!in_range(replica.start, replica.end)) {
        findings_.add("time_range", "{} has a negative or infinite time", describe(entry, replica));
      } else if (!lasts(replica.start, replica.end, *wcet)) {
        findings_.add("replica_duration", "{} runs from {} to {}, but its WCET is {}",
                      describe(entry, replica), replica.start.value(), replica.end.value(), *wcet);
      }
    }
    std::sort(levels.rbegin(), levels.rend());
    std::string scheme;
    for (const Asil level : levels) scheme.append(scheme.empty() ? "" : "+").append(asil_names[level]);
    const bool allowed = task.asil == Asil::QM ? levels.size() == 1
                                               : sum == static_cast<int>(task.asil) &&
                                                     (levels.back() != Asil::QM || levels.size() == 2);
    if (!allowed)
      findings_.add("scheme", "task {} is built as '{}', which is no scheme of ASIL {}", name(entry.task),
                    scheme, asil_names[task.asil]);
    if (!entry.scheme.empty() && entry.scheme != scheme) {
      findings_.add("scheme", "task {} states the scheme {}, but its replicas are '{}'", name(entry.task),
                    quote(entry.scheme), scheme);
    }
    std::sort(ecus.begin(), ecus.end());
    if (std::adjacent_find(ecus.begin(), ecus.end()) != ecus.end())
      findings_.add("replica_repeated", "task {} has two replicas on one ECU", name(entry.task));
  }

  void check_causes(const AsilTask& entry) {
    for (const CommonCause& cause : model_.common_causes) {
      meter_.add(cause.takes.size() * entry.replicas.size());
      std::vector<std::string> hosts;
      for (const PlatformPart part : cause.takes) {
        const auto is_there = [&](const AsilReplica& replica) { return replica.processor == part.index; };
        if (part.kind == PartKind::processor && std::ranges::any_of(entry.replicas, is_there))
          hosts.push_back(quote(model_.processors[part.index].name));
      }
      if (hosts.size() < 2) continue;
      findings_.add("common_cause", "task {} has replicas on {} and {}, and the common cause {} takes both",
                    name(entry.task), hosts[0], hosts[1], quote(cause.name));
    }
  }

  void check_precedence(const Edge& edge, const AsilTask& from, const AsilTask& to) {
    std::vector<std::vector<double>> delays;
    delays.reserve(from.replicas.size());
    for (const AsilReplica& source : from.replicas) delays.push_back(paths_.delays(edge, source.processor));
    for (const AsilReplica& target : to.replicas) {
      double ready = 0;
      for (std::size_t i = 0; i < delays.size(); ++i)
        ready = std::max(ready, from.replicas[i].end.value() + delays[i][target.processor]);
      if (std::isinf(ready)) {
        findings_.add("path", "{} has no path of links from a replica of {}", describe(to, target),
                      name(from.task));
        continue;
      }
      if (!earlier(target.start, ready)) continue;
      findings_.add("replica_early", "{} starts at {}, before the data of {} is there at {}",
                    describe(to, target), target.start.value(), name(from.task), ready);
    }
  }

  void check_overlaps() {
    std::vector<Occupation> runs;
    for (const AsilTask& entry : result_.tasks) {
      for (const AsilReplica& replica : entry.replicas)
        runs.push_back({replica.processor, replica.start, replica.end, entry.task});
    }
    for (const auto& [first, second] : overlaps(std::move(runs), meter_)) {
      findings_.add("processor_overlap", "task {} starts on {} at {}, while task {} runs until {}",
                    name(second.owner), quote(model_.processors[first.resource].name), second.start.value(),
                    name(first.owner), first.end.value());
    }
  }

  void check_figures() {
    long double cost = 0;
    long double hazard = 0;
    Time makespan;
    for (const AsilTask& entry : result_.tasks) {
      const Task& task = model_.tasks[entry.task];
      double own_cost = 0;
      meter_.add(200);
      std::vector<long double> hazards;
      for (const AsilReplica& replica : entry.replicas) {
        own_cost += level_cost(task, replica.asil).value();
        hazards.push_back(model_.processors[replica.processor].failure_rate.value().value() *
                          level_wcet(model_, task, replica.asil, replica.processor).value());
        makespan = std::max(makespan, replica.end);
      }
      const long double own_hazard = parallel_hazard(hazards);
      findings_.compare("the cost of task " + name(entry.task), entry.cost, own_cost);
      findings_.compare("the failure probability of task " + name(entry.task),
                        entry.failure_probability.value(), -std::expm1(-static_cast<double>(own_hazard)));
      cost += own_cost;
      hazard += own_hazard;
    }
    const AsilFigures figures{static_cast<double>(cost), static_cast<double>(-std::expm1(-hazard)), makespan};
    checked_.figures = figures;
    if (result_.max_failure_per_hour || result_.figures.failure_per_hour) check_hourly(*checked_.figures);
    findings_.compare("cost", result_.figures.cost, figures.cost);
    findings_.compare("failure_probability", result_.figures.failure_probability.value(),
                      figures.failure_probability.value());
    findings_.compare("makespan", result_.figures.makespan.value(), figures.makespan.value());
    findings_.meet_deadline(model_, result_.deadline, makespan);
    if (result_.goal &&
        figures.failure_probability.value() > result_.goal->value() * (1 + asil_goal_tolerance)) {
      findings_.add("goal", "failure_probability is {}, over the goal of {}",
                    figures.failure_probability.value(), result_.goal->value());
    }
  }

  void check_hourly(AsilFigures& figures) {
    const double hourly = figures.failure_probability.value() / period_in_hours(model_);
    figures.failure_per_hour = hourly;
    findings_.compare("failure_per_hour", result_.figures.failure_per_hour.value_or(NAN), hourly);
    if (const Time period = iteration_period(model_).value(); !in_time(model_, figures.makespan, period)) {
      findings_.add("period", "the allocation ends at {}, after the period of {}", figures.makespan.value(),
                    period.value());
    }
    if (result_.max_failure_per_hour && hourly > *result_.max_failure_per_hour * (1 + asil_goal_tolerance))
      findings_.add("goal", "failure_per_hour is {}, over the goal of {}", hourly,
                    *result_.max_failure_per_hour);
  }

  /// Its points carry no allocations, so only their order can be checked.
  void check_front() {
    const std::vector<AsilPoint>& front = result_.front;
    for (std::size_t i = 1; i < front.size(); ++i) {
      if (front[i].cost >= front[i - 1].cost &&
          front[i].failure_probability < front[i - 1].failure_probability)
        continue;
      findings_.add("front", "point {} of the front is not dearer and more reliable than the one before",
                    i + 1);
    }
  }

  const Model& model_;
  const WorkMeter& meter_;
  const AsilResult& result_;
  AsilCheck& checked_;
  Findings findings_;
  PathChecker paths_{model_, meter_};
};

}  // namespace

AsilCheck check_asil(const Model& model, const AsilResult& result, const WorkMeter& meter) {
  AsilCheck checked;
  AllocationChecker(model, result, checked, meter).run();
  return checked;
}

}  // namespace analyses::asil

using namespace analyses::asil;

AsilCheck check(const Model& model, const AsilResult& result) {
  validate(model);
  require_asil_inputs(model);
  AsilCheck checked = check_asil(model, result);
  checked.ignored = ignored_keys(model, asked_of(result));
  return checked;
}

}  // namespace ninefold
