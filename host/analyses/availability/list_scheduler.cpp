#include "host/analyses/availability/list_scheduler.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <set>
#include <utility>

namespace ninefold::analyses::availability {
namespace {

using Keyed = std::pair<Ticks, int>;

class ListScheduler {
 public:
  ListScheduler(const Workload& workload, Rule rule)
      : work_(workload),
        rule_(rule),
        done_(workload.due.size()),
        last_piece_(workload.due.size(), -1),
        running_(workload.jobs.model.processors.size(), -1) {
    waits_for_.reserve(done_.size());
    outcome_.pieces.reserve(done_.size() + done_.size() / 4);
    for (int task = 0; task < std::ssize(work_.jobs.specs); ++task) {
      const ModeJobs::Spec& spec = work_.jobs.specs[task];
      waits_for_.insert(waits_for_.end(), spec.jobs, static_cast<int>(work_.predecessor_count(task)));
      if (work_.predecessor_count(task) == 0) unblock(spec.first_job + (work_.backwards ? spec.jobs - 1 : 0));
    }
  }

  Outcome run() {
    while (admit() && dispatch() && advance()) continue;
    return std::move(outcome_);
  }

 private:
  [[nodiscard]] Ticks latest(int job) const { return latest_resume(work_, job, done_[job]); }
  [[nodiscard]] Keyed rank(int job) const {
    return {rule_ == Rule::earliest_due ? work_.due[job] : latest(job), job};
  }

  void wait(int job) {
    work_.jobs.meter.add(40);
    by_latest_.emplace(latest(job), job);
    by_rank_.insert(rank(job));
  }

  void unblock(int job) { unreleased_.emplace(work_.release(job), job); }

  /// The jobs of a task without predecessors enter the queue one after the other, which keeps it short.
  void unblock_next_of(int job) {
    const ModeJobs::Spec& spec = work_.jobs.spec(job);
    const int next = work_.backwards ? job - 1 : job + 1;
    if (work_.predecessor_count(work_.jobs.task_of[job]) == 0 && next >= spec.first_job &&
        next < spec.first_job + spec.jobs)
      unblock(next);
  }

  void finish(int job) {
    work_.for_each_successor(job, [&](int successor) {
      if (--waits_for_[successor] == 0) unblock(successor);
    });
  }

  bool admit() {
    while (!unreleased_.empty() && unreleased_.top().first <= now_) {
      const int job = unreleased_.top().second;
      unreleased_.pop();
      unblock_next_of(job);
      if (latest(job) < now_) {
        outcome_.miss = {job, latest(job), true};
        return false;
      }
      if (work_.budget(job) > 0) {
        wait(job);
      } else {
        if (!work_.backwards || work_.jobs.spec(job).hi) outcome_.pieces.push_back({job, 0, now_, now_});
        finish(job);
      }
    }
    return true;
  }

  bool dispatch() {
    work_.jobs.meter.add(20 + running_.size());
    std::vector<int> chosen;
    const auto choose = [&](int job) {
      chosen.push_back(job);
      by_latest_.erase({latest(job), job});
      by_rank_.erase(rank(job));
    };
    std::vector<Keyed> incumbents;
    for (const int job : running_) {
      if (job < 0) continue;
      wait(job);
      if (rule_ == Rule::keep_running && latest(job) > now_) incumbents.push_back(rank(job));
    }
    while (!by_latest_.empty() && by_latest_.begin()->first <= now_) {
      if (chosen.size() == running_.size()) {
        outcome_.miss = {by_latest_.begin()->second, now_, false};
        return false;
      }
      choose(by_latest_.begin()->second);
    }
    std::sort(incumbents.begin(), incumbents.end());
    for (const Keyed& incumbent : incumbents) {
      if (chosen.size() < running_.size()) choose(incumbent.second);
    }
    while (chosen.size() < running_.size() && !by_rank_.empty()) choose(by_rank_.begin()->second);
    seat(chosen);
    return true;
  }

  /// A job that goes on keeps its processor.
  void seat(const std::vector<int>& chosen) {
    std::vector<int> seats(running_.size(), -1);
    const auto goes_on = [&](int job) {
      return last_piece_[job] >= 0 && running_[outcome_.pieces[last_piece_[job]].processor] == job;
    };
    for (const int job : chosen) {
      if (goes_on(job)) seats[outcome_.pieces[last_piece_[job]].processor] = job;
    }
    int free = 0;
    for (const int job : chosen) {
      if (goes_on(job)) continue;
      while (seats[free] >= 0) ++free;
      seats[free] = job;
      last_piece_[job] = static_cast<int>(outcome_.pieces.size());
      outcome_.pieces.push_back({job, free, now_, now_});
    }
    running_ = std::move(seats);
  }

  /// To the next end, release, or last chance of a waiting job. False if nothing is left.
  bool advance() {
    constexpr Ticks never = std::numeric_limits<Ticks>::max();
    Ticks next = std::min(unreleased_.empty() ? never : unreleased_.top().first,
                          by_latest_.empty() ? never : by_latest_.begin()->first);
    for (const int job : running_)
      next = job < 0 ? next : std::min(next, now_ + work_.budget(job) - done_[job]);
    if (next == never) return false;
    for (int& job : running_) {
      if (job < 0) continue;
      done_[job] += next - now_;
      outcome_.pieces[last_piece_[job]].end = next;
      if (done_[job] == work_.budget(job)) finish(std::exchange(job, -1));
    }
    now_ = next;
    return true;
  }

  const Workload& work_;
  Rule rule_;
  Ticks now_ = 0;
  std::vector<Ticks> done_;
  std::vector<int> waits_for_;
  std::vector<int> last_piece_;
  /// By processor; -1 if idle.
  std::vector<int> running_;
  /// Jobs whose predecessors have ended, by release.
  std::priority_queue<Keyed, std::vector<Keyed>, std::greater<>> unreleased_;
  /// The waiting jobs, twice.
  std::set<Keyed> by_latest_;
  std::set<Keyed> by_rank_;
  Outcome outcome_;
};

}  // namespace

Ticks latest_resume(const Workload& workload, int job, Ticks done) {
  const Ticks by_due = workload.due[job] - (workload.budget(job) - done);
  if (workload.backwards) return by_due;
  for (int i = workload.pace_begin[job]; i < workload.pace_begin[job + 1]; ++i) {
    workload.jobs.meter.add(1);
    const Piece& piece = *workload.pace[i];
    if (done < piece.end - piece.start) return std::min(by_due, piece.start + done);
    done -= piece.end - piece.start;
  }
  return by_due;
}

Outcome list_schedule(const Workload& workload, Rule rule) { return ListScheduler(workload, rule).run(); }

}  // namespace ninefold::analyses::availability
