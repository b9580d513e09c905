#include "host/analyses/schedule/table/moves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "host/analyses/schedule/flat/obstacles.hpp"

namespace ninefold::analyses::schedule::table {
namespace {

bool holds(const std::vector<int>& hosts, int processor) { return std::ranges::count(hosts, processor) > 0; }

void set_hosts(const Problem& problem, int task, std::vector<int> hosts, Design& design) {
  std::sort(hosts.begin(), hosts.end());
  for (const int follower : problem.followers[problem.rules[task].leader]) design.hosts[follower] = hosts;
}

class Mover {
 public:
  Mover(const Problem& problem, const Timetable& times, kernels::Random& random, Design& design)
      : problem_(problem),
        times_(times),
        random_(random),
        design_(design),
        task_(any_below(design.hosts.size())) {}

  void move() {
    // Each kind has the numbers from the last bound to its own.
    const int kind = random_.few(100);
    if (kind < 15) return replace(task_, any_of(design_.hosts[task_]), any_of(problem_.rules[task_].hosts));
    if (kind < 23) return move_cluster();
    if (kind < 25) return trade_processors();
    if (kind < 35) return join_neighbour();
    if (kind < 41) return trade();
    if (kind < 48) return resize(task_, random_.few(2) == 0, -1);
    if (kind < 50) return resize_all();
    if (kind < 60) return rewire();
    if (kind < 82) return reorder();
    delay();
  }

 private:
  int any_below(std::size_t count) { return random_.below(static_cast<int>(count)); }
  int any_of(std::span<const int> all) { return all[any_below(all.size())]; }

  /// -1 if the task has none.
  int any_edge(int task) {
    const std::span<const int> in = problem_.request.graph.in.of(task);
    const std::span<const int> out = problem_.request.graph.out.of(task);
    if (in.empty() && out.empty()) return -1;
    return std::cmp_less(any_below(in.size() + out.size()), in.size()) ? any_of(in) : any_of(out);
  }
  int any_neighbour(int task) {
    const int edge = any_edge(task);
    return edge < 0
               ? task
               : static_cast<int>(problem_.model().edges[edge].from + problem_.model().edges[edge].to) - task;
  }

  void replace(int task, int from, int to) {
    std::vector<int> hosts = design_.hosts[task];
    if (problem_.rules[task].pinned || holds(hosts, to) || !holds(problem_.rules[task].hosts, to)) return;
    std::replace(hosts.begin(), hosts.end(), from, to);
    set_hosts(problem_, task, std::move(hosts), design_);
  }

  void move_cluster() {
    const int from = any_of(design_.hosts[task_]);
    const int to = any_of(problem_.rules[task_].hosts);
    for (int task = task_, left = 2 + random_.few(5); left > 0; --left, task = any_neighbour(task))
      replace(task, from, to);
  }

  void trade_processors() {
    const int one = any_of(design_.hosts[task_]);
    const int other = any_of(problem_.rules[task_].hosts);
    for (int task = 0; task < std::ssize(design_.hosts); ++task) {
      if (problem_.rules[task].leader == task)
        holds(design_.hosts[task], one) ? replace(task, one, other) : replace(task, other, one);
    }
  }

  void join_neighbour() {
    const std::vector<int> wanted = design_.hosts[any_neighbour(task_)];
    for (const int host : wanted) {
      const std::vector<int>& own = design_.hosts[task_];
      const auto stray = std::find_if(own.begin(), own.end(), [&](int p) { return !holds(wanted, p); });
      if (stray != own.end()) replace(task_, *stray, host);
    }
  }

  void trade() {
    const int other = any_below(design_.hosts.size());
    const int here = any_of(design_.hosts[task_]);
    const int there = any_of(design_.hosts[other]);
    replace(task_, here, there);
    replace(other, there, here);
  }

  /// On or off this processor, or any if it is -1.
  void resize(int task, bool grow, int processor) {
    const flat::TaskRules& rules = problem_.rules[task];
    std::vector<int> hosts = design_.hosts[task];
    if (processor < 0)
      processor = any_of(!grow                 ? hosts
                         : random_.few(2) == 0 ? design_.hosts[any_neighbour(task)]
                                               : rules.hosts);
    if (rules.pinned || holds(hosts, processor) == grow || !holds(rules.hosts, processor)) return;
    grow ? hosts.push_back(processor) : void(std::erase(hosts, processor));
    if (std::ssize(hosts) >= flat::replicas_needed(problem_.request, rules) &&
        std::ssize(hosts) <= rules.most)
      set_hosts(problem_, task, std::move(hosts), design_);
  }

  void resize_all() {
    const bool grow = random_.few(2) == 0;
    const int processor = any_of(grow ? problem_.rules[task_].hosts : design_.hosts[task_]);
    for (int task = 0; task < std::ssize(design_.hosts); ++task) resize(task, grow, processor);
  }

  void rewire() {
    const auto wiring = static_cast<Wiring>(random_.few(4));
    if (random_.few(16) == 0) {
      std::fill(design_.wiring.begin(), design_.wiring.end(), wiring);
    } else if (const int edge = any_edge(task_); edge >= 0) {
      design_.wiring[edge] = wiring;
    }
  }

  void reorder() {
    const int other = random_.few(2) == 0 ? any_neighbour(task_) : any_below(design_.keys.size());
    if (random_.few(3) == 0) return std::swap(design_.keys[task_], design_.keys[other]);
    design_.keys[task_] = design_.keys[other] + random_.coarse_uniform() - 0.5;
  }

  /// Not at all, by any time, or until a value that it samples has been written.
  void delay() {
    const Rates& rates = problem_.rates;
    const std::span<const int> in = problem_.request.graph.in.of(task_);
    double& phase = design_.phases[task_];
    const int kind = random_.few(4);
    if (kind > 1 && !in.empty()) {
      const int edge = any_of(in);
      const double written = times_.written(edge, any_below(rates.jobs[problem_.model().edges[edge].from]));
      phase =
          std::fmod(written + rates.period[task_] - std::fmod(rates.release(task_, 0), rates.period[task_]),
                    rates.period[task_]);
    } else {
      phase = kind == 1 ? rates.deadline(task_) * random_.few(100) / 100 : 0;
    }
  }

  const Problem& problem_;
  const Timetable& times_;
  kernels::Random& random_;
  Design& design_;
  int task_;
};

}  // namespace

Design first_design(const Problem& problem, int replicas, Wiring wiring, bool packed) {
  const Model& model = problem.model();
  const Scenarios& scenarios = problem.scenarios;
  const std::size_t tasks = model.tasks.size();
  Design design{std::vector<std::vector<int>>(tasks), std::vector<double>(tasks), std::vector<double>(tasks)};
  std::vector<int> order = problem.request.graph.order;
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return problem.rates.deadline(a) < problem.rates.deadline(b); });
  for (std::size_t i = 0; i < tasks; ++i) design.keys[order[i]] = static_cast<double>(i);
  std::stable_partition(order.begin(), order.end(), [&](int task) {
    return problem.rules[task].hosts.size() == 1 || problem.rules[task].pinned;
  });
  std::vector<double> loads(model.processors.size());
  for (const int task : order) {
    const flat::TaskRules& rules = problem.rules[task];
    if (!design.hosts[task].empty()) continue;
    const auto load_on = [&](int p) {
      double load = loads[p];
      for (const int own : problem.followers[rules.leader])
        load += problem.wcet(own, p) / problem.rates.period[own];
      return load;
    };
    std::vector<int> hosts;
    // The usual scenarios that take all hosts so far.
    Bits lost = scenarios.usual;
    const auto key = [&](int p) {
      int left = 0;
      for (std::size_t i = 0; !hosts.empty() && i < lost.size(); ++i)
        left += std::popcount(lost[i] & scenarios.dead[p][i]);
      const bool shunned =
          std::ranges::any_of(rules.apart, [&](int other) { return holds(design.hosts[other], p); });
      const bool too_slow = problem.wcet(task, p) > problem.rates.deadline(task);
      return std::tuple(holds(hosts, p), shunned, too_slow, left,
                        packed && load_on(p) < 0.7 ? 0 : load_on(p));
    };
    const int count =
        rules.pinned
            ? rules.least
            : std::min(std::max(flat::replicas_needed(problem.request, rules), rules.counts ? replicas : 1),
                       rules.most);
    while (std::ssize(hosts) < count) {
      const int host = *std::ranges::min_element(rules.hosts, [&](int a, int b) { return key(a) < key(b); });
      loads[host] = load_on(host);
      for (std::size_t i = 0; i < lost.size(); ++i) lost[i] &= scenarios.dead[host][i];
      hosts.push_back(host);
    }
    set_hosts(problem, task, std::move(hosts), design);
  }
  for (const Edge& edge : model.edges)
    design.wiring.push_back(problem.related[edge.to] || problem.rules[edge.to].counts ? wiring : Wiring::one);
  return design;
}

void move(const Problem& problem, const Timetable& times, kernels::Random& random, Design& design) {
  Mover(problem, times, random, design).move();
}

}  // namespace ninefold::analyses::schedule::table
