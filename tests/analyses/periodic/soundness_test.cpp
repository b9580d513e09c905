// No set that the analysis accepts may miss a deadline in a simulation, tick by tick, with faults.
#include <algorithm>
#include <utility>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

struct Pending {
  std::size_t task;
  int arrival;
  int ready;
  int left;
  int recoveries = 0;
  bool struck = false;
};

class TickSimulation {
 public:
  TickSimulation(const Model& model, const PeriodicResult& verdict, Dice& dice)
      : model_(model), verdict_(verdict), dice_(dice) {
    for (const Task& task : model.tasks)
      next_arrival_.push_back(sporadic() ? dice.between(0, 2) : ticks(task.offset));
  }

  /// The least room, over all jobs, between the end and the bound on it.
  int least_margin() {
    for (int now = 0; now < 1500; ++now) {
      release(now);
      const auto job = pick(now);
      if (job == jobs_.end()) {
        mode_ = jobs_.empty() ? 0 : mode_;
        continue;
      }
      if (now - last_fault_ >= ticks(model_.min_fault_interval.value_or(1)) && !dice_.one_in(3)) {
        job->struck = true;
        last_fault_ = now;
      }
      if (--job->left == 0) end_attempt(job, now + 1);
    }
    for (const Pending& job : jobs_)
      margin_ = std::min(margin_, job.arrival + ticks(verdict_.tasks[job.task].response_time) - 1500);
    return margin_;
  }

 private:
  static int ticks(Time time) { return static_cast<int>(time.value()); }
  [[nodiscard]] bool sporadic() const { return verdict_.release == Release::sporadic; }
  [[nodiscard]] bool levels() const { return verdict_.recovery == Recovery::levels; }
  [[nodiscard]] int wcet(std::size_t task) const {
    return ticks(model_.tasks[task].wcet.everywhere().value());
  }
  [[nodiscard]] int count(std::size_t task) const { return verdict_.tasks[task].count; }

  void release(int now) {
    for (std::size_t task = 0; task < next_arrival_.size(); ++task) {
      if (now != next_arrival_[task]) continue;
      next_arrival_[task] +=
          ticks(model_.tasks[task].period.value()) + (sporadic() && dice_.one_in(6) ? 1 : 0);
      // A verdict for periodic release has each job hold all its reserved time.
      const Pending job{task, now, now + dice_.between(0, 1) * ticks(model_.tasks[task].jitter),
                        wcet(task) * (sporadic() ? 1 : 1 + count(task)), sporadic() ? 0 : count(task)};
      if (count(task) >= mode_) jobs_.push_back(job);
    }
  }

  /// The EDF-VD factor for sets of two levels, or 1 if plain EDF will do.
  [[nodiscard]] double shrink() const {
    std::array<double, 2> density{};
    for (std::size_t t = 0; t < model_.tasks.size(); ++t)
      density.at(count(t)) += wcet(t) / (verdict_.tasks[t].deadline.value() - model_.tasks[t].jitter.value());
    return density[0] + 2 * density[1] <= 1 ? 1 : density[1] / (1 - density[0]);
  }

  std::vector<Pending>::iterator pick(int now) {
    if (holding_) return jobs_.begin();
    const auto urgency = [&](const Pending& job) {
      const double deadline = verdict_.tasks[job.task].deadline.value();
      if (job.ready > now) return std::pair(1e9, 0);
      if (verdict_.scheduler != Scheduler::edf)
        return std::pair(deadline * 100 + static_cast<double>(job.task), job.arrival);
      return std::pair(
          job.arrival + deadline * (levels() && mode_ == 0 && count(job.task) > 0 ? shrink() : 1),
          job.arrival * 10 + static_cast<int>(job.task));
    };
    const auto best = std::min_element(jobs_.begin(), jobs_.end(), [&](const Pending& a, const Pending& b) {
      return urgency(a) < urgency(b);
    });
    if (best == jobs_.end() || best->ready > now) return jobs_.end();
    std::rotate(jobs_.begin(), best, best + 1);
    holding_ = verdict_.non_preemptive;
    return jobs_.begin();
  }

  void end_attempt(std::vector<Pending>::iterator job, int now) {
    if (std::exchange(job->struck, false) && job->recoveries < count(job->task)) {
      job->left = wcet(job->task);
      mode_ = std::max(mode_, levels() ? job->recoveries + 1 : 0);
      ++job->recoveries;
      std::erase_if(jobs_, [&](const Pending& other) { return count(other.task) < mode_; });
      return;
    }
    margin_ = std::min(margin_, job->arrival + ticks(verdict_.tasks[job->task].response_time) - now);
    jobs_.erase(job);
    holding_ = false;
  }

  const Model& model_;
  const PeriodicResult& verdict_;
  Dice& dice_;
  std::vector<int> next_arrival_;
  std::vector<Pending> jobs_;
  bool holding_ = false;
  int mode_ = 0;
  int last_fault_ = -1000;
  int margin_ = 1000;
};

TEST(PeriodicSoundness, NoAcceptedSetOverrunsItsResponseTimeUnderFaults) {
  int accepted = 0;
  int tight = 0;
  for (int seed = 0; seed < 3000; ++seed) {
    Dice dice(seed);
    PeriodicOptions options{seed % 2 == 0 ? Scheduler::dm : Scheduler::edf, seed % 5 < 2,
                            seed % 5 == 4 ? Recovery::levels : Recovery::reserved};
    const bool virtual_deadlines =
        options.recovery == Recovery::levels && options.scheduler == Scheduler::edf;
    Model model;
    if (seed % 5 == 1 || seed % 5 == 3) model.min_fault_interval = dice.between(8, 60);
    for (int t = dice.between(2, 4); t > 0; --t) {
      const int period = 4 * dice.between(2, 9);
      model.tasks.push_back({.name = std::to_string(t),
                             .wcet = dice.between(1, period / 4),
                             .period = period,
                             .deadline = period - dice.between(0, 1) * dice.between(0, 3)});
      model.tasks.back().fault_tolerance = {.count = dice.between(0, virtual_deadlines ? 1 : 2)};
      if (dice.one_in(6) && !virtual_deadlines) model.tasks.back().jitter = dice.between(1, 3);
      if (dice.one_in(6)) model.tasks.back().offset = dice.between(1, 9);
    }
    const PeriodicResult verdict = periodic(model, options);
    if (!verdict.schedulable) continue;
    ++accepted;
    const int margin = TickSimulation(model, verdict, dice).least_margin();
    EXPECT_GE(margin, 0) << "seed " << seed;
    tight += margin == 0 ? 1 : 0;
  }
  EXPECT_GT(accepted, 1000);
  EXPECT_GT(tight, accepted / 3);
}

}  // namespace
}  // namespace ninefold::testing
