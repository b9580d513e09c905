#pragma once

#include "host/model/rates.hpp"
#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// The earlier of a run's deadline and its period.
struct TimeLimit {
  Time time;
  std::string_view name;
};
inline std::optional<TimeLimit> time_limit_of(const Model& model, const ScheduleResult& run) {
  const std::optional<Time> period = iteration_period(model);
  if (period && !(run.deadline && run.deadline <= period)) return TimeLimit{*period, "period"};
  return run.deadline ? std::optional(TimeLimit{*run.deadline, "deadline"}) : std::nullopt;
}

}  // namespace ninefold::analyses::schedule
