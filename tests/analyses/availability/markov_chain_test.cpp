#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// The chain whose state is the firm histories at the start of a hyperperiod. Each step tries every
/// pattern of overruns, by the rules of the methods page.
class ExplicitChain {
 public:
  ExplicitChain(const Model& model, const AvailabilityResult& result, Policy policy)
      : model_(model), policy_(policy) {
    std::map<std::pair<std::size_t, int>, double> ends;
    for (const Window& window : result.tables.lo) {
      double& end = ends[{window.task, static_cast<int>(window.start.value() /
                                                        model.tasks[window.task].period.value().value())}];
      end = std::max(end, window.end.value());
    }
    for (const auto& [job, end] : ends) jobs_.push_back({job.first, job.second, end});
    std::sort(jobs_.begin(), jobs_.end(), [](const Job& a, const Job& b) { return a.end < b.end; });
  }

  /// By task: the long-run share of its jobs that are lost.
  std::vector<double> solve() {
    std::map<std::vector<unsigned>, double> states{{std::vector<unsigned>(model_.tasks.size()), 1}};
    std::vector<double> lost;
    for (int step = 0; step < 60; ++step) {
      std::map<std::vector<unsigned>, double> next;
      lost.assign(model_.tasks.size(), 0);
      for (const auto& [histories, chance] : states) {
        if (!moves_.contains(histories)) explore(histories);
        for (const auto& [after, share] : moves_[histories]) next[after] += chance * share;
        for (std::size_t task = 0; task < lost.size(); ++task)
          lost[task] += chance * losses_[histories][task];
      }
      states = next;
    }
    return lost;
  }

 private:
  struct Job {
    std::size_t task;
    int number;
    double end;
  };

  void explore(const std::vector<unsigned>& start) {
    losses_[start].resize(start.size());
    for (unsigned pattern = 0; pattern < 1U << jobs_.size(); ++pattern) {
      std::vector<unsigned> histories = start;
      std::vector<std::array<bool, 2>> good(start.size(), {true, true});
      double chance = 1;
      double switched = INFINITY;
      for (std::size_t j = 0; j < jobs_.size(); ++j) {
        const auto [index, number, end] = jobs_[j];
        const Task& task = model_.tasks[index];
        const bool overran = (pattern >> j & 1U) != 0;
        chance *=
            overran ? task.overrun_probability.value().value() : 1 - task.overrun_probability.value().value();
        bool own = task.wcet_hi || (!overran && end <= switched);
        if (task.firm && policy_ == Policy::firm && end <= switched) {
          const unsigned window = histories[index] << 1U | (overran ? 1U : 0U);
          own = task.firm->k - std::popcount(window) >= task.firm->m;
          histories[index] = window & ((1U << (task.firm->k - 1)) - 1);
        }
        for (const Edge& edge : model_.edges) own = own && (edge.to != index || good[edge.from][number]);
        good[index][number] = own;
        if (overran && (task.wcet_hi || policy_ == Policy::discard)) switched = std::min(switched, end);
      }
      moves_[start][histories] += chance;
      for (const Job& job : jobs_)
        losses_[start][job.task] +=
            good[job.task][job.number] ? 0 : chance * model_.tasks[job.task].period.value().value() / 24;
    }
  }

  const Model& model_;
  Policy policy_;
  std::vector<Job> jobs_;
  std::map<std::vector<unsigned>, std::map<std::vector<unsigned>, double>> moves_;
  std::map<std::vector<unsigned>, std::vector<double>> losses_;
};

TEST(Availability, EqualsAnExplicitMarkovChain) {
  int solved = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Model model{.processors = {{"a"}, {"b"}}};
    for (std::size_t t = 0; t < 6; ++t) {
      Task task{.name = std::to_string(t),
                .wcet = dice.between(1, 3),
                .overrun_probability = dice.real(0.01, 0.12),
                .output = dice.one_in(4),
                .period = t < 4 ? 24 : 12};
      if (dice.one_in(3)) task.wcet_hi = task.wcet.everywhere().value().value() + dice.between(0, 1);
      if (const int window = dice.between(2, 3); !task.wcet_hi && t % 2 == 1)
        task.firm = {dice.between(1, window), window};
      model.tasks.push_back(task);
      for (std::size_t from = t < 4 ? 0 : 4; from < t; ++from) {
        if (dice.one_in(2)) model.edges.push_back({from, t});
      }
    }
    const AvailabilityResult result = availability(model);
    solved += result.feasible ? 1 : 0;
    for (int policy = 0; policy < 3 && result.feasible; ++policy) {
      const std::vector<double> lost = ExplicitChain(model, result, static_cast<Policy>(policy)).solve();
      for (const OutputAvailability& output : result.outputs)
        EXPECT_NEAR(output.unavailability.values[policy].value(), lost[output.task], 1e-11) << policy;
    }
  }
  EXPECT_GE(solved, 22);
}

}  // namespace
}  // namespace ninefold::testing
