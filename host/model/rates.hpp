#pragma once

#include <optional>
#include <vector>

#include "ninefold/model.hpp"

// What the periods of a model mean. docs/rates.md has the rules.
namespace ninefold {

/// By task: its own, the longest of its predecessors', or the model's; 0 if there is none.
std::vector<double> periods_of(const Model& model);
/// By edge, as it is stated or follows from the periods.
std::vector<bool> sampled_edges(const Model& model, const std::vector<double>& periods);
bool same_period(double a, double b);
/// Whether no task has the model's period, although some have a longer one.
bool is_period_overridden(const Model& model);

/// Whether it has several periods, a sampled edge or a chain, so that its schedule is a table.
bool needs_table(const Model& model);
/// The same model as one iteration of a task graph, for a method that knows no rates.
Model without_rates(Model model);

/// The jobs of one hyperperiod.
struct Rates {
  /// Throws InputError if a task has no period, or if there would be too many jobs.
  explicit Rates(const Model& of);

  const Model& model;
  std::vector<double> period;
  std::vector<bool> sampled;
  /// By task.
  std::vector<int> jobs{};
  double hyperperiod = 0;

  [[nodiscard]] double release(std::size_t task, int job) const {
    return job * period[task] + model.tasks[task].offset.value();
  }
  /// Counted from the release.
  [[nodiscard]] double deadline(std::size_t task) const {
    return model.tasks[task].deadline.value_or(period[task]).value();
  }
};

/// What a schedule that is no table must end within: the model's period, or one that its tasks share if that
/// is shorter or the model has none.
std::optional<Time> iteration_period(const Model& model);
/// Whether that is the period of each task that states one.
bool iteration_keeps_task_periods(const Model& model);

/// The time after which a schedule of the model repeats, and whether there is one.
std::optional<Time> cycle_time(const Model& model);
bool has_cycle_time(const Model& model);

}  // namespace ninefold
