#include "host/analyses/periodic/system.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/core/decimal_grid.hpp"
#include "host/model/place.hpp"
#include "host/model/unit_conversion.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::periodic {

System::System(const Model& of, Scheduler scheduler, const OperatingPoint* point)
    : model(of), partitions(std::max<std::size_t>(of.processors.size(), 1)), tasks_(of.tasks.size()) {
  if (model.time_unit) hour_ = convert_time(1, TimeUnit::h, *model.time_unit);
  for (const Task& task : model.tasks) {
    const auto refuse = [&](std::string_view cause) { fail(place(model, task), cause); };
    if (!task.period && !model.period)
      refuse("it has no period, so this is no periodic task set (a job set or a task graph has none)");
    if (task.wcet.empty()) refuse("it has no wcet, so its timing cannot be analysed");
    if (task.deadline > task.period.value_or(model.period.value_or(0)))
      refuse("its deadline is after its period; deadlines must be constrained");
    if (scheduler == Scheduler::given && !task.priority)
      refuse("it has no priority, which --scheduler given needs");
    if (!hour_ && (task.failure_per_hour || task.max_failure_per_hour)) {
      refuse("figures per hour need real times; set time_unit in the model, or pass --time-unit");
    }
    std::optional<std::size_t> processor = task.processor;
    if (!processor && task.wcet.entries().size() == 1) processor = task.wcet.entries()[0].resource;
    if (!processor && partitions.size() > 1)
      refuse("the model has several processors; say on which this task runs, with the key processor");
    partitions[processor.value_or(0)].push_back(processor_of_.size());
    processor_of_.push_back(processor.value_or(0));
  }
  lay_out_times(scheduler, point != nullptr ? point->speed : 1);
  for (std::size_t task = 0; task < tasks_.size(); ++task) weigh(task, point);
}

void System::lay_out_times(Scheduler scheduler, double speed) {
  // For each task, three times that are safe to round down, and four that are safe to round up.
  constexpr std::size_t each = 7;
  std::vector<double> times;
  times.reserve(each * tasks_.size() + 1);
  for (std::size_t t = 0; t < tasks_.size(); ++t) {
    const Task& task = model.tasks[t];
    const double own_speed =
        speed * (model.processors.empty() ? 1 : model.processors[processor_of_[t]].speed);
    const std::optional<Time> wcet = task.wcet.on(processor_of_[t]);
    if (!wcet) fail(place(model, task), "it has no wcet on its processor");
    const FaultTolerance tolerance = task.fault_tolerance.value_or(FaultTolerance{});
    const double period = task.period.value_or(model.period.value_or(0)).value();
    times.insert(times.end(),
                 {period, task.deadline.value_or(period).value(), task.offset.value(), task.jitter.value(),
                  wcet->value() / (task.wcet.everywhere() ? own_speed : speed),
                  tolerance.overhead.value() / own_speed, tolerance.wcet.value_or(0).value() / own_speed});
  }
  times.push_back(model.min_fault_interval.value_or(0).value());
  const double longest = *std::max_element(times.begin(), times.end());
  if (!(longest < 1e100)) fail(place(model), "a time is over 1e100; use another time unit");
  const std::optional<double> exact = decimal_scale(times, longest);
  scale_ = exact ? *exact : std::pow(10, std::floor(std::log10(0x1p52 / longest)));
  const auto ticks = [&](std::size_t i) {
    const double scaled = times[i] * scale_;
    const double whole = std::round(scaled);
    return static_cast<Ticks>(exact || std::abs(scaled - whole) < 2e-16 * scaled ? whole
                              : i % each < 3                                     ? std::floor(scaled)
                                                                                 : std::ceil(scaled));
  };
  for (std::size_t t = 0; t < tasks_.size(); ++t) {
    const std::size_t at = each * t;
    tasks_[t] = {{t, ticks(at), ticks(at + 1), ticks(at + 2), ticks(at + 3),
                  model.tasks[t].priority.value_or(0), ticks(at + 4)},
                 ticks(at + 5),
                 ticks(at + 6)};
    if (tasks_[t].timing.deadline == 0)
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

/// Equation 3 takes a rate per hour as the probability within an hour, which is a little on the safe
/// side. That breaks down towards 1, so from a half on the difference stays as it is there.
double System::hazard_rate(Rate rate) const {
  if (!hour_) return rate.value();
  const double hourly = rate.value() * *hour_;
  return (hourly < 0.5 ? kernels::hazard_of(hourly) : hourly + (std::log(2) - 0.5)) / *hour_;
}

void System::weigh(std::size_t t, const OperatingPoint* point) {
  const Task& task = model.tasks[t];
  Own& own = tasks_[t];
  const double period = time(own.timing.period);
  own.jobs_per_hour = hour_.value_or(0) / period;
  for (const ResourceUse& use : task.uses) {
    const Resource& resource = model.resources[use.resource];
    std::optional<Rate> rate = resource.failure_rate;
    if (point != nullptr && use.resource < point->transient_rates.size() &&
        point->transient_rates[use.resource])
      rate = point->transient_rates[use.resource];
    if (!rate && !task.failure_per_hour)
      fail(place(model, resource), "it has no failure_rate; give one, even if it is 0");
    own.active_hazard = own.active_hazard.value_or(0) + use.active * hazard_rate(rate.value_or(0)) * period;
    own.inactive_hazard += use.inactive * hazard_rate(rate.value_or(0)) * period;
    if (!resource.permanent_rate) continue;
    if (!hour_)
      fail(place(model, resource),
           "a permanent_rate needs real times; set time_unit in the model, or pass --time-unit");
    double factor = 1;
    if (point != nullptr && point->temperature) {
      if (!resource.activation_energy || !resource.reference_temperature) {
        fail(place(model, resource),
             "to scale its permanent_rate with temperature, it needs an activation_energy and a "
             "reference_temperature");
      }
      factor =
          arrhenius_factor(*resource.activation_energy, *resource.reference_temperature, *point->temperature);
    }
    own.permanent_hazard +=
        std::max(use.active, use.inactive) * resource.permanent_rate->value() * factor * *hour_;
  }
  if (task.uses.empty() && !model.processors.empty() && model.processors[processor_of_[t]].failure_rate) {
    own.active_hazard = hazard_rate(model.processors[processor_of_[t]].failure_rate.value()) * period;
  }
  if (task.failure_per_hour)
    own.active_hazard = own.inactive_hazard =
        std::min(kernels::hazard_of(task.failure_per_hour->value()), 1e100) / jobs_per_hour(t).value();
  if (task.max_failure_per_hour && !own.active_hazard) {
    fail(place(model, task),
         "it has a requirement but no failure data; give it uses or failure_per_hour, or pass "
         "--processor-failure-rate");
  }
}

double System::time(Ticks ticks) const {
  return ticks >= unbounded ? kernels::infinity : static_cast<double>(ticks) / scale_;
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

std::optional<double> System::hazard(std::size_t task, const Protection& protection, double exposure) const {
  const Own& own = tasks_[task];
  if (!own.active_hazard) return std::nullopt;
  // An exposure takes in the checkpoints and spans all copies; a given figure is for the bare task.
  if (model.tasks[task].failure_per_hour) {
    const bool grows = own.timing.cost > 0 && protection.kind != ToleranceKind::nmr;
    return own.inactive_hazard * (grows ? time(timing(task, protection).cost) / time(own.timing.cost) : 1);
  }
  return *own.active_hazard * exposure + own.inactive_hazard * (1 - exposure);
}

}  // namespace ninefold::analyses::periodic
