// No residual figure may lie below the share of hours in which the task fails in a discrete-event simulation.
// Faults come at random there, whatever min_fault_interval says.
#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <map>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// The model is in seconds, with one processor, and its priorities are given or EDF's.
class FaultSimulation {
 public:
  FaultSimulation(const Model& model, const PeriodicResult& verdict, Dice& dice)
      : model_(model), verdict_(verdict), dice_(dice), states_(model.tasks.size()) {
    for (const Resource& resource : model.resources) next_faults_.push_back(wait(resource.failure_rate));
  }

  /// By task: the hours in which it failed.
  std::vector<int> run(int hours) {
    while (now_ < hours * 3600.0) step();
    std::vector<int> failed;
    failed.reserve(states_.size());
    for (const State& state : states_) failed.push_back(state.failed_hours);
    return failed;
  }

 private:
  struct State {
    /// Of its pending jobs. All that follows is of the first.
    std::deque<double> arrivals;
    double next_arrival = 0;
    /// Of the execution that has begun, or below 0.
    double left = -1;
    int parts_done = 0;
    int faults = 0;
    bool struck = false;
    unsigned history = 0;
    int last_failed_hour = -1;
    int failed_hours = 0;
  };

  double wait(const std::optional<Rate>& rate) {
    return -std::log(1 - dice_.real(0, 1)) / rate.value().value();
  }

  [[nodiscard]] double urgency(std::size_t t) const {
    if (verdict_.scheduler != Scheduler::edf) return static_cast<double>(model_.tasks[t].priority.value());
    const bool shrunk =
        std::any_of(verdict_.tasks.begin(), verdict_.tasks.end(), [&](const PeriodicTask& task) {
          return task.virtual_deadline == task.deadline && level(task.task) >= mode_;
        });
    const PeriodicTask& task = verdict_.tasks[t];
    return states_[t].arrivals.front() + (shrunk ? task.virtual_deadline.value() : task.deadline).value();
  }

  [[nodiscard]] int level(std::size_t t) const {
    return verdict_.tasks[t].tolerance == ToleranceKind::nmr ? 0 : verdict_.tasks[t].count;
  }

  /// The checkpointed segments of a job, or its copies.
  [[nodiscard]] int parts(std::size_t t) const {
    const PeriodicTask& task = verdict_.tasks[t];
    return task.tolerance == ToleranceKind::nmr ? task.count : std::max(task.checkpoints, 1);
  }

  [[nodiscard]] double execution(std::size_t t) const {
    const FaultTolerance tolerance = model_.tasks[t].fault_tolerance.value();
    const Time wcet =
        tolerance.wcet && states_[t].faults > 0 ? *tolerance.wcet : model_.tasks[t].wcet.everywhere().value();
    return wcet.value() / tolerance.checkpoints.value_or(1) + tolerance.overhead.value();
  }

  void step() {
    double next = *std::min_element(next_faults_.begin(), next_faults_.end());
    if (!verdict_.non_preemptive) running_.reset();
    const bool held = running_.has_value();
    for (std::size_t t = 0; t < states_.size(); ++t) {
      State& state = states_[t];
      if (state.next_arrival <= now_) {
        state.arrivals.push_back(now_);
        state.next_arrival += model_.tasks[t].period.value().value();
        if (level(t) < mode_) end_job(t, false);
      }
      next = std::min(next, state.next_arrival);
      if (!held && !state.arrivals.empty() && (!running_ || urgency(t) < urgency(*running_))) running_ = t;
    }
    if (!running_) mode_ = 0;
    if (running_) {
      const std::size_t t = *running_;
      double& left = states_[t].left;
      if (left < 0) left = execution(t);
      if (now_ + left <= next + 1e-6) {
        now_ = std::min(now_ + left, next);
        end_execution(t);
        return;
      }
      left -= next - now_;
    }
    now_ = next;
    for (std::size_t r = 0; r < next_faults_.size(); ++r) {
      if (next_faults_[r] <= now_) strike(r);
    }
  }

  /// A fault stays in what a task holds until an execution ends.
  void strike(std::size_t resource) {
    next_faults_[resource] += wait(model_.resources[resource].failure_rate);
    const double place = dice_.real(0, 1);
    for (std::size_t t = 0; t < states_.size(); ++t) {
      for (const ResourceUse& use : model_.tasks[t].uses) {
        if (use.resource == resource && place < (states_[t].left >= 0 ? use.active : use.inactive))
          states_[t].struck = true;
      }
    }
  }

  void end_execution(std::size_t t) {
    State& state = states_[t];
    state.left = -1;
    const bool struck = std::exchange(state.struck, false);
    state.faults += struck ? 1 : 0;
    if (verdict_.tasks[t].tolerance == ToleranceKind::nmr || !struck) {
      if (++state.parts_done == parts(t)) end_job(t, level(t) > 0 || 2 * state.faults < parts(t));
    } else if (state.faults > level(t) ||
               dice_.real(0, 1) >= model_.tasks[t].fault_tolerance.value().coverage) {
      end_job(t, false);
    } else if (verdict_.recovery == Recovery::levels) {
      mode_ = std::max(mode_, state.faults);
      for (std::size_t other = 0; other < states_.size(); ++other) {
        while (level(other) < mode_ && !states_[other].arrivals.empty()) end_job(other, false);
      }
    }
  }

  void end_job(std::size_t t, bool right) {
    State& state = states_[t];
    const bool good = right && now_ <= state.arrivals.front() + verdict_.tasks[t].deadline.value() + 1e-4;
    state.arrivals.pop_front();
    state.left = -1;
    state.parts_done = state.faults = 0;
    if (running_ == t) running_.reset();
    const Firm firm = model_.tasks[t].firm.value_or(Firm{});
    state.history = (state.history << 1U | (good ? 0U : 1U)) & ((1U << firm.k) - 1);
    const int hour = static_cast<int>(now_ / 3600);
    if (good || std::popcount(state.history) <= firm.k - firm.m || hour == state.last_failed_hour) return;
    state.last_failed_hour = hour;
    ++state.failed_hours;
  }

  const Model& model_;
  const PeriodicResult& verdict_;
  Dice& dice_;
  std::vector<State> states_;
  std::vector<double> next_faults_;
  std::optional<std::size_t> running_;
  double now_ = 0;
  int mode_ = 0;
};

FaultTolerance random_tolerance(Dice& dice, double wcet) {
  FaultTolerance tolerance{.count = dice.between(0, 3), .coverage = dice.one_in(8) ? 0.9 : 1};
  const int kind = dice.between(0, 7);
  if (kind == 0) return {.kind = ToleranceKind::nmr, .count = 3};
  if (kind == 1) {
    tolerance.kind = ToleranceKind::recovery_block;
    tolerance.wcet = std::ceil(wcet * dice.real(0.1, 1.5));
  } else if (kind < 4) {
    tolerance.kind = ToleranceKind::checkpoint;
    tolerance.checkpoints = dice.between(2, 4);
  }
  tolerance.overhead = dice.between(0, 1) * dice.between(0, 9);
  return tolerance;
}

Model random_faulty_set(Dice& dice) {
  Model model{.time_unit = TimeUnit::s};
  const int count = dice.between(1, 4);
  const bool shares_memory = dice.one_in(8);
  if (shares_memory) model.resources.push_back({"shared", dice.real(0.01, 0.1) / 3600});
  for (int t = 0; t < count; ++t) {
    const int period = 300 * dice.between(1, 6);
    const double wcet = std::ceil(period * dice.real(0.05, 0.6 / count));
    Task task{.name = std::to_string(t), .wcet = wcet, .period = period};
    task.deadline = std::ceil(period * (dice.one_in(2) ? 1 : dice.real(0.3, 1.6)));
    task.priority = period + t;
    task.fault_tolerance = random_tolerance(dice, wcet);
    if (dice.one_in(10)) task.firm = Firm{2, 3};
    task.uses.push_back(
        {model.resources.size(), dice.one_in(6) ? 0.1 : 1, dice.one_in(3) ? dice.real(0, 0.6) : 0});
    model.resources.push_back({"own" + task.name, dice.real(0.2, 2) / 3600});
    if (shares_memory && task.fault_tolerance->kind != ToleranceKind::nmr) task.uses.push_back({0, 1, 1});
    model.tasks.push_back(task);
  }
  return model;
}

/// Four standard deviations above what the bound allows.
double most_failed_hours(double bound, int hours) { return bound * hours + 4 * std::sqrt(bound * hours) + 3; }

TEST(PeriodicFailureRate, NoBoundLiesBelowTheMeasuredRate) {
  constexpr int hours = 1000;
  // By what the verdict rests on: the tasks that came within a factor of three of their bound.
  std::map<std::string, int> close;
  for (int seed = 0; seed < 600; ++seed) {
    Dice dice(seed);
    Model model = random_faulty_set(dice);
    const bool levels = seed % 5 == 4;
    PeriodicOptions options{seed % 2 == 0 ? Scheduler::given : Scheduler::edf, seed % 5 == 0,
                            levels ? Recovery::levels : Recovery::reserved, true};
    const bool spaced = !levels && !periodic(model, options).schedulable;
    if (spaced) model.min_fault_interval = dice.between(300, 3000);
    const PeriodicResult verdict = periodic(model, options);
    if (!verdict.schedulable) continue;
    const std::vector<int> failed = FaultSimulation(model, verdict, dice).run(hours);
    for (const PeriodicTask& task : verdict.tasks) {
      const double bound = task.residual_failure_per_hour.value().value();
      EXPECT_LE(failed[task.task], most_failed_hours(bound, hours))
          << "seed " << seed << ", task " << task.task;
      close[spaced   ? "interval"
            : levels ? "levels"
                     : "reserved"] += failed[task.task] > std::max(5.0, bound * hours / 3) ? 1 : 0;
    }
  }
  for (const char* kind : {"interval", "levels", "reserved"}) EXPECT_GE(close[kind], 10) << kind;
}

/// Checks that the last task's bound holds, and is no more than `slack` times the measured rate.
void expect_close_bound(const std::string& text, double slack) {
  constexpr int hours = 20'000;
  const Model model = parse_model("time_unit: s\n" + text);
  const PeriodicResult verdict = periodic(model, {.recovery = Recovery::reserved});
  ASSERT_TRUE(verdict.schedulable);
  Dice dice(1);
  const int failed = FaultSimulation(model, verdict, dice).run(hours).back();
  const double bound = verdict.tasks.back().residual_failure_per_hour.value().value();
  EXPECT_LE(failed, most_failed_hours(bound, hours));
  EXPECT_GE(failed * slack, bound * hours);
}

TEST(PeriodicFailureRate, FaultsClusterInBusyWindows) {
  expect_close_bound(R"(
min_fault_interval: 250
resources: [{name: r, failure_rate: 3/h}]
tasks:
  - {name: t, wcet: 100, period: 1800, deadline: 250, priority: 1, uses: {r: {active: 1}}, fault_tolerance: {kind: reexecution, count: 3}})",
                     1.5);
}

TEST(PeriodicFailureRate, LatentFaultsComeToLightTogether) {
  expect_close_bound(R"(
min_fault_interval: 50
resources: [{name: r, failure_rate: 0.2/h}, {name: s, failure_rate: 0.2/h}]
tasks:
  - {name: a, wcet: 10, period: 1800, deadline: 35, priority: 1, uses: {r: {active: 1, inactive: 1}}, fault_tolerance: {kind: reexecution, count: 4}}
  - {name: b, wcet: 10, period: 1800, deadline: 35, priority: 2, uses: {s: {active: 1, inactive: 1}}, fault_tolerance: {kind: reexecution, count: 4}})",
                     1.7);
}

TEST(PeriodicFailureRate, OneFaultInSharedMemoryStrikesAllThatHoldIt) {
  expect_close_bound(R"(
min_fault_interval: 50
resources: [{name: r, failure_rate: 0.02/h}]
tasks:
  - {name: a, wcet: 10, period: 1800, deadline: 35, priority: 1, uses: {r: {active: 1, inactive: 1}}, fault_tolerance: {kind: reexecution, count: 4}}
  - {name: b, wcet: 10, period: 1800, deadline: 35, priority: 2, uses: {r: {active: 1, inactive: 1}}, fault_tolerance: {kind: reexecution, count: 4}})",
                     1.3);
}

TEST(PeriodicFailureRate, TheRecoveriesOfOthersStretchAnExposure) {
  expect_close_bound(R"(
resources: [{name: r, failure_rate: 100/h}, {name: s, failure_rate: 0.05/h}]
tasks:
  - {name: a, wcet: 100, period: 900, priority: 1, uses: {r: {active: 1}}, fault_tolerance: {kind: reexecution, count: 4}}
  - {name: b, wcet: 450, period: 1800, priority: 2, uses: {s: {active: 1}}, fault_tolerance: {kind: reexecution, count: 0}})",
                     2.5);
}

}  // namespace
}  // namespace ninefold::testing
