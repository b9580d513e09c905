#include "host/analyses/schedule/flat/construct.hpp"

#include <algorithm>

#include "host/analyses/schedule/flat/builder.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::infinity;
using kernels::ScenarioSet;

double mean_wcet(const Packing& packing, int task) {
  double sum = 0;
  for (const int p : packing.rules[task].hosts) sum += packing.wcet(task, p);
  return sum / static_cast<double>(packing.rules[task].hosts.size());
}

/// Over some of the links, as a guide.
double mean_hop(const Packing& packing, int edge) {
  double sum = 0;
  int count = 0;
  for (int link = 0; link < packing.problem.links; link += packing.problem.links / 8 + 1) {
    if (!(packing.hop_time(edge, link) < infinity)) continue;
    sum += packing.hop_time(edge, link);
    ++count;
  }
  return count > 0 ? sum / count : 0;
}

class Construction {
 public:
  Construction(const Packing& packing, const Reach& reach, const Recipe& recipe)
      : packing_(packing),
        request_(packing.request),
        reach_(reach),
        recipe_(recipe),
        scale_(time_scale_of(packing)),
        random_(recipe.variant, 0, 0),
        builder_(packing),
        for_figure_(packing.problem.blocks),
        planned_(packing.rules.size()) {
    for (int s = 0; s < std::ssize(packing.problem.terms); ++s) {
      const int size = packing.problem.terms[s].size;
      if (size > 0 && (size < recipe.replicas || recipe.all_to_all))
        for_figure_[s / ScenarioSet::size].add(s % ScenarioSet::size);
    }
  }

  std::optional<kernels::FlatDesign> run() {
    if (recipe_.base != nullptr) builder_.adopt(*recipe_.base);
    const kernels::WiringStyle style{.incomplete = 100 * scale_,
                                     .exposure = (recipe_.variant % 2 == 0 ? 20 : 1) * scale_,
                                     .noise = recipe_.variant > 0 ? 0.5 * scale_ : 0,
                                     .all_sources = recipe_.all_to_all};
    if (recipe_.variant % 4 >= 2) plan_backwards();
    std::vector<ScenarioSet> wanted(packing_.problem.blocks);
    for (const int task : by_urgency()) {
      if (!builder_.hosts_of(task).empty()) continue;
      const TaskRules& rules = packing_.rules[task];
      for (std::size_t block = 0; block < wanted.size(); ++block) {
        wanted[block] = (rules.vital ? packing_.problem.required[block] : ScenarioSet{}) |
                        (rules.counts ? for_figure_[block] : ScenarioSet{});
      }
      std::vector<int> hosts = rules.pinned ? rules.hosts : builder_.group_hosts(task);
      if (hosts.empty()) hosts = choose_hosts(task);
      if (std::ssize(hosts) < rules.least || !builder_.add(task, std::move(hosts), wanted, style, random_))
        return std::nullopt;
    }
    return builder_.finish();
  }

 private:
  struct Option {
    int processor;
    double end;
    /// A task that it must keep apart from is there, or has to be.
    bool taken;
    std::vector<ScenarioSet> serves;
    std::vector<ScenarioSet> works;
  };

  /// By the latest start that keeps the deadlines and the critical path.
  std::vector<int> by_urgency() {
    const Graph& graph = request_.graph;
    const std::size_t count = graph.order.size();
    std::vector<double> ahead(count);
    std::vector<double> latest(count);
    for (auto at = graph.order.rbegin(); at != graph.order.rend(); ++at) {
      request_.run.context().spend(packing_.problem.processors + 10 * graph.out.of(*at).size());
      latest[*at] = packing_.problem.task[packing_.task_number[*at]].due;
      for (const int edge : graph.out.of(*at)) {
        const std::size_t to = request_.model.edges[edge].to;
        const double hop = mean_hop(packing_, edge) / 2;
        ahead[*at] = std::max(ahead[*at], ahead[to] + hop);
        latest[*at] = std::min(latest[*at], latest[to] - hop);
      }
      const double own =
          mean_wcet(packing_, *at) * (recipe_.variant > 1 ? 0.7 + 0.6 * random_.coarse_uniform() : 1);
      ahead[*at] += own;
      latest[*at] -= own;
    }
    // Every other variant puts all that has a deadline first.
    const double horizon =
        *std::max_element(ahead.begin(), ahead.end()) * (recipe_.variant % 2 == 0 ? 1 : 1e6);
    std::vector<int> order = graph.order;
    const auto start = [&](int task) { return std::min(latest[task], horizon - ahead[task]); };
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return start(a) < start(b); });
    return order;
  }

  /// On a platform in several pieces, a task needs a replica in each piece in which a successor must run.
  void plan_backwards() {
    const Graph& graph = request_.graph;
    for (auto task = graph.order.rbegin(); task != graph.order.rend(); ++task) {
      const TaskRules& rules = packing_.rules[*task];
      std::vector<int>& own = planned_[rules.leader];
      std::vector<int> usable = rules.hosts;
      std::erase_if(usable, [&](int p) { return !reach_.works(*task, p, 0).has(0); });
      for (int i = static_cast<int>(usable.size()); i > 1; --i)
        std::swap(usable[i - 1], usable[random_.below(i)]);
      for (const int edge : graph.out.of(*task)) {
        for (const int target : planned_[packing_.rules[request_.model.edges[edge].to].leader]) {
          request_.run.context().spend(20 * usable.size());
          const auto feeds = [&](int p) { return packing_.connected(edge, p, target, 0).has(0); };
          const auto feeder = std::find_if(usable.begin(), usable.end(), feeds);
          if (feeder != usable.end() && std::none_of(own.begin(), own.end(), feeds)) own.push_back(*feeder);
        }
      }
      for (const int p : usable) {
        if (std::ssize(own) < rules.least && std::find(own.begin(), own.end(), p) == own.end())
          own.push_back(p);
      }
      own.resize(std::min<std::size_t>(own.size(), rules.most));
    }
  }

  std::vector<Option> options_of(int task) {
    std::vector<Option> options;
    for (const int p : packing_.rules[task].hosts) {
      if (!builder_.could_work(task, p, 0).has(0)) continue;
      const int home = (p + packing_.problem.processors - recipe_.home) % packing_.problem.processors;
      Option& option = options.emplace_back(
          Option{p, recipe_.home >= 0 ? home : builder_.likely_end(task, p), false, {}, {}});
      if (recipe_.variant > 1 && recipe_.home < 0) option.end += scale_ * random_.coarse_uniform();
      for (int block = 0; block < packing_.problem.blocks; ++block) {
        option.works.push_back(builder_.could_work(task, p, block));
        option.serves.push_back(option.works.back() & reach_.serves(task, p, block));
      }
      for_group(task, [&](int member) {
        for (const int other : packing_.rules[member].apart) {
          const TaskRules& its = packing_.rules[other];
          const std::vector<int>& hosts =
              std::ssize(its.hosts) == its.least ? its.hosts : builder_.group_hosts(other);
          option.taken = option.taken || std::binary_search(hosts.begin(), hosts.end(), p);
        }
      });
    }
    return options;
  }

  template <class Visit>
  void for_group(int task, const Visit& visit) const {
    int number = packing_.task_number[task];
    do {
      visit(packing_.model_task[number]);
      number = packing_.problem.task[number].together;
    } while (number != packing_.task_number[task]);
  }

  /// The quickest first, and then those that survive most of what is open.
  std::vector<int> choose_hosts(int task) {
    const TaskRules& rules = packing_.rules[task];
    bool vital = false;
    bool counts = false;
    for_group(task, [&](int member) {
      vital = vital || packing_.rules[member].vital;
      counts = counts || packing_.rules[member].counts;
    });
    const int count = std::clamp(counts ? recipe_.replicas : 1, rules.least, rules.most);
    const std::vector<Option> options = options_of(task);
    std::vector<int> hosts;
    for (const bool quickest_first : {true, false}) {
      std::vector<ScenarioSet> must =
          vital ? packing_.problem.required : std::vector<ScenarioSet>(for_figure_.size());
      std::vector<ScenarioSet> should = counts ? for_figure_ : std::vector<ScenarioSet>(for_figure_.size());
      const auto covered = [&] {
        return std::none_of(must.begin(), must.end(), std::mem_fn(&ScenarioSet::any));
      };
      const std::vector<int>& planned = planned_[rules.leader];
      for (hosts.clear();
           std::ssize(hosts) < (covered() ? std::max<int>(count, planned.size()) : rules.most);) {
        const auto foreseen = std::find_if(options.begin(), options.end(), [&](const Option& option) {
          return hosts.size() < planned.size() && option.processor == planned[hosts.size()] &&
                 std::find(hosts.begin(), hosts.end(), option.processor) == hosts.end();
        });
        const Option* best = foreseen != options.end()
                                 ? &*foreseen
                                 : best_option(options, hosts, must, should, quickest_first && hosts.empty());
        if (best == nullptr) break;
        hosts.push_back(best->processor);
        for (std::size_t block = 0; block < must.size(); ++block) {
          must[block] &= ~best->serves[block];
          should[block] &= ~best->works[block];
        }
      }
      if (covered()) break;
    }
    return hosts;
  }

  static const Option* best_option(const std::vector<Option>& options, const std::vector<int>& hosts,
                                   const std::vector<ScenarioSet>& must,
                                   const std::vector<ScenarioSet>& should, bool by_time) {
    const Option* best = nullptr;
    std::tuple<bool, bool, int, int, int, double> best_key;
    for (const Option& option : options) {
      if (std::find(hosts.begin(), hosts.end(), option.processor) != hosts.end()) continue;
      std::array<int, 3> left{};
      for (std::size_t block = 0; !by_time && block < must.size(); ++block) {
        left[0] += (must[block] - option.serves[block]).count();
        left[1] += (must[block] - option.works[block]).count();
        left[2] += (should[block] - option.works[block]).count();
      }
      const std::tuple key(!option.serves[0].has(0), option.taken, left[0], left[1], left[2], option.end);
      if (best != nullptr && !(key < best_key)) continue;
      best = &option;
      best_key = key;
    }
    return best;
  }

  const Packing& packing_;
  const Request& request_;
  const Reach& reach_;
  const Recipe& recipe_;
  double scale_;
  kernels::Random random_;
  Builder builder_;
  /// The scenarios that a task which counts should survive.
  std::vector<ScenarioSet> for_figure_;
  /// By leader: processors that it is to have whatever else it gets.
  std::vector<std::vector<int>> planned_;
};

}  // namespace

double time_scale_of(const Packing& packing) {
  const auto tasks = static_cast<int>(packing.rules.size());
  double work = 0;
  double transfers = 0;
  for (int task = 0; task < tasks; ++task) work += mean_wcet(packing, task);
  for (int edge = 0; edge < std::ssize(packing.edge_number); ++edge) transfers += mean_hop(packing, edge);
  const double scale = std::max(work, 0.25 * transfers) / tasks;
  return scale > 0 ? scale : 1;
}

std::optional<kernels::FlatDesign> construct(const Packing& packing, const Reach& reach,
                                             const Recipe& recipe) {
  return Construction(packing, reach, recipe).run();
}

}  // namespace ninefold::analyses::schedule::flat
