#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

/// Tries all replica sets, router places and orders of tasks, on a completely connected platform of equal
/// links. It shares nothing with the product.
class Exhaustive {
 public:
  Exhaustive(const Model& model, int max_replicas)
      : model_(model), sets_(model.tasks.size()), routers_(model.edges.size()) {
    for (unsigned set = 1; set < 1U << model.processors.size(); ++set) {
      if (std::popcount(set) <= max_replicas) choices_.push_back(set);
    }
  }

  double shortest(double goal) {
    double best = INFINITY;
    const std::size_t processors = model_.processors.size();
    const auto count = static_cast<std::size_t>(std::pow(choices_.size(), sets_.size()) *
                                                std::pow(processors, routers_.size()));
    for (std::size_t code = 0; code < count; ++code) {
      std::size_t rest = code;
      for (unsigned& set : sets_)
        set = choices_[std::exchange(rest, rest / choices_.size()) % choices_.size()];
      for (std::size_t& router : routers_) router = std::exchange(rest, rest / processors) % processors;
      if (rate() > goal) continue;
      std::vector<std::size_t> order(sets_.size());
      std::iota(order.begin(), order.end(), 0);
      do best = std::min(best, makespan(order));
      while (std::next_permutation(order.begin(), order.end()));
    }
    return best;
  }

 private:
  [[nodiscard]] bool runs(std::size_t task, std::size_t processor) const {
    return (sets_[task] >> processor & 1U) != 0;
  }
  [[nodiscard]] double wcet(std::size_t task, std::size_t processor) const {
    return model_.tasks[task].wcet.on(processor).value().value();
  }
  [[nodiscard]] double time(std::size_t edge) const {
    return model_.edges[edge].time.everywhere().value().value();
  }

  [[nodiscard]] double rate() const {
    double hazard = 0;
    double used = 0;
    for (std::size_t task = 0; task < sets_.size(); ++task) {
      double failure = 1;
      for (std::size_t p = 0; p < model_.processors.size(); ++p) {
        if (!runs(task, p)) continue;
        double sent = 0;
        for (std::size_t e = 0; e < routers_.size(); ++e) {
          if ((model_.edges[e].from == task || model_.edges[e].to == task) && routers_[e] != p)
            sent += time(e);
        }
        failure *= -std::expm1(-model_.processors[p].failure_rate.value().value() * wcet(task, p) -
                               model_.links[0].failure_rate.value().value() * sent);
        used += wcet(task, p) + sent;
      }
      hazard -= std::log1p(-failure);
    }
    return hazard / used;
  }

  [[nodiscard]] double makespan(const std::vector<std::size_t>& order) const {
    std::array<std::array<double, 3>, 4> ends{};
    std::array<double, 3> free{};
    std::array<double, 4> link_free{};
    unsigned placed = 0;
    for (const std::size_t task : order) {
      std::array<double, 3> starts = free;
      for (std::size_t e = 0; e < routers_.size(); ++e) {
        const std::size_t from = model_.edges[e].from;
        if (model_.edges[e].to != task) continue;
        if ((placed >> from & 1U) == 0) return INFINITY;
        const auto send = [&](std::size_t p, double at) {
          return p == routers_[e]
                     ? at
                     : link_free[p + routers_[e]] = std::max(at, link_free[p + routers_[e]]) + time(e);
        };
        double fires = 0;
        for (std::size_t p = 0; p < 3; ++p)
          fires = runs(from, p) ? std::max(fires, send(p, ends[from][p])) : fires;
        for (std::size_t p = 0; p < 3; ++p)
          starts[p] = runs(task, p) ? std::max(starts[p], send(p, fires)) : 0;
      }
      for (std::size_t p = 0; p < 3; ++p)
        free[p] = runs(task, p) ? ends[task][p] = starts[p] + wcet(task, p) : free[p];
      placed |= 1U << task;
    }
    return *std::max_element(free.begin(), free.end());
  }

  const Model& model_;
  std::vector<unsigned> choices_;
  std::vector<unsigned> sets_;
  std::vector<std::size_t> routers_;
};

TEST(SearchMethod, MatchesExhaustiveSearchOnTinyModels) {
  constexpr int cases = 60;
  int matched = 0;
  int feasible = 0;
  for (int seed = 0; seed < cases; ++seed) {
    Dice dice(seed);
    std::vector<double> rates(seed % 3 == 0 ? 2 : 3);
    for (double& rate : rates) rate = dice.power_of_ten(-5, -3.5);
    Model model = paper_model(seed, seed % 3 == 1 ? 3 : 4, rates, dice.power_of_ten(-6, -3));
    model.edges.resize(std::min<std::size_t>(model.edges.size(), 3));
    const double goal = dice.power_of_ten(-7.5, -3.5);
    const int cap = seed % 3 == 1 ? 3 : 2;
    const double optimum = Exhaustive(model, cap).shortest(goal);
    const ScheduleResult result = schedule(model, {.max_failure_rate = goal, .max_replicas = cap});
    const double found = result.feasible ? result.figures.makespan.value() : INFINITY;
    // The search may do better, by other routes and orders.
    EXPECT_LE(result.lower_bound.value(), optimum) << seed;

    matched += found <= optimum ? 1 : 0;
    feasible += result.feasible ? 1 : 0;
  }
  RecordProperty("matched", matched);
  EXPECT_GE(matched, cases * 95 / 100);
  EXPECT_GE(feasible, cases * 3 / 4);
}

}  // namespace
}  // namespace ninefold::testing
