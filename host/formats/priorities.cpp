#include "host/formats/priorities.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace ninefold::formats {
namespace {

/// Whether, from one priority of a processor to the next, the times fall more often than they rise.
template <class TimeOf>
bool falls_with_urgency(const Model& model, const TimeOf& time_of) {
  std::vector<std::tuple<std::size_t, std::int64_t, double>> order;
  for (const Task& task : model.tasks) {
    if (const std::optional<Time> time = time_of(task); time && task.priority)
      order.emplace_back(task.processor.value_or(0), *task.priority, time->value());
  }
  std::sort(order.begin(), order.end());
  std::ptrdiff_t falls = 0;
  for (std::size_t i = 1; i < order.size(); ++i) {
    const auto& [processor, priority, time] = order[i];
    const auto& [last_processor, last_priority, last_time] = order[i - 1];
    if (processor == last_processor && priority != last_priority && time != last_time)
      falls += time < last_time ? 1 : -1;
  }
  return falls > 0;
}

}  // namespace

void order_priorities(Model& model, std::optional<MostUrgent> most_urgent, const Source& source,
                      bool foreign) {
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = std::numeric_limits<std::int64_t>::min();
  for (const Task& task : model.tasks) {
    least = std::min(least, task.priority.value_or(least));
    most = std::max(most, task.priority.value_or(most));
  }
  if (least >= most) return;
  const bool largest = most_urgent == MostUrgent::largest;
  for (Task& task : model.tasks) {
    if (largest && task.priority) task.priority = least + most - *task.priority;
  }
  // An order by deadline is as usual as one by period.
  const auto has_period = [](const Task& task) { return task.period.has_value(); };
  const bool against =
      std::any_of(model.tasks.begin(), model.tasks.end(), has_period) &&
      falls_with_urgency(model, [](const Task& task) { return task.period; }) &&
      falls_with_urgency(model, [](const Task& task) { return task.deadline ? task.deadline : task.period; });
  if (!against && (most_urgent || !foreign)) return;
  source.warn(0, std::string("the ") + (largest ? "largest" : "smallest") +
                     " priority is read as the most urgent" +
                     (against ? ", which runs against the periods: slower tasks go first" : "") +
                     "; --most-urgent " + (largest ? "smallest" : "largest") + " turns that round");
}

}  // namespace ninefold::formats
