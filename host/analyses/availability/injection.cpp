#include "host/analyses/availability/injection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/availability/check.hpp"
#include "host/core/statistics.hpp"
#include "host/injection/simulation.hpp"
#include "host/model/place.hpp"
#include "ninefold/error.hpp"

namespace ninefold {
namespace analyses::availability {
using namespace injection;

ModeSubjects::ModeSubjects(const Model& model, const AvailabilityResult& system, const WorkMeter& meter)
    : jobs(model, &system.tables, meter), policy_(system.policy), ends_(jobs.ends_in(system.tables.lo)) {
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    if (jobs.is_output(task)) outputs.push_back(task);
    if (firm(task) != nullptr && firm(task)->k > 100'000)
      fail(place(model, model.tasks[task]),
           "a history of more than 100000 executions is too long to simulate");
  }
}

const Firm* ModeSubjects::firm(std::size_t task) const {
  const std::optional<Firm>& own = jobs.model.tasks[task].firm;
  return own && policy_ == Policy::firm ? &*own : nullptr;
}

double ModeSubjects::hazard(std::size_t task) const {
  return std::min(-std::log1p(-jobs.model.tasks[task].overrun_probability.value_or(0).value()), 40.0);
}

kernels::ModeTable ModeSubjects::table() const {
  const std::vector<int> order = jobs.by_end(ends_);
  kernels::ModeTable table{
      .job_count = jobs.count(), .output_count = static_cast<int>(outputs.size()), .inputs_begin = {0}};
  std::vector<int> place_of(order.size());
  std::vector<int> firm_of(jobs.specs.size(), -1);
  int instant = 0;
  for (int index = 0; index < jobs.count(); ++index) {
    const int job = order[index];
    const auto task = static_cast<std::size_t>(jobs.task_of[job]);
    place_of[job] = index;
    jobs.meter.add(40 + 2 * jobs.graph.in.of(task).size());
    instant += index > 0 && ends_[job] > ends_[order[index - 1]] ? 1 : 0;
    if (const Firm* own = firm(task); own != nullptr && firm_of[task] < 0) {
      firm_of[task] = table.firm_count++;
      table.firms.push_back(
          {static_cast<int>(own->k), static_cast<int>(own->k - own->m), table.history_size, index});
      table.history_size += static_cast<int>(own->k) - 1;
    }
    const int output =
        jobs.is_output(task)
            ? static_cast<int>(std::lower_bound(outputs.begin(), outputs.end(), task) - outputs.begin())
            : -1;
    table.jobs.push_back({hazard(task), jobs.model.tasks[task].voted_replicas, instant, jobs.specs[task].hi,
                          switches(task), firm_of[task], output});
    table.hazard_axis.push_back((index > 0 ? table.hazard_axis.back() : 0) +
                                hazard(task) * table.jobs.back().replicas);
    for (const int edge : jobs.graph.in.of(task))
      table.inputs.push_back(place_of[jobs.counterpart(job, jobs.model.edges[edge].from)]);
    table.inputs_begin.push_back(static_cast<int>(table.inputs.size()));
  }
  return table;
}

int ModeSubjects::overrun_gate(SubjectBuilder& builder, std::size_t task) const {
  const int replicas = jobs.model.tasks[task].voted_replicas;
  const int minority = (replicas + 1) / 2;
  const Firm* own = firm(task);
  std::vector<int> units(own != nullptr ? own->k : replicas);
  // In a firm window, the vote of each execution is taken as one event.
  const bool folded = own != nullptr && replicas > 1;
  const double each =
      folded ? -std::log1p(-binomial_tail(replicas, minority, -std::expm1(-hazard(task)))) : hazard(task);
  for (int& unit : units) unit = builder.unit({{each, task}});
  return builder.group(own != nullptr ? static_cast<int>(own->k - own->m) + 1 : minority, units);
}

Subject ModeSubjects::loss_of(int job) const {
  // The LO jobs that must run and be good. A switch before the last of them ends drops that one.
  std::set<int> needed;
  std::set<int> met{job};
  Ticks last_end = -1;
  for (std::vector<int> open{job}; !open.empty();) {
    const int next = open.back();
    open.pop_back();
    jobs.meter.add(30 + 10 * jobs.graph.in.of(jobs.task_of[next]).size());
    if (!jobs.spec(next).hi) last_end = std::max(last_end, ends_[*needed.insert(next).first]);
    for (const int edge : jobs.graph.in.of(jobs.task_of[next])) {
      const int before = jobs.counterpart(next, jobs.model.edges[edge].from);
      if (met.insert(before).second) open.push_back(before);
    }
  }
  SubjectBuilder builder(jobs.meter);
  std::vector<int> causes;
  for (int other = 0; other < jobs.count(); ++other) {
    const std::size_t task = jobs.task_of[other];
    jobs.meter.add(5);
    const bool matters = needed.contains(other) || (switches(task) && ends_[other] < last_end);
    if (matters && hazard(task) > 0 && (firm(task) == nullptr || firm(task)->m > 0))
      causes.push_back(overrun_gate(builder, task));
  }
  return builder.finish(causes);
}

namespace {

/// The mean over the output's jobs, each estimated on its own.
Estimate rare_output(const Run& run, const ModeSubjects& system, std::size_t task, StopRule stop,
                     bool& converged) {
  const ModeJobs::Spec& spec = system.jobs.specs[task];
  if (stop.samples) stop.samples = (*stop.samples + spec.jobs - 1) / spec.jobs;
  Estimate total{.method = SimulateMethod::rare};
  double mean = 0;
  double below = 0;
  double above = 0;
  for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
    run.begin_stage(1 / static_cast<double>(system.outputs.size() * spec.jobs), 1);
    const Estimate each = estimate_rare(run, system.loss_of(job), stop, job);
    converged = converged && (!stop.relative_error || stop.reached_by(each));
    mean += each.estimate.value() / spec.jobs;
    below = std::hypot(below, (each.estimate.value() - each.low.value()) / spec.jobs);
    above = std::hypot(above, (each.high.value() - each.estimate.value()) / spec.jobs);
    total.samples += each.samples;
    total.failures += each.failures;
  }
  total.estimate = mean;
  total.low = std::max(mean - below, 0.0);
  total.high = std::min(mean + above, 1.0);
  return total;
}

/// The job that stands for all of an output's.
Subject middle_loss(const ModeSubjects& subjects, std::size_t task) {
  const ModeJobs::Spec& spec = subjects.jobs.specs[task];
  return subjects.loss_of(spec.first_job + spec.jobs / 2);
}

/// Fills in `result.outputs`, as far as it gets.
void estimate_outputs(const Run& run, const ModeSubjects& subjects, const SimulateOptions& options,
                      SimulateResult& result) {
  const StopRule stop = stop_rule_of(options);
  bool rare = options.method == SimulateMethod::rare;
  std::vector<int> jobs;
  for (const std::size_t task : subjects.outputs) {
    jobs.push_back(subjects.jobs.specs[task].jobs);
    rare = rare || (options.method == SimulateMethod::automatic &&
                    middle_loss(subjects, task).likelihood() < common_failure);
  }
  if (!rare) run.begin_stage(1, 1);
  const std::vector<Estimate> played =
      rare ? std::vector<Estimate>{} : estimate_periods(run, subjects.table(), jobs, stop);
  for (std::size_t i = 0; i < result.outputs.size(); ++i) {
    OutputEstimate& output = result.outputs[i];
    Estimate estimate = rare ? rare_output(run, subjects, output.task, stop, result.converged) : played[i];
    if (!rare && stop.relative_error && !stop.reached_by(estimate)) result.converged = false;
    estimate.analytic = output.analytic;
    static_cast<Estimate&>(output) = std::move(estimate);
  }
  const kernels::Context tracing = run.dispensable();
  for (OutputEstimate& output : result.outputs)
    output.contributors =
        main_contributors(middle_loss(subjects, output.task), options.seed, tracing.meter());
}

}  // namespace
}  // namespace analyses::availability

using namespace analyses::availability;

SimulateResult simulate(const Model& model, const AvailabilityResult& system, const SimulateOptions& options,
                        const Executor& executor) {
  const StopRule stop = stop_rule_of(options);
  const Run run(executor, options.control);
  SimulateResult result{no_estimate()};
  const auto list_outputs = [&](const std::vector<OutputAvailability>& outputs, bool checked) {
    for (const OutputAvailability& output : outputs) {
      if (output.task >= model.tasks.size()) continue;
      result.outputs.push_back({no_estimate(), output.task});
      if (checked) result.outputs.back().analytic = output.unavailability[system.policy];
    }
  };
  finishes([&] {
    const AvailabilityCheck checked = check_availability(model, system, run.meter());
    require_sound(checked);
    list_outputs(checked.outputs, true);
    const ModeSubjects subjects(model, system, run.meter());
    if (subjects.outputs.empty())
      throw InputError("the model has no output to simulate; mark a task with output: true");
    estimate_outputs(run, subjects, options, result);
  });
  if (result.outputs.empty()) list_outputs(system.outputs, false);
  // An output without a sample may be the worst.
  const auto worst = std::max_element(result.outputs.begin(), result.outputs.end(),
                                      [](const Estimate& a, const Estimate& b) {
                                        return a.samples > 0 && (b.samples == 0 || a.estimate < b.estimate);
                                      });
  if (worst != result.outputs.end()) static_cast<Estimate&>(result) = static_cast<const Estimate&>(*worst);
  if (result.samples == 0 && stop.relative_error) result.converged = false;
  result.ignored = ignored_keys(model);
  result.complete = !run.cut_short();
  return result;
}

}  // namespace ninefold
