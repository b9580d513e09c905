#include "host/analyses/periodic/system.hpp"

#include <algorithm>
#include <cmath>

#include "host/analyses/periodic/tick_grid.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::analyses::periodic {

System::System(const Model& of, Scheduler scheduler, const OperatingPoint* point, Work& work,
               Rounding rounding)
    : model(of), partitions(std::max<std::size_t>(of.processors.size(), 1)), tasks_(of.tasks.size()) {
  if (model.time_unit) hour_ = convert_time(1, TimeUnit::h, *model.time_unit);
  const std::vector<double> periods = periods_of(model);
  for (const Task& task : model.tasks) {
    work.spend(64);
    const auto refuse = [&](std::string_view cause) { fail(place(model, task), cause); };
    if (periods[processor_of_.size()] == 0)
      refuse("it has no period, so this is no periodic task set (a job set or a task graph has none)");
    if (task.wcet.empty()) refuse("it has no wcet, so its timing cannot be analysed");
    if (scheduler == Scheduler::given && !task.priority)
      refuse("it has no priority, which --scheduler given needs");
    if (!hour_ && (task.failure_per_hour || task.max_failure_per_hour)) {
      refuse("figures per hour need real times; set time_unit in the model, or pass --time-unit");
    }
    std::optional<std::size_t> processor = task.processor;
    if (!processor && task.wcet.entries().size() == 1) processor = task.wcet.entries()[0].resource;
    if (!processor && partitions.size() > 1)
      refuse(
          "the model has several processors; say on which this task runs, with the key processor, or pass "
          "--partition");
    partitions[processor.value_or(0)].push_back(processor_of_.size());
    processor_of_.push_back(processor.value_or(0));
  }
  lay_out_times(periods, scheduler, point != nullptr ? point->speed : 1, rounding, work);
  rate_resources(point, work);
  for (std::size_t task = 0; task < tasks_.size(); ++task) {
    work.spend(16 * (1 + std::ssize(model.tasks[task].uses)));
    weigh(task, point);
  }
}

void System::lay_out_times(const std::vector<double>& periods, Scheduler scheduler, double speed,
                           Rounding rounding, Work& work) {
  // For each task, three times that are safe to round down, and five that are safe to round up.
  constexpr std::size_t each = 8;
  std::vector<double> times;
  times.reserve(each * tasks_.size() + 1);
  for (std::size_t t = 0; t < tasks_.size(); ++t) {
    work.spend(64);
    const Task& task = model.tasks[t];
    const double own_speed =
        speed * (model.processors.empty() ? 1 : model.processors[processor_of_[t]].speed);
    const std::optional<Time> wcet = task.wcet.on(processor_of_[t]);
    if (!wcet) fail(place(model, task), "it has no wcet on its processor");
    const double job_speed = task.wcet.everywhere() ? own_speed : speed;
    const FaultTolerance tolerance = task.fault_tolerance.value_or(FaultTolerance{});
    const double period = periods[t];
    times.insert(times.end(),
                 {period, task.deadline.value_or(period).value(), task.offset.value(), task.jitter.value(),
                  wcet->value() / job_speed, tolerance.overhead.value() / own_speed,
                  tolerance.wcet.value_or(0).value() / own_speed, task.blocking.value() / job_speed});
  }
  times.push_back(model.min_fault_interval.value_or(0).value());
  if (!(*std::max_element(times.begin(), times.end()) < 1e100))
    fail(place(model), "a time is over 1e100; use another time unit");
  const TickGrid grid(times);
  scale_ = grid.scale();
  rounded = !grid.exact();
  const auto ticks = [&](std::size_t i) {
    return grid.ticks(times[i], (i % each >= 3) == (rounding == Rounding::safe));
  };
  for (std::size_t t = 0; t < tasks_.size(); ++t) {
    work.spend(64);
    const std::size_t at = each * t;
    tasks_[t] = {{.task = t,
                  .period = ticks(at),
                  .deadline = ticks(at + 1),
                  .offset = ticks(at + 2),
                  .jitter = ticks(at + 3),
                  .priority = model.tasks[t].priority.value_or(0),
                  .cost = ticks(at + 4),
                  .blocking = ticks(at + 7)},
                 ticks(at + 5),
                 ticks(at + 6)};
    if (tasks_[t].timing.deadline == 0 || tasks_[t].timing.period == 0)
      fail(place(model, model.tasks[t]),
           "its times and the model's longest are over 15 orders of magnitude apart, and overflow");
  }
  least_fault_interval = model.min_fault_interval ? std::max<Ticks>(ticks(times.size() - 1), 1) : 0;
  if (scheduler != Scheduler::rm && scheduler != Scheduler::dm) return;
  std::vector<std::pair<Ticks, std::size_t>> order;
  order.reserve(tasks_.size());
  for (const Own& own : tasks_)
    order.emplace_back(scheduler == Scheduler::rm ? own.timing.period : own.timing.deadline, own.timing.task);
  std::sort(order.begin(), order.end());
  for (std::size_t rank = 0; rank < order.size(); ++rank)
    tasks_[order[rank].second].timing.priority = static_cast<std::int64_t>(rank);
}

double System::time(Ticks ticks) const {
  return ticks >= unbounded ? INFINITY : static_cast<double>(ticks) / scale_;
}

Protection System::protection(std::size_t task, int count) const {
  const std::optional<FaultTolerance>& declared = model.tasks[task].fault_tolerance;
  if (!declared) return {count > 0 ? ToleranceKind::reexecution : ToleranceKind::none, count};
  const Own& own = tasks_[task];
  const auto cost = static_cast<double>(own.timing.cost);
  Protection result{declared->kind,
                    count,
                    1,
                    declared->coverage,
                    declared->voter_failure.value(),
                    cost > 0 ? static_cast<double>(own.alternate) / cost : 1};
  if (declared->kind != ToleranceKind::checkpoint) return result;
  if (declared->checkpoints) {
    result.segments = *declared->checkpoints;
    return result;
  }
  // m × overhead + count × cost / m is least next to the root.
  const auto overhead = static_cast<double>(own.overhead);
  const double below = std::clamp(std::floor(std::sqrt(count * cost / overhead)), 1.0, 1e6);
  result.segments = static_cast<int>(below) + (below * (below + 1) * overhead < count * cost ? 1 : 0);
  return result;
}

Periodic System::timing(std::size_t task, const Protection& protection) const {
  const Own& own = tasks_[task];
  Periodic result = own.timing;
  const Ticks wcet = own.timing.cost;
  result.recoveries = protection.recoveries();
  switch (protection.kind) {
    case ToleranceKind::none:
      break;
    case ToleranceKind::reexecution:
    case ToleranceKind::checkpoint:
      result.cost = plus(wcet, times(protection.segments, own.overhead));
      result.recovery = (wcet + protection.segments - 1) / protection.segments + own.overhead;
      break;
    case ToleranceKind::nmr:
      result.cost = plus(times(protection.count, wcet), own.overhead);
      break;
    case ToleranceKind::standby:
      result.recovery = own.overhead;
      break;
    case ToleranceKind::recovery_block:
      result.cost = wcet + own.overhead;
      result.recovery = own.alternate + own.overhead;
      break;
  }
  return result;
}

}  // namespace ninefold::analyses::periodic
