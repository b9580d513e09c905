#include "host/analyses/needs.hpp"

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "host/model/graph.hpp"
#include "host/model/rates.hpp"
#include "ninefold/error.hpp"

namespace ninefold::analyses {

Needs& Needs::that(bool holds, std::string_view lack) {
  if (!holds) found_.lacks.emplace_back(lack);
  return *this;
}

void Needs::add(std::string_view key, std::string_view noun, const std::string& first, std::size_t count,
                std::size_t all) {
  found_.lacks.push_back(count == all && all > 1
                             ? fmt::format("{} of each {}", key, noun)
                             : fmt::format("{} of {} {}{}", key, noun, quote(first),
                                           count > 1 ? fmt::format(" and {} more", count - 1) : ""));
}

Needs& Needs::wcets() {
  return of_each(model_.tasks, "task", "wcet", [](const Task& task) { return !task.wcet.empty(); });
}

Needs& Needs::periods() {
  const std::vector<double> all = periods_of(model_);
  if (std::ranges::count(all, 0.0) == std::ssize(all)) return that(false, "a period (--period)");
  return of_each(model_.tasks, "task", "period",
                 [&](const Task& task) { return all[&task - model_.tasks.data()] > 0; });
}

Needs& Needs::processor_rates() {
  return that(!model_.processors.empty(), "processors (--processors or --platform) with a failure_rate")
      .of_each(model_.processors, "processor", "failure_rate (--processor-failure-rate)",
               [](const Processor& one) { return one.failure_rate.has_value(); });
}

Needs& Needs::link_rates() {
  return of_each(model_.links, "link", "failure_rate (--link-failure-rate)",
                 [&](const Link& link) { return link.failure_rate || model_.edges.empty(); });
}

Needs& Needs::mission() {
  const auto permanent = [](const auto& part) { return part.permanent_rate.has_value(); };
  return that(model_.time_unit.has_value(), "a time_unit (--time-unit)")
      .that(has_cycle_time(model_), "a period (--period)")
      .that(model_.mission_time.has_value(), "a mission_time (--mission-time)")
      .of_each(model_.processors, "processor", "permanent_rate (--processor-permanent-rate)", permanent)
      .of_each(model_.links, "link", "permanent_rate (--link-permanent-rate)", permanent);
}

Needs& Needs::no_cycle() { return that(!Graph(model_).cyclic, "a graph without cycles"); }

Readiness Needs::after(FunctionRef<void()> check) {
  try {
    if (found_.lacks.empty()) check();
  } catch (const InputError& error) {
    found_.lacks.push_back(fmt::format("a change: {}", error.what()));
  }
  return std::move(found_);
}

}  // namespace ninefold::analyses
