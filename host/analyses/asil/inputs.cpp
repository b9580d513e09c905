#include "host/analyses/asil/inputs.hpp"

#include <algorithm>

#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/model/validate.hpp"

namespace ninefold::analyses::asil {
namespace {

const AsilLevel* find_level(const Task& task, Asil level) {
  const auto found = std::find_if(task.levels.begin(), task.levels.end(),
                                  [&](const AsilLevel& each) { return each.asil == level; });
  return found == task.levels.end() ? nullptr : &*found;
}

bool is_plain(const Task& task, Asil level) {
  return level == Asil::QM && task.asil == Asil::QM && task.levels.empty() && !task.wcet.empty();
}

}  // namespace

void require_asil_inputs(const Model& model) {
  require_processor_rates(model);
  for (const Task& task : model.tasks) {
    if (task.levels.empty() && !is_plain(task, Asil::QM)) {
      fail(place(model, task),
           "it has no levels; give a cost and a wcet for each ASIL, like levels: {A: {cost: 5, wcet: 4}, "
           "...}");
    }
  }
}

double period_in_hours(const Model& model) {
  const std::optional<Time> period = iteration_period(model);
  if (!period)
    fail(place(model), "failures per hour need the cycle time; give a period in the model, or pass --period");
  if (!model.time_unit)
    fail(place(model),
         "failures per hour need a time unit; give a time_unit in the model, or pass --time-unit");
  return convert_time(period->value(), *model.time_unit, TimeUnit::h);
}

Asil undivided_level(const Task& task) {
  if (task.asil != Asil::QM || task.levels.empty()) return task.asil;
  return std::min_element(task.levels.begin(), task.levels.end(),
                          [](const AsilLevel& a, const AsilLevel& b) { return a.asil < b.asil; })
      ->asil;
}

std::optional<double> level_cost(const Task& task, Asil level) {
  if (is_plain(task, level)) return 0;
  const AsilLevel* found = find_level(task, level);
  return found != nullptr ? std::optional(found->cost) : std::nullopt;
}

std::optional<double> level_wcet(const Model& model, const Task& task, Asil level, std::size_t processor) {
  if (is_plain(task, level)) return wcet_on(model, task.wcet, processor);
  if (!task.wcet.empty() && !task.wcet.on(processor)) return std::nullopt;
  const AsilLevel* found = find_level(task, level);
  return found != nullptr ? wcet_on(model, found->wcet, processor) : std::nullopt;
}

}  // namespace ninefold::analyses::asil
