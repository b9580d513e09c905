#include "host/model/rates.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/limits.hpp"
#include "host/model/graph.hpp"
#include "host/model/hyperperiod.hpp"
#include "host/model/place.hpp"

namespace ninefold {
namespace {

/// Gives each task without a period the longest of those from which it can be reached over such tasks.
std::vector<double> inherited(const Model& model, const Incidence& out, std::vector<double> periods) {
  std::vector<std::size_t> seeds;
  for (std::size_t task = 0; task < periods.size(); ++task) {
    if (periods[task] > 0) seeds.push_back(task);
  }
  std::stable_sort(seeds.begin(), seeds.end(),
                   [&](std::size_t a, std::size_t b) { return periods[a] < periods[b]; });
  while (!seeds.empty()) {
    const std::size_t task = seeds.back();
    seeds.pop_back();
    for (const int edge : out.of(task)) {
      const std::size_t next = model.edges[edge].to;
      if (periods[next] > 0) continue;
      periods[next] = periods[task];
      seeds.push_back(next);
    }
  }
  return periods;
}

bool has_task_periods(const Model& model) {
  return std::any_of(model.tasks.begin(), model.tasks.end(),
                     [](const Task& task) { return task.period.has_value(); });
}

bool has_several_periods(const Model& model) {
  if (!has_task_periods(model)) return false;
  const std::vector<double> periods = periods_of(model);
  const double longest = *std::max_element(periods.begin(), periods.end());
  return std::any_of(periods.begin(), periods.end(),
                     [&](double own) { return own > 0 && !same_period(own, longest); });
}

}  // namespace

bool same_period(double a, double b) { return std::abs(a - b) <= 1e-12 * a; }

std::vector<double> periods_of(const Model& model) {
  std::vector<double> own(model.tasks.size(), model.period.value_or(0).value());
  if (!has_task_periods(model)) return own;
  for (std::size_t task = 0; task < own.size(); ++task)
    own[task] = model.tasks[task].period.value_or(0).value();
  const Incidence out(model, &Edge::from);
  // What no task with a period leads to has the model's, and hands that on.
  const std::vector<double> reached = inherited(model, out, own);
  for (std::size_t task = 0; task < own.size(); ++task) {
    if (reached[task] == 0) own[task] = model.period.value_or(0).value();
  }
  return inherited(model, out, own);
}

bool is_period_overridden(const Model& model) {
  if (!model.period) return false;
  const double period = model.period->value();
  const std::vector<double> periods = periods_of(model);
  return std::ranges::none_of(periods, [&](double own) { return same_period(own, period); }) &&
         std::ranges::any_of(periods, [&](double own) { return own > period; });
}

std::vector<bool> sampled_edges(const Model& model, const std::vector<double>& periods) {
  std::vector<bool> sampled;
  sampled.reserve(model.edges.size());
  for (const Edge& edge : model.edges) {
    const bool known = periods[edge.from] > 0 && periods[edge.to] > 0;
    sampled.push_back(edge.sampled.value_or(known && !same_period(periods[edge.from], periods[edge.to])));
  }
  return sampled;
}

bool needs_table(const Model& model) {
  return !model.chains.empty() ||
         std::ranges::any_of(model.edges, [](const Edge& edge) { return edge.sampled == true; }) ||
         has_several_periods(model);
}

Model without_rates(Model model) {
  model.period = iteration_period(model);
  model.chains.clear();
  for (Task& task : model.tasks) task.period.reset();
  for (Edge& edge : model.edges) edge.sampled.reset();
  return model;
}

Rates::Rates(const Model& of) : model(of), period(periods_of(of)), sampled(sampled_edges(of, period)) {
  for (std::size_t task = 0; task < period.size(); ++task) {
    if (period[task] == 0)
      fail(place(model, model.tasks[task]),
           "a model with several rates, sampled edges or chains needs a period for each task; give it one, "
           "or pass --period");
  }
  const std::optional<Hyperperiod> whole = hyperperiod_of(period);
  if (!whole || whole->jobs > limits::jobs) fail(place(model), too_many_jobs(model, period));
  hyperperiod = whole->length;
  for (const double own : period) jobs.push_back(static_cast<int>(std::lround(hyperperiod / own)));
}

std::optional<Time> iteration_period(const Model& model) {
  const auto stating =
      std::ranges::find_if(model.tasks, [](const Task& task) { return task.period.has_value(); });
  if (stating == model.tasks.end() || has_several_periods(model)) return model.period;
  return model.period ? std::min(model.period, stating->period) : stating->period;
}

bool iteration_keeps_task_periods(const Model& model) {
  const double period = iteration_period(model).value_or(0).value();
  return std::ranges::all_of(model.tasks, [&](const Task& task) {
    return !task.period || same_period(task.period->value(), period);
  });
}

std::optional<Time> cycle_time(const Model& model) {
  return needs_table(model) ? std::optional<Time>(Rates(model).hyperperiod) : iteration_period(model);
}

bool has_cycle_time(const Model& model) {
  return model.period || has_task_periods(model) || needs_table(model);
}

}  // namespace ninefold
