#include "host/analyses/availability/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "host/core/decimal_grid.hpp"
#include "host/core/text.hpp"
#include "host/core/times.hpp"
#include "host/model/place.hpp"
#include "host/model/validate.hpp"

namespace ninefold::analyses::availability {
namespace {

constexpr std::int64_t most_jobs = 10'000'000;

struct ModeTimes {
  bool hi;
  double period;
  double deadline;
  double budget;
  double hi_budget;
};

double common_speed(const Model& model) {
  if (model.criticality_levels > 2) {
    fail(place(model), fmt::format("it has {} criticality levels; availability is defined for two, LO and HI",
                                   model.criticality_levels));
  }
  if (model.processors.empty())
    fail(place(model), "there are no processors; list them in the model, or pass --processors N");
  for (const Processor& processor : model.processors) {
    if (processor.speed != model.processors[0].speed)
      fail(place(model, processor), "its speed differs; mode tables need identical processors");
  }
  return model.processors[0].speed;
}

ModeTimes times_of(const Model& model, const Task& task, double speed) {
  const auto refuse = [&](std::string_view cause) { fail(place(model, task), cause); };
  if (!task.wcet.everywhere()) refuse("it needs a wcet that is one number: its budget in LO mode");
  if (!task.period && !model.period)
    refuse("it has no period; give one for the task, or for the whole model");
  const double period = task.period.value_or(model.period.value_or(0)).value();
  const double budget = task.wcet.everywhere().value().value();
  const bool hi = task.criticality ? task.criticality == Criticality::HI : task.wcet_hi > 0;
  if (!hi && task.wcet_hi > 0) refuse("it is LO, so it cannot have a wcet_hi");
  if (hi && task.wcet_hi && earlier(*task.wcet_hi, budget)) refuse("its wcet_hi is below its wcet");
  if (hi && task.firm) refuse("it is HI, so it always runs, and cannot be firm");
  if (task.deadline && earlier(period, *task.deadline)) refuse("its deadline is after its period");
  if (task.offset > 0 || task.jitter > 0) refuse("mode tables know no offset and no jitter");
  return {hi, period, std::min(task.deadline.value_or(period).value(), period), budget / speed,
          hi ? std::max(task.wcet_hi.value_or(budget).value(), budget) / speed : 0};
}

/// As a multiple of the first period.
std::int64_t hyperperiod_multiple(const Model& model, const std::vector<double>& periods) {
  const double longest = *std::max_element(periods.begin(), periods.end());
  if (std::all_of(periods.begin(), periods.end(), [&](double period) { return !earlier(period, longest); }))
    return 1;
  const std::optional<double> scale = decimal_scale(periods, longest);
  if (!scale) fail(place(model), "the periods have no common multiple; write them with fewer digits");
  const std::int64_t first = std::llround(periods[0] * *scale);
  std::int64_t common = first;
  for (const double period : periods) {
    const std::int64_t own = std::llround(period * *scale);
    if (__builtin_mul_overflow(common / std::gcd(common, own), own, &common) || common / first > most_jobs) {
      fail(place(model),
           "the hyperperiod is over the limit of 10000000 jobs; choose periods with a smaller common "
           "multiple");
    }
  }
  return common / first;
}

}  // namespace

ModeJobs::ModeJobs(const Model& of, const ModeTables* tables, const WorkMeter& of_work)
    : model(of), meter(of_work), graph(validated_graph(of)) {
  const double speed = common_speed(model);
  std::vector<ModeTimes> tasks;
  std::vector<double> periods;
  std::vector<double> all;
  for (const Task& task : model.tasks) {
    const ModeTimes& own = tasks.emplace_back(times_of(model, task, speed));
    periods.push_back(own.period);
    all.insert(all.end(), {own.period, own.deadline, own.budget, own.hi_budget});
  }
  for (const Edge& edge : model.edges) {
    if (earlier(periods[edge.from], periods[edge.to]) || earlier(periods[edge.to], periods[edge.from]))
      fail(place(model, edge), "its tasks have different periods; a graph must have one");
  }
  if (model.period) all.push_back(periods.emplace_back(model.period->value()));
  const double length = periods[0] * static_cast<double>(hyperperiod_multiple(model, periods));
  for (std::size_t mode = 0; tables != nullptr && mode < 2; ++mode) {
    for (const Window& window : mode == 0 ? tables->lo : tables->hi) {
      meter.add(10);
      all.insert(all.end(), {window.start.value(), window.end.value()});
    }
  }
  const std::optional<double> exact = decimal_scale(all, length);
  scale_ = exact.value_or(std::pow(10, std::floor(14 - std::log10(length))));
  hyperperiod = ticks(length);
  // On a grid as fine as rounding, any time passes for a decimal number.
  slack = exact && time_rounding * static_cast<double>(hyperperiod) < 1 ? 0 : 8;
  for (const ModeTimes& own : tasks) {
    const std::int64_t jobs = std::llround(length / own.period);
    if (count() + jobs > most_jobs) fail(place(model), "the hyperperiod is over the limit of 10000000 jobs");
    specs.push_back({own.hi, ticks(own.period), ticks(own.deadline), ticks(own.budget), ticks(own.hi_budget),
                     count(), static_cast<int>(jobs)});
    task_of.insert(task_of.end(), jobs, static_cast<int>(specs.size()) - 1);
  }
}

// Anything longer is far past the hyperperiod, and need only stay so.
Ticks ModeJobs::ticks(Time value) const { return std::llround(std::min(value.value() * scale_, 0x1p54)); }

std::string ModeJobs::name(int job) const {
  const std::string task = "task " + quote(model.tasks[task_of[job]].name);
  return spec(job).jobs == 1 ? task : fmt::format("job {} of {}", job - spec(job).first_job + 1, task);
}

std::vector<int> ModeJobs::jobs_of(const std::vector<Window>& windows) const {
  std::vector<int> jobs;
  jobs.reserve(windows.size());
  std::vector<bool> seen(task_of.size());
  for (const Window& window : windows) {
    meter.add(15);
    if (ticks(window.end) > hyperperiod + slack) {
      fail(place(model.source, window.line, "tables"),
           fmt::format("task {} ends at {}, after the hyperperiod, which ends with the last deadline at {}",
                       quote(model.tasks[window.task].name), window.end.value(), time(hyperperiod)));
    }
    const Spec& own = specs[window.task];
    const Ticks start = ticks(window.start) + slack;
    const int job = own.first_job + static_cast<int>(std::min<Ticks>(start / own.period, own.jobs - 1));
    // An instant between two periods belongs to the earlier job, if that has no window yet.
    const bool between =
        window.start == window.end && start % own.period <= 2 * slack && start / own.period < own.jobs;
    jobs.push_back(between && job > own.first_job && !seen[job - 1] ? job - 1 : job);
    seen[jobs.back()] = true;
  }
  return jobs;
}

std::vector<Ticks> ModeJobs::ends_in(const std::vector<Window>& windows) const {
  std::vector<Ticks> ends(task_of.size());
  const std::vector<int> jobs = jobs_of(windows);
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    meter.add(5);
    ends[jobs[i]] = std::max(ends[jobs[i]], ticks(windows[i].end));
  }
  return ends;
}

std::vector<int> ModeJobs::by_end(const std::vector<Ticks>& ends) const {
  std::vector<int> depth(specs.size());
  for (std::size_t i = 0; i < depth.size(); ++i) depth[graph.order[i]] = static_cast<int>(i);
  std::vector<int> order(count());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](int job) { return std::tuple(ends[job], release(job), depth[task_of[job]]); };
  std::sort(order.begin(), order.end(), meter.counting([&](int a, int b) { return key(a) < key(b); }));
  return order;
}

}  // namespace ninefold::analyses::availability
