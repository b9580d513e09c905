#include "host/analyses/periodic/partition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "host/core/disjoint_sets.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "kernels/random.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// Calls `visit(used)` with the share that is used of each deadline and max_latency.
template <class Visit>
void for_each_share(const Model& model, const PeriodicResult& result, const Visit& visit) {
  for (const PeriodicTask& task : result.tasks) visit(task.response_time.value() / task.deadline.value());
  for (std::size_t i = 0; i < result.chains.size(); ++i) {
    if (const std::optional<Time> most = model.chains[i].max_latency)
      visit(result.chains[i].latency.value() / most->value());
  }
}

/// Tasks that go together, and the processors that all of them may use.
struct Bundle {
  std::vector<std::size_t> tasks;
  std::vector<std::size_t> hosts;
};

std::vector<Bundle> bundles_of(const Model& model) {
  DisjointSets groups(model.tasks.size());
  for (const std::vector<std::size_t>& group : model.together) {
    for (const std::size_t task : group) groups.join(task, group.front());
  }
  std::vector<Bundle> bundles(model.tasks.size());
  for (std::size_t task = 0; task < bundles.size(); ++task) bundles[groups.root(task)].tasks.push_back(task);
  std::erase_if(bundles, [](const Bundle& bundle) { return bundle.tasks.empty(); });
  for (Bundle& bundle : bundles) {
    for (std::size_t p = 0; p < model.processors.size(); ++p) {
      const auto may_use = [&](std::size_t t) {
        const Task& task = model.tasks[t];
        const bool placed_here = task.placement.size() != 1 || task.placement.front() == p;
        return (task.wcet.empty() || task.wcet.on(p)) && task.processor.value_or(p) == p && placed_here;
      };
      if (std::all_of(bundle.tasks.begin(), bundle.tasks.end(), may_use)) bundle.hosts.push_back(p);
    }
    if (bundle.hosts.empty())
      fail(place(model, model.tasks[bundle.tasks.front()]),
           "there is no processor on which it, and all that go together with it, may run and have a wcet");
  }
  return bundles;
}

class Partitioner {
 public:
  Partitioner(Model& model, FunctionRef<PeriodicResult(const Model&)> judge)
      : model_(model), judge_(judge), bundles_(bundles_of(model)), periods_(periods_of(model)) {}

  Partition run() {
    double assignments = 1;
    for (const Bundle& bundle : bundles_) assignments *= static_cast<double>(bundle.hosts.size());
    const auto size = static_cast<double>(model_.tasks.size());
    const double budget = std::clamp(3e6 / size / std::sqrt(size + 10), 50.0, 70'000.0);
    best_ = evenly_loaded();
    best_score_ = score(best_);
    assignments <= budget ? try_all() : wander(static_cast<int>(budget / 3));
    bind(best_);
    return {0, assignments <= budget && !stopped_, std::get<0>(best_score_) == 0};
  }

 private:
  /// By bundle: the place of its processor among its hosts.
  using Choice = std::vector<std::size_t>;
  /// Lower is better: breaches of `apart`, whether anything is missed, the largest share used, and a measure
  /// of all.
  using Score = std::tuple<int, bool, double, double>;

  void bind(const Choice& choice) const {
    for (std::size_t i = 0; i < choice.size(); ++i) {
      for (const std::size_t task : bundles_[i].tasks)
        model_.tasks[task].processor = bundles_[i].hosts[choice[i]];
    }
  }

  [[nodiscard]] double load_of(const Bundle& bundle, std::size_t processor) const {
    double load = 0;
    for (const std::size_t task : bundle.tasks)
      load += periods_[task] > 0
                  ? wcet_on(model_, model_.tasks[task].wcet, processor).value_or(0) / periods_[task]
                  : 0;
    return load;
  }

  /// Those with one host first, then the heaviest, each where the load stays lowest.
  [[nodiscard]] Choice evenly_loaded() const {
    std::vector<std::size_t> order(bundles_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto key = [&](std::size_t i) {
      return std::pair(bundles_[i].hosts.size() > 1, -load_of(bundles_[i], bundles_[i].hosts.front()));
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
    std::vector<double> loads(model_.processors.size());
    Choice choice(bundles_.size());
    for (const std::size_t i : order) {
      const std::vector<std::size_t>& hosts = bundles_[i].hosts;
      const auto after = [&](std::size_t p) { return loads[p] + load_of(bundles_[i], p); };
      const auto least = std::min_element(hosts.begin(), hosts.end(),
                                          [&](std::size_t a, std::size_t b) { return after(a) < after(b); });
      loads[*least] = after(*least);
      choice[i] = least - hosts.begin();
    }
    return choice;
  }

  Score score(const Choice& choice) {
    bind(choice);
    int breaches = 0;
    for (const std::vector<std::size_t>& group : model_.apart) {
      std::vector<int> guests(model_.processors.size());
      for (const std::size_t task : group) breaches += guests[model_.tasks[task].processor.value_or(0)]++;
    }
    const PeriodicResult result = judge_(model_);
    stopped_ = !result.complete;
    double largest = stopped_ ? INFINITY : 0;
    double all = 0;
    for_each_share(model_, result, [&](double used) {
      // Where there is no bound, the load shows the way out.
      used = std::min(used, 10 + result.fault_free_utilization);
      largest = std::max(largest, used);
      all += used * used;
    });
    return {breaches, !result.met(), largest, all};
  }

  void offer(const Choice& choice, const Score& own) {
    if (stopped_ || own >= best_score_) return;
    best_ = choice;
    best_score_ = own;
  }

  void try_all() {
    Choice choice(bundles_.size());
    for (std::size_t digit = 0; digit < choice.size() && !stopped_;) {
      offer(choice, score(choice));
      for (digit = 0; digit < choice.size() && ++choice[digit] == bundles_[digit].hosts.size(); ++digit)
        choice[digit] = 0;
    }
  }

  /// Moves and trades bundles, and accepts a little less slack early on.
  void wander(int steps) {
    const auto height = [&](const Score& of) {
      return 100.0 * std::get<0>(of) + (std::get<1>(of) ? 0.1 : 0) + std::get<2>(of) +
             std::get<3>(of) / static_cast<double>(model_.tasks.size());
    };
    kernels::Random random(1, 0, 0);
    const auto any_below = [&](std::size_t count) -> std::size_t {
      return random.below(static_cast<int>(count));
    };
    Choice now = best_;
    Score now_score = best_score_;
    for (int step = 0; step < steps && !stopped_; ++step) {
      Choice next = now;
      const std::size_t one = any_below(next.size());
      const std::size_t left = bundles_[one].hosts[now[one]];
      next[one] = any_below(bundles_[one].hosts.size());
      if (next[one] == now[one]) continue;
      for (int tries = random.few(2) * 8; tries > 0; --tries) {
        const std::size_t other = any_below(next.size());
        const std::vector<std::size_t>& hosts = bundles_[other].hosts;
        const auto place = std::find(hosts.begin(), hosts.end(), left);
        if (hosts[now[other]] != bundles_[one].hosts[next[one]] || place == hosts.end()) continue;
        next[other] = place - hosts.begin();
        break;
      }
      const Score own = score(next);
      offer(next, own);
      if (height(own) > height(now_score) + 0.05 * (steps - step) / steps * random.coarse_uniform()) continue;
      now = std::move(next);
      now_score = own;
    }
  }

  Model& model_;
  FunctionRef<PeriodicResult(const Model&)> judge_;
  std::vector<Bundle> bundles_;
  std::vector<double> periods_;
  Choice best_;
  Score best_score_;
  bool stopped_ = false;
};

}  // namespace

Partition assign_processors(Model& model, FunctionRef<PeriodicResult(const Model&)> judge) {
  if (model.processors.empty())
    fail(place(model),
         "--partition needs processors; list them in the model, or pass --processors N or --platform FILE");
  return Partitioner(model, judge).run();
}

double slack_of(const Model& model, const PeriodicResult& result) {
  double largest = 0;
  for_each_share(model, result, [&](double used) { largest = std::max(largest, used); });
  return 1 - largest;
}

}  // namespace ninefold::analyses::periodic
