// An output is delivered when each of a set of independent events is absent, so its hazard is a sum:
// over the jobs that would switch the mode before it, and over itself and its LO ancestors.
#include "host/analyses/availability/closed_form.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "host/analyses/availability/ancestor_sums.hpp"
#include "host/core/statistics.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::availability {
namespace {

/// The few tasks of highest hazard, each once.
struct Worst {
  static constexpr int most = 3;
  struct Entry {
    double hazard = 0;
    int task = -1;
  };
  std::array<Entry, most> entries;

  void offer(Entry entry) {
    const auto before = [](const Entry& a, const Entry& b) {
      return a.hazard > b.hazard || (a.hazard == b.hazard && a.task < b.task);
    };
    auto* slot = std::find_if(entries.begin(), entries.end() - 1,
                              [&](const Entry& known) { return known.task == entry.task; });
    if (!before(entry, *slot)) return;
    for (; slot != entries.begin() && before(entry, *(slot - 1)); --slot) *slot = *(slot - 1);
    *slot = entry;
  }
};

class ClosedForm {
 public:
  ClosedForm(const ModeJobs& jobs, const std::vector<Window>& lo, AvailabilityResult& result)
      : jobs_(jobs), result_(result), ends_(jobs.ends_in(lo)), by_end_(jobs.count()) {
    weigh_tasks();
    sum_by_end();
    follow_edges();
  }

  void run() {
    const Sums& all = sums_.back();
    result_.mode_switch_probability = {
        {kernels::failure_of(all.any), kernels::failure_of(all.hi), kernels::failure_of(all.hi)}};
    AncestorSums ancestors(jobs_.model, jobs_.graph, lo_hazards_);
    for (int task = 0; task < std::ssize(hazards_); ++task) {
      if (jobs_.is_output(task)) result_.outputs.push_back(output(task, ancestors.of(task, jobs_.meter)));
    }
  }

 private:
  /// Over the jobs that end first.
  struct Sums {
    double any = 0;
    double hi = 0;
  };

  static constexpr std::size_t worst_stride = 16;

  [[nodiscard]] bool switches(int task) const {
    return result_.policy == Policy::discard || jobs_.specs[task].hi;
  }
  [[nodiscard]] double lo_hazard(int task) const {
    return lo_hazards_[task][result_.policy == Policy::firm ? 1 : 0];
  }

  void weigh_tasks() {
    for (const Task& task : jobs_.model.tasks) {
      const double chance = overrun_chance(task);
      jobs_.meter.add(task.firm ? 500 : 50);
      const bool hi = jobs_.specs[hazards_.size()].hi;
      const double hazard = hazards_.emplace_back(kernels::hazard_of(chance));
      const double firm =
          task.firm ? kernels::hazard_of(binomial_tail(task.firm->k, task.firm->k - task.firm->m + 1, chance))
                    : hazard;
      lo_hazards_.push_back({hi ? 0 : hazard, hi ? 0 : firm});
    }
  }

  void sum_by_end() {
    std::iota(by_end_.begin(), by_end_.end(), 0);
    std::stable_sort(by_end_.begin(), by_end_.end(),
                     jobs_.meter.counting([&](int a, int b) { return ends_[a] < ends_[b]; }));
    sums_.reserve(by_end_.size() + 1);
    sums_.emplace_back();
    long double any = 0;
    long double hi = 0;
    Worst worst;
    worst_.push_back(worst);
    for (const int job : by_end_) {
      jobs_.meter.add(10);
      const int task = jobs_.task_of[job];
      any += hazards_[task];
      hi += jobs_.specs[task].hi ? hazards_[task] : 0;
      offer_switch(job, worst);
      if (sums_.size() % worst_stride == 0) worst_.push_back(worst);
      sums_.push_back({static_cast<double>(any), static_cast<double>(hi)});
    }
  }

  void offer_switch(int job, Worst& worst) const {
    const int task = jobs_.task_of[job];
    if (switches(task)) worst.offer({hazards_[task] * (job - jobs_.specs[task].first_job + 1), task});
  }

  void follow_edges() {
    cuts_.assign(ends_.size(), -1);
    worst_ancestors_.resize(hazards_.size());
    for (const int task : jobs_.graph.order) {
      const ModeJobs::Spec& spec = jobs_.specs[task];
      worst_ancestors_[task].offer({lo_hazard(task), task});
      if (!spec.hi) std::copy_n(&ends_[spec.first_job], spec.jobs, &cuts_[spec.first_job]);
      for (const int edge : jobs_.graph.in.of(task)) {
        jobs_.meter.add(10 + (spec.hi ? spec.jobs : 0));
        const std::size_t before = jobs_.model.edges[edge].from;
        for (const Worst::Entry& entry : worst_ancestors_[before].entries)
          worst_ancestors_[task].offer(entry);
        for (int job = spec.first_job; spec.hi && job < spec.first_job + spec.jobs; ++job) {
          cuts_[job] = std::max(cuts_[job], cuts_[jobs_.counterpart(job, before)]);
        }
      }
    }
  }

  [[nodiscard]] std::size_t ended_before(Ticks time) const {
    jobs_.meter.add(60);
    return std::partition_point(by_end_.begin(), by_end_.end(), [&](int job) { return ends_[job] < time; }) -
           by_end_.begin();
  }

  [[nodiscard]] Worst worst_before(Ticks time) const {
    const std::size_t ended = ended_before(time);
    Worst worst = worst_[ended / worst_stride];
    for (std::size_t i = ended - ended % worst_stride; i < ended; ++i) offer_switch(by_end_[i], worst);
    return worst;
  }

  /// Of the job and its LO ancestors, those that end at its cut and so are not among the jobs before it.
  [[nodiscard]] double hazard_at_cut(int job) const {
    double hazard = 0;
    std::set<int> met;
    for (std::vector<int> open{job}; !open.empty() && cuts_[job] >= 0;) {
      const int next = open.back();
      open.pop_back();
      jobs_.meter.add(10 + 10 * jobs_.graph.in.of(jobs_.task_of[next]).size());
      hazard += lo_hazards_[jobs_.task_of[next]][0];
      for (const int edge : jobs_.graph.in.of(jobs_.task_of[next])) {
        const int before = jobs_.counterpart(next, jobs_.model.edges[edge].from);
        if (cuts_[before] >= cuts_[job] && met.insert(before).second) open.push_back(before);
      }
    }
    return hazard;
  }

  [[nodiscard]] OutputAvailability output(int task, const AncestorSums::Weights& own) const {
    const ModeJobs::Spec& spec = jobs_.specs[task];
    std::array<double, 3> lost{};
    for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
      const Sums& before = sums_[ended_before(cuts_[job])];
      lost[0] += kernels::failure_of(before.any + hazard_at_cut(job));
      lost[1] += kernels::failure_of(before.hi + own[0]);
      lost[2] += kernels::failure_of(before.hi + own[1]);
    }
    OutputAvailability result{static_cast<std::size_t>(task),
                              {{lost[0] / spec.jobs, lost[1] / spec.jobs, lost[2] / spec.jobs}}};
    Worst worst;
    for (const Worst::Entry& entry : worst_before(cuts_[spec.first_job + spec.jobs - 1]).entries)
      worst.offer(cause(spec, entry.task, false));
    for (const Worst::Entry& entry : worst_ancestors_[task].entries)
      worst.offer(cause(spec, entry.task, true));
    for (const Worst::Entry& entry : worst.entries) {
      if (entry.task >= 0) result.causes.push_back({static_cast<std::size_t>(entry.task), entry.hazard});
    }
    return result;
  }

  /// What one task alone costs an output; a probability, in the entry's hazard.
  [[nodiscard]] Worst::Entry cause(const ModeJobs::Spec& output, int task, bool ancestor) const {
    if (task < 0) return {};
    const auto first = ends_.begin() + jobs_.specs[task].first_job;
    double lost = 0;
    for (int i = 0; i < output.jobs; ++i) {
      jobs_.meter.add(30);
      const auto earlier =
          std::lower_bound(first, first + jobs_.specs[task].jobs, cuts_[output.first_job + i]) - first;
      const auto count = std::max<std::ptrdiff_t>(earlier, ancestor ? i + 1 : 0);
      lost += kernels::failure_of(!switches(task) ? lo_hazard(task)
                                  : count > 0     ? hazards_[task] * static_cast<double>(count)
                                                  : 0);
    }
    return {lost / output.jobs, task};
  }

  const ModeJobs& jobs_;
  AvailabilityResult& result_;
  std::vector<Ticks> ends_;
  std::vector<int> by_end_;
  /// By task: of one job; and, for LO tasks only, under `contain` and under `firm`.
  std::vector<double> hazards_;
  std::vector<AncestorSums::Weights> lo_hazards_;
  /// By the number of jobs that have ended.
  std::vector<Sums> sums_;
  /// Of the ended jobs that switch the mode under the result's policy, after every `worst_stride` of them.
  std::vector<Worst> worst_;
  /// By job: a switch strictly before this time loses it. That is its own end if it is LO, and
  /// else that of its last LO ancestor, or -1.
  std::vector<Ticks> cuts_;
  std::vector<Worst> worst_ancestors_;
};

}  // namespace

double overrun_chance(const Task& task) {
  return binomial_tail(task.voted_replicas, (task.voted_replicas + 1) / 2,
                       task.overrun_probability.value_or(0).value());
}

void compute_figures(const ModeJobs& jobs, const std::vector<Window>& lo, AvailabilityResult& result) {
  ClosedForm(jobs, lo, result).run();
}

}  // namespace ninefold::analyses::availability
