#include "host/analyses/asil/deadline_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include "kernels/parallel.hpp"
#include "kernels/random.hpp"

namespace ninefold::analyses::asil {
namespace {

constexpr std::uint32_t chain_count = 4;

/// Minimises cost plus a fine for each of the two goals. A fine grows while its goal is missed, and
/// shrinks while it is met.
class Annealer {
 public:
  Annealer(const Catalogue& catalogue, const Graph& graph, const Timed& start, const DeadlineGoal& goal,
           const WorkMeter& meter)
      : catalogue_(catalogue),
        graph_(graph),
        goal_(goal),
        meter_(meter),
        timetable_(catalogue, graph, meter),
        now_(start),
        best_(start),
        tasks_(static_cast<int>(start.order.size())),
        ecus_(static_cast<int>(catalogue.model().processors.size())) {
    for (const std::vector<Build>& builds : catalogue.exact()) {
      const auto [least, most] = std::minmax_element(
          builds.begin(), builds.end(), [](const Build& a, const Build& b) { return a.cost < b.cost; });
      cost_unit_ += static_cast<double>(most->cost - least->cost) / tasks_;
    }
    cost_unit_ = std::max(cost_unit_, 1.0);
    time_fine_ = hazard_fine_ = tasks_ / 4.0;
  }

  [[nodiscard]] const Timed& best() const { return best_; }

  void run(const kernels::Context& context, std::uint32_t chain, std::int64_t steps) {
    if (chain % 2 == 1) spread_for_speed();
    figures_ = measure();
    keep_if_best();
    constexpr std::int64_t batch = 100;
    for (std::int64_t first = 0; first < steps && !finished() && !context.should_stop(); first += batch) {
      const double temperature =
          0.2 * std::pow(0.02, static_cast<double>(first) / static_cast<double>(steps));
      for (std::int64_t i = first; i < first + batch; ++i)
        step(kernels::Random(goal_.seed, chain, i), temperature);
      const auto adapt = [&](double& fine, bool missed) {
        fine = std::clamp(fine * (missed ? 1.05 : 0.95), 1e-3, 1e3 * tasks_);
      };
      adapt(time_fine_, figures_.makespan > goal_.deadline);
      adapt(hazard_fine_, figures_.hazard > goal_.hazard_budget);
      context.on_work(batch);
    }
  }

  /// Lower is better, among allocations within the hazard budget.
  [[nodiscard]] static auto merit(const Timed& timed, double deadline) {
    return std::tuple(std::max(timed.makespan, deadline), total_cost(timed.allocation));
  }

 private:
  struct Figures {
    std::int64_t cost;
    double hazard;
    double makespan;
    double mean_end;
    std::size_t unjoined;
  };

  [[nodiscard]] bool finished() const {
    return best_.makespan <= goal_.deadline && best_cost_ <= goal_.least_cost;
  }

  /// Keeps the schemes, and moves each replica to the free ECU where it ends first.
  void spread_for_speed() {
    timetable_.clear();
    for (const int task : now_.order) {
      Build& build = now_.allocation[task];
      const Scheme scheme = catalogue_.scheme(task, build.slot);
      for (int i = 0; i < scheme.size(); ++i) {
        const auto end_on = [&](int ecu) {
          meter_.add(2 + 2 * graph_.in.of(task).size());
          return timetable_.earliest_start(now_.allocation, task, ecu) +
                 catalogue_.wcet(task, scheme.level(i), ecu);
        };
        for (int ecu = 0; ecu < ecus_; ++ecu) {
          Build moved = build;
          moved.ecu[i] = static_cast<std::uint8_t>(ecu);
          if (catalogue_.keeps_apart(task, moved) && end_on(ecu) < end_on(build.ecu[i])) build = moved;
        }
      }
      build.hazard = catalogue_.hazard(task, build);
      timetable_.place(now_.allocation, task);
    }
  }

  Figures measure() {
    now_.makespan = timetable_.lay_out(now_.allocation, now_.order);
    return {total_cost(now_.allocation), total_hazard(now_.allocation), now_.makespan,
            timetable_.end_sum() / tasks_,
            now_.makespan < kernels::infinity ? 0 : timetable_.unjoined(now_.allocation).size()};
  }

  [[nodiscard]] double energy(const Figures& figures) const {
    const double scale = std::max(goal_.deadline, 1e-300);
    // The mean end gives a slope where the makespan alone is flat.
    const double lateness =
        (std::max(figures.makespan - goal_.deadline, 0.0) + 0.5 * figures.mean_end) / scale;
    const double excess = figures.hazard > goal_.hazard_budget
                              ? std::log(figures.hazard / std::max(goal_.hazard_budget, 1e-300))
                              : 0;
    const double time_term =
        figures.unjoined > 0 ? 1e9 * static_cast<double>(figures.unjoined) : time_fine_ * lateness;
    return static_cast<double>(figures.cost) / cost_unit_ + time_term + hazard_fine_ * excess;
  }

  void keep_if_best() {
    if (figures_.hazard > goal_.hazard_budget) return;
    if (std::tuple(std::max(figures_.makespan, goal_.deadline), figures_.cost) >=
        std::tuple(std::max(best_.makespan, goal_.deadline), best_cost_))
      return;
    best_ = now_;
    best_.makespan = figures_.makespan;
    best_cost_ = figures_.cost;
  }

  /// Takes another scheme, perhaps on the ECUs that the task has, or moves one replica.
  bool rebuild(int task, kernels::Random& random) {
    Build& build = now_.allocation[task];
    const int kind = random.few(4);
    if (kind < 2) {
      const std::vector<Build>& builds = catalogue_.exact()[task];
      const Build old = std::exchange(build, builds[random.few(static_cast<int>(builds.size()))]);
      const int kept = kind == 0 ? 0
                                 : std::min(catalogue_.scheme(task, old.slot).size(),
                                            catalogue_.scheme(task, build.slot).size());
      for (int i = 0; i < kept; ++i) move_replica(task, i, old.ecu[i]);
    } else {
      const int replica = random.few(catalogue_.scheme(task, build.slot).size());
      move_replica(task, replica, random.few(ecus_));
    }
    const Scheme scheme = catalogue_.scheme(task, build.slot);
    for (int i = 0; i < scheme.size(); ++i) {
      if (catalogue_.wcet(task, scheme.level(i), build.ecu[i]) == kernels::infinity) return false;
    }
    build.hazard = catalogue_.hazard(task, build);
    return catalogue_.keeps_apart(task, build);
  }

  /// A replica that is already there takes this one's place.
  void move_replica(int task, int replica, int ecu) {
    Build& build = now_.allocation[task];
    std::replace(build.ecu.begin(), build.ecu.end(), static_cast<std::uint8_t>(ecu),
                 std::uint8_t{build.ecu[replica]});
    build.ecu[replica] = static_cast<std::uint8_t>(ecu);
  }

  [[nodiscard]] bool may_swap(int position) const {
    if (position + 1 == tasks_) return false;
    const auto edges = graph_.out.of(now_.order[position]);
    const auto next = static_cast<std::size_t>(now_.order[position + 1]);
    return std::none_of(edges.begin(), edges.end(),
                        [&](int edge) { return catalogue_.model().edges[edge].to == next; });
  }

  void step(kernels::Random random, double temperature) {
    const int position = random.below(tasks_);
    const int task = now_.order[position];
    const Build old = now_.allocation[task];
    const bool swap = random.few(6) == 0 && may_swap(position);
    if (swap) std::swap(now_.order[position], now_.order[position + 1]);
    if (swap || rebuild(task, random)) {
      const Figures next = measure();
      if (energy(next) - energy(figures_) < -temperature * std::log(random.coarse_uniform())) {
        figures_ = next;
        return keep_if_best();
      }
    }
    if (swap) std::swap(now_.order[position], now_.order[position + 1]);
    now_.allocation[task] = old;
  }

  const Catalogue& catalogue_;
  const Graph& graph_;
  const DeadlineGoal& goal_;
  WorkMeter meter_;
  Timetable timetable_;
  Timed now_;
  Timed best_;
  std::int64_t best_cost_ = total_cost(best_.allocation);
  Figures figures_{};
  int tasks_;
  int ecus_;
  double cost_unit_ = 0;
  double time_fine_;
  double hazard_fine_;
};

}  // namespace

Timed search_in_time(const Run& run, const Catalogue& catalogue, const Graph& graph, const Timed& start,
                     const DeadlineGoal& goal) {
  const auto size = static_cast<double>(start.order.size() + catalogue.model().edges.size());
  const auto steps =
      static_cast<std::int64_t>(std::min(goal.effort * std::min(4e7 / size, 5e3 * size), 1e15));
  run.begin_stage(1, static_cast<double>(steps) * chain_count);
  std::vector<Timed> found(chain_count, start);
  const kernels::Context context = run.dispensable(0);
  kernels::parallel_for(run.context(), chain_count, [&](std::size_t chain) {
    std::optional<Annealer> annealer;
    finishes([&] {
      annealer.emplace(catalogue, graph, start, goal, context.meter())
          .run(context, static_cast<std::uint32_t>(chain), steps);
    });
    if (annealer) found[chain] = annealer->best();
  });
  return *std::min_element(found.begin(), found.end(), [&](const Timed& a, const Timed& b) {
    return Annealer::merit(a, goal.deadline) < Annealer::merit(b, goal.deadline);
  });
}

}  // namespace ninefold::analyses::asil
