// The part of System that turns the rates of resources and processors into hazards of tasks.
#include <algorithm>
#include <cmath>
#include <map>

#include "host/analyses/periodic/system.hpp"
#include "host/core/text.hpp"
#include "host/model/place.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::periodic {
namespace {

std::optional<std::size_t> resource_of(const Model& model, std::size_t processor) {
  std::optional<std::size_t> alike;
  for (std::size_t r = 0; r < model.resources.size(); ++r) {
    const std::string& name = model.processors[processor].name;
    if (model.resources[r].name == name) return r;
    if (!alike && same_word(model.resources[r].name, name)) alike = r;
  }
  return alike;
}

}  // namespace

/// Equation 3 takes a rate per hour as the probability within an hour, which is a little on the safe
/// side. That breaks down towards 1, so from a half on the difference stays as it is there.
double System::hazard_rate(Rate rate) const {
  if (!hour_) return rate.value();
  const double hourly = rate.value() * *hour_;
  return (hourly < 0.5 ? kernels::hazard_of(hourly) : hourly + (std::log(2) - 0.5)) / *hour_;
}

void System::rate_resources(const OperatingPoint* point, Work& work) {
  rates_.reserve(model.resources.size());
  for (const Resource& resource : model.resources)
    rates_.push_back(resource.failure_rate ? std::optional(hazard_rate(*resource.failure_rate))
                                           : std::nullopt);
  hosts_.resize(partitions.size());
  for (std::size_t p = 0; p < model.processors.size(); ++p) {
    work.spend(4 * std::ssize(model.resources));
    const std::optional<std::size_t> own = hosts_[p] = resource_of(model, p);
    const std::optional<Rate>& rate = model.processors[p].failure_rate;
    if (own && rate) rates_[*own] = std::max(rates_[*own].value_or(0), hazard_rate(*rate));
  }
  for (std::size_t r = 0; point != nullptr && r < point->transient_rates.size(); ++r) {
    if (const std::optional<Rate>& rate = point->transient_rates[r]) rates_[r] = hazard_rate(*rate);
  }
}

double System::permanent_hazard_of(const Resource& resource, const OperatingPoint* point) const {
  if (!resource.permanent_rate) return 0;
  if (!hour_) {
    fail(place(model, resource),
         "a permanent_rate needs real times; set time_unit in the model, or pass --time-unit");
  }
  const double hazard = resource.permanent_rate->value() * *hour_;
  if (point == nullptr || !point->temperature) return hazard;
  if (!resource.activation_energy || !resource.reference_temperature) {
    fail(place(model, resource),
         "to scale its permanent_rate with temperature, it needs an activation_energy and a "
         "reference_temperature");
  }
  return hazard *
         arrhenius_factor(*resource.activation_energy, *resource.reference_temperature, *point->temperature);
}

double System::permanent_hazard_of(const Processor& processor, const OperatingPoint* point) const {
  if (!(processor.permanent_rate > 0)) return 0;
  if (!hour_) {
    fail(place(model, processor),
         "a permanent_rate needs real times; set time_unit in the model, or pass --time-unit");
  }
  if (point != nullptr && point->temperature) {
    fail(place(model, processor),
         "its permanent_rate cannot be scaled with temperature; give it to a resource of the same name, with "
         "an activation_energy and a reference_temperature");
  }
  return processor.permanent_rate.value().value() * *hour_;
}

void System::weigh(std::size_t t, const OperatingPoint* point) {
  const Task& task = model.tasks[t];
  Own& own = tasks_[t];
  const double period = time(own.timing.period);
  own.jobs_per_hour = hour_.value_or(0) / period;
  const std::optional<std::size_t> host = hosts_[processor_of_[t]];
  bool host_listed = false;
  for (const ResourceUse& use : task.uses) {
    const Resource& resource = model.resources[use.resource];
    const std::optional<double> rate = rates_[use.resource];
    if (!rate && !task.failure_per_hour)
      fail(place(model, resource), "it has no failure_rate; give one, even if it is 0");
    own.active_hazard = own.active_hazard.value_or(0) + use.active * rate.value_or(0) * period;
    own.inactive_hazard += use.inactive * rate.value_or(0) * period;
    host_listed = host_listed || use.resource == host;
    if (use.resource != host)
      own.permanent_hazard += std::max(use.active, use.inactive) * permanent_hazard_of(resource, point);
  }
  // No task outlives its processor, however little of it the task exposes.
  own.permanent_hazard +=
      std::max(host ? permanent_hazard_of(model.resources[*host], point) : 0,
               model.processors.empty() ? 0 : permanent_hazard_of(model.processors[processor_of_[t]], point));
  if (!host_listed && !model.processors.empty()) {
    const std::optional<Rate>& stated = model.processors[processor_of_[t]].failure_rate;
    const std::optional<double> rate = host     ? rates_[*host]
                                       : stated ? std::optional(hazard_rate(*stated))
                                                : std::nullopt;
    if (rate) own.active_hazard = own.active_hazard.value_or(0) + *rate * period;
  }
  if (task.failure_per_hour) {
    own.active_hazard = own.inactive_hazard =
        std::min(kernels::hazard_of(task.failure_per_hour->value()), 1e100) / own.jobs_per_hour;
  }
  if (task.max_failure_per_hour && !own.active_hazard) {
    fail(place(model, task),
         "it has a requirement but no failure data; give it uses or failure_per_hour, or pass "
         "--processor-failure-rate");
  }
}

std::optional<double> System::hazard(std::size_t task, const Protection& protection, double exposure) const {
  const Own& own = tasks_[task];
  if (!own.active_hazard) return std::nullopt;
  // An exposure takes in the checkpoints and spans all copies; a given figure is for the bare task.
  if (model.tasks[task].failure_per_hour) {
    const bool grows = own.timing.cost > 0 && protection.kind != ToleranceKind::nmr;
    return own.inactive_hazard * (grows ? time(timing(task, protection).cost) / time(own.timing.cost) : 1);
  }
  return *own.active_hazard * exposure + own.inactive_hazard * std::max(1 - exposure, 0.0);
}

std::optional<double> System::hazard_bound(std::size_t task, const Protection& protection,
                                           double span) const {
  const Own& own = tasks_[task];
  const std::optional<double> longest =
      hazard(task, protection, span / static_cast<double>(own.timing.period));
  // A task that exposes more while it is inactive fares worst with a short job.
  return longest ? std::optional(std::max(*longest, own.inactive_hazard)) : std::nullopt;
}

double System::active_hazard(std::size_t task, double ticks) const {
  const Own& own = tasks_[task];
  if (model.tasks[task].failure_per_hour) return 0;
  return own.active_hazard.value_or(0) * ticks / static_cast<double>(own.timing.period);
}

double System::latent_hazard(std::size_t task, double ticks) const {
  const Own& own = tasks_[task];
  if (model.tasks[task].failure_per_hour) return 0;
  return own.inactive_hazard * ticks / static_cast<double>(own.timing.period);
}

double System::shared_hazard(TaskSet tasks) const {
  std::map<std::size_t, double> held;
  for (const Periodic& each : tasks) {
    const Task& task = model.tasks[each.task];
    if (!each.recovers() || task.failure_per_hour) continue;
    for (const ResourceUse& use : task.uses) {
      if (use.inactive > 0) held[use.resource] += use.inactive;
    }
  }
  double rate = 0;
  for (const auto& [resource, share] : held) rate += share > 1 + 1e-9 ? rates_[resource].value_or(0) : 0;
  return rate * hour_.value_or(0);
}

}  // namespace ninefold::analyses::periodic
