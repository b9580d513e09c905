#pragma once

#include "ninefold/schedule.hpp"

namespace ninefold::analyses::schedule {

/// The earlier of a run's deadline and the model's period.
struct TimeLimit {
  Time time;
  std::string_view name;
};
inline std::optional<TimeLimit> time_limit_of(const Model& model, const ScheduleResult& run) {
  if (model.period && !(run.deadline && run.deadline <= model.period))
    return TimeLimit{*model.period, "period"};
  return run.deadline ? std::optional(TimeLimit{*run.deadline, "deadline"}) : std::nullopt;
}

}  // namespace ninefold::analyses::schedule
