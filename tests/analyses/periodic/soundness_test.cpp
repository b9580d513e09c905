// No set that the analysis accepts may miss a deadline in a simulation, tick by tick, with faults.
#include <algorithm>
#include <map>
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
  /// Of the execution in hand.
  int done = 0;
};

class TickSimulation {
 public:
  /// Each execution of a task begins with a section of so many ticks that cannot be preempted.
  TickSimulation(const Model& model, const PeriodicResult& verdict, const std::vector<int>& sections,
                 bool faulty, Dice& dice)
      : model_(model), verdict_(verdict), sections_(sections), faulty_(faulty), dice_(dice) {
    for (const Task& task : model.tasks)
      next_arrival_.push_back(sporadic() ? dice.between(0, 2) : ticks(task.offset));
  }

  /// The least room, over all jobs, between the end and the bound on it.
  int least_margin() {
    for (int now = 0; now < length; ++now) {
      release(now);
      const auto job = pick(now);
      if (job == jobs_.end()) {
        mode_ = jobs_.empty() ? 0 : mode_;
        continue;
      }
      if (faulty_ && now - last_fault_ >= ticks(model_.min_fault_interval.value_or(1)) && !dice_.one_in(3)) {
        job->struck = true;
        last_fault_ = now;
      }
      --job->left;
      holding_ = verdict_.non_preemptive || ++job->done < sections_[job->task];
      if (job->left == 0) end_attempt(job, now + 1);
    }
    for (const Pending& job : jobs_) margin_ = std::min(margin_, job.arrival + bound(job.task) - length);
    return margin_;
  }

 private:
  static constexpr int length = 800;

  static int ticks(Time time) { return static_cast<int>(time.value()); }
  [[nodiscard]] bool sporadic() const { return verdict_.release == Release::sporadic; }
  [[nodiscard]] bool levels() const { return verdict_.recovery == Recovery::levels; }
  [[nodiscard]] int wcet(std::size_t task) const {
    return ticks(model_.tasks[task].wcet.everywhere().value());
  }
  [[nodiscard]] int count(std::size_t task) const { return verdict_.tasks[task].count; }
  [[nodiscard]] int bound(std::size_t task) const {
    return ticks(faulty_ ? verdict_.tasks[task].response_time
                         : verdict_.tasks[task].fault_free_response_time);
  }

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

  /// Virtual deadlines count for as long as a task that keeps its real one may run.
  [[nodiscard]] bool virtual_mode() const {
    return std::any_of(verdict_.tasks.begin(), verdict_.tasks.end(), [&](const PeriodicTask& task) {
      return task.virtual_deadline == task.deadline && task.count >= mode_;
    });
  }

  std::vector<Pending>::iterator pick(int now) {
    if (holding_) return jobs_.begin();
    const bool shrunk = verdict_.virtual_deadlines && virtual_mode();
    const auto urgency = [&](const Pending& job) {
      const double deadline = verdict_.tasks[job.task].deadline.value();
      if (job.ready > now) return std::pair(1e9, 0);
      if (verdict_.scheduler != Scheduler::edf)
        return std::pair(deadline * 100 + static_cast<double>(job.task), job.arrival);
      return std::pair(
          job.arrival + (shrunk ? verdict_.tasks[job.task].virtual_deadline.value().value() : deadline),
          job.arrival * 10 + static_cast<int>(job.task));
    };
    const auto best = std::min_element(jobs_.begin(), jobs_.end(), [&](const Pending& a, const Pending& b) {
      return urgency(a) < urgency(b);
    });
    if (best == jobs_.end() || best->ready > now) return jobs_.end();
    std::rotate(jobs_.begin(), best, best + 1);
    return jobs_.begin();
  }

  void end_attempt(std::vector<Pending>::iterator job, int now) {
    if (std::exchange(job->struck, false) && job->recoveries < count(job->task)) {
      job->left = wcet(job->task);
      job->done = 0;
      mode_ = std::max(mode_, levels() ? job->recoveries + 1 : 0);
      ++job->recoveries;
      std::erase_if(jobs_, [&](const Pending& other) { return count(other.task) < mode_; });
      return;
    }
    margin_ = std::min(margin_, job->arrival + bound(job->task) - now);
    jobs_.erase(job);
    holding_ = false;
  }

  const Model& model_;
  const PeriodicResult& verdict_;
  const std::vector<int>& sections_;
  bool faulty_;
  Dice& dice_;
  std::vector<int> next_arrival_;
  std::vector<Pending> jobs_;
  bool holding_ = false;
  int mode_ = 0;
  int last_fault_ = -1000;
  int margin_ = 1000;
};

Model random_tick_set(Dice& dice, bool heavy) {
  Model model;
  for (int t = dice.between(2, 4); t > 0; --t) {
    const int period = 4 * dice.between(2, 9);
    const int beyond =
        dice.one_in(3) ? dice.between(1, 2 * period) : -dice.between(0, 1) * dice.between(0, 3);
    model.tasks.push_back({.name = std::to_string(t),
                           .wcet = dice.between(1, period / (heavy ? 2 : 4)),
                           .period = period,
                           .deadline = period + beyond});
    model.tasks.back().fault_tolerance = {.count = dice.between(0, heavy ? 1 : 2)};
    if (dice.one_in(5)) model.tasks.back().jitter = dice.between(1, 5);
    if (dice.one_in(6)) model.tasks.back().offset = dice.between(1, 9);
  }
  return model;
}

/// Gives each task the blocking that the sections of less urgent tasks cause. One tick of each is past by
/// then.
std::vector<int> add_sections(Model& model, const PeriodicOptions& options, Dice& dice) {
  std::vector<int> sections;
  sections.reserve(model.tasks.size());
  for (const Task& task : model.tasks)
    sections.push_back(dice.between(0, static_cast<int>(task.wcet.everywhere().value().value())));
  for (std::size_t i = 0; i < sections.size(); ++i) {
    Task& own = model.tasks[i];
    for (std::size_t j = 0; j < sections.size(); ++j) {
      const double later = model.tasks[j].deadline.value().value() - own.deadline.value().value();
      const bool blocks =
          options.scheduler == Scheduler::dm
              ? later > 0 || (later == 0 && j > i)
              : j != i && (options.recovery == Recovery::levels || later + own.jitter.value() > 0);
      if (blocks) own.blocking = std::max(own.blocking, Time(sections[j] - 1));
    }
  }
  return sections;
}

TEST(PeriodicSoundness, NoAcceptedSetOverrunsItsResponseTimeUnderFaults) {
  std::map<std::string, int> seen;
  for (int seed = 0; seed < 6000; ++seed) {
    Dice dice(seed);
    const PeriodicOptions options{seed % 2 == 0 ? Scheduler::dm : Scheduler::edf, seed % 7 < 2,
                                  seed % 7 >= 4 ? Recovery::levels : Recovery::reserved};
    Model model = random_tick_set(dice, dice.one_in(2));
    if (seed % 7 == 1 || seed % 7 == 3) model.min_fault_interval = dice.between(8, 60);
    const bool blocks = dice.one_in(3);
    const std::vector<int> sections =
        blocks ? add_sections(model, options, dice) : std::vector<int>(model.tasks.size());
    const PeriodicResult verdict = periodic(model, options);
    EXPECT_FALSE(verdict.undecided && options.recovery == Recovery::reserved) << "seed " << seed;
    if (!verdict.schedulable) continue;
    const int margin = TickSimulation(model, verdict, sections, true, dice).least_margin();
    EXPECT_GE(margin, 0) << "seed " << seed;
    if (verdict.virtual_deadlines) {
      EXPECT_GE(TickSimulation(model, verdict, sections, false, dice).least_margin(), 0) << "seed " << seed;
    }
    ++seen["accepted"];
    seen["tight"] += margin == 0 ? 1 : 0;
    seen["blocked"] += blocks ? 1 : 0;
    seen["virtual"] += verdict.virtual_deadlines ? 1 : 0;
    for (const PeriodicTask& task : verdict.tasks)
      seen["past the period"] += task.response_time > model.tasks[task.task].period.value() ? 1 : 0;
  }
  for (const auto& [what, count] : seen) EXPECT_GT(count, 50) << what;
  EXPECT_GT(seen["tight"], seen["accepted"] / 4);
}

}  // namespace
}  // namespace ninefold::testing
