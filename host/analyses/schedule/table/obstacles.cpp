#include "host/analyses/schedule/table/obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "host/analyses/fault_text.hpp"
#include "host/analyses/schedule/flat/obstacles.hpp"
#include "host/core/text.hpp"
#include "host/model/quantity_text.hpp"

namespace ninefold::analyses::schedule::table {
namespace {

bool surely_over(double value, double limit) { return value > limit * (1 + 1e-9); }

class Obstacles {
 public:
  Obstacles(const Problem& problem, double deadline)
      : problem_(problem), model_(problem.model()), rates_(problem.rates), deadline_(deadline) {
    for (std::size_t task = 0; task < problem.rules.size(); ++task) {
      std::vector<double>& own = wcets_.emplace_back();
      for (const int host : problem.rules[task].hosts) own.push_back(problem.wcet(task, host));
      std::sort(own.begin(), own.end());
      own.resize(
          std::min<std::size_t>(own.size(), flat::replicas_needed(problem.request, problem.rules[task])));
    }
  }

  [[nodiscard]] std::optional<Shortfall> in_faults() const {
    const Scenarios& scenarios = problem_.scenarios;
    for (std::size_t task = 0; task < wcets_.size(); ++task) {
      for (std::size_t word = 0; problem_.rules[task].vital && word < scenarios.all.size(); ++word) {
        std::uint64_t fatal = scenarios.required[word];
        for (const int host : problem_.rules[task].hosts) fatal &= scenarios.dead[host][word];
        if (fatal == 0) continue;
        return flat::impossible(
            task, fmt::format("the failure of {} takes every processor that task {} may use",
                              names_text(model_, scenarios.members[64 * word + std::countr_zero(fatal)]),
                              name(task)));
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Shortfall> in_deadlines() const {
    for (std::size_t task = 0; task < wcets_.size(); ++task) {
      const double limit = std::min(rates_.deadline(task), rates_.period[task]);
      if (!surely_over(wcets_[task].back(), limit)) continue;
      return flat::impossible(
          task,
          fmt::format("task {} takes at least {} on {} that it may use, but its {} is {}", name(task),
                      time(wcets_[task].back()),
                      wcets_[task].size() > 1 ? fmt::format("one of any {} processors", wcets_[task].size())
                                              : "any processor",
                      limit < rates_.period[task] ? "deadline" : "period", time(limit)));
    }
    std::vector<double> ends(wcets_.size());
    for (const int task : problem_.request.graph.order) {
      double start = rates_.release(task, 0);
      for (const int edge : problem_.request.graph.in.of(task))
        start = std::max(start, rates_.sampled[edge] ? 0 : ends[model_.edges[edge].from]);
      ends[task] = start + wcets_[task].front();
      const double due = rates_.release(task, 0) + rates_.deadline(task);
      if (surely_over(ends[task], due))
        return flat::impossible(
            task,
            fmt::format(
                "task {} is due at {}, but it and its predecessors take until {} even without transfers",
                name(task), time(due), time(ends[task])));
    }
    for (std::size_t task = 0; task < ends.size(); ++task)
      ends[task] += rates_.release(task, rates_.jobs[task] - 1) - rates_.release(task, 0);
    const auto last = static_cast<std::size_t>(std::ranges::max_element(ends) - ends.begin());
    if (!surely_over(ends[last], deadline_)) return std::nullopt;
    return flat::impossible(
        last,
        fmt::format("the deadline of {} is for the whole table, whose last job of task {} is released at {} "
                    "and cannot end before {}",
                    time(deadline_), name(last), time(rates_.release(last, rates_.jobs[last] - 1)),
                    time(ends[last])));
  }

  [[nodiscard]] std::optional<Shortfall> in_load() const {
    double total = 0;
    std::size_t heaviest = 0;
    for (std::size_t task = 0; task < wcets_.size(); ++task) {
      for (const double wcet : wcets_[task]) total += wcet / rates_.period[task];
      if (wcets_[task].front() / rates_.period[task] > wcets_[heaviest].front() / rates_.period[heaviest])
        heaviest = task;
    }
    if (!surely_over(total, static_cast<double>(model_.processors.size()))) return std::nullopt;
    return flat::impossible(
        heaviest,
        fmt::format("the tasks and the replicas that they need fill at least {:.4g} processors, and there "
                    "{}; the heaviest task is {}",
                    total,
                    model_.processors.size() == 1 ? "is 1" : fmt::format("are {}", model_.processors.size()),
                    name(heaviest)));
  }

  /// Among the tasks that cannot avoid a processor.
  [[nodiscard]] std::optional<Shortfall> on_processor(int p) const {
    std::vector<std::size_t> bound;
    double load = 0;
    for (std::size_t task = 0; task < wcets_.size(); ++task) {
      const std::vector<int>& hosts = problem_.rules[task].hosts;
      if (hosts.size() != wcets_[task].size() || std::ranges::count(hosts, p) == 0) continue;
      bound.push_back(task);
      load += problem_.wcet(task, p) / rates_.period[task];
    }
    if (bound.empty()) return std::nullopt;
    const std::string processor = quote(model_.processors[p].name);
    const std::size_t longest =
        *std::ranges::max_element(bound, {}, [&](std::size_t task) { return problem_.wcet(task, p); });
    if (surely_over(load, 1))
      return flat::impossible(
          longest,
          fmt::format("the tasks that must run on {} need {:.4g} times its capacity; the longest is {}",
                      processor, load, name(longest)));
    for (const std::size_t task : bound) {
      const double gap = rates_.period[task] + rates_.deadline(task) - 2 * problem_.wcet(task, p);
      if (task == longest || !surely_over(problem_.wcet(longest, p), gap)) continue;
      return flat::impossible(
          longest,
          fmt::format("a table preempts no job, and task {} holds {} for {}, while the jobs of task {} leave "
                      "it free for at most {}; split the first, or move one of them",
                      name(longest), processor, time(problem_.wcet(longest, p)), name(task), time(gap)));
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Shortfall> in_chains() const {
    for (const Chain& chain : model_.chains) {
      double least = rates_.period[chain.tasks.front()];
      for (const std::size_t task : chain.tasks) least += wcets_[task].front();
      // Some value is the first that a write of the slowest task reflects, and was read a period of it after
      // the last.
      const std::size_t slowest =
          *std::ranges::max_element(chain.tasks, {}, [&](std::size_t task) { return rates_.period[task]; });
      const bool by_period = rates_.period[slowest] > least;
      least = std::max(least, rates_.period[slowest]);
      if (!chain.max_latency || !surely_over(least, chain.max_latency->value())) continue;
      return flat::impossible(
          by_period ? slowest : chain.tasks.front(),
          fmt::format("chain {} may take {}, but {} {}", quote(chain.name), time(chain.max_latency->value()),
                      by_period ? "the period of task " + name(slowest) + " alone is"
                                : "the period of task " + name(chain.tasks.front()) +
                                      " and the work along the chain are",
                      time(least)));
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::string name(std::size_t task) const { return quote(model_.tasks[task].name); }
  [[nodiscard]] std::string time(double value) const { return with_unit(model_, Time(value), 9); }

  const Problem& problem_;
  const Model& model_;
  const Rates& rates_;
  double deadline_;
  /// By task: its least WCETs, one for each replica that it needs.
  std::vector<std::vector<double>> wcets_;
};

}  // namespace

std::optional<Shortfall> obstacle(const Problem& problem, double deadline) {
  const Obstacles all(problem, deadline);
  for (const auto look :
       {&Obstacles::in_deadlines, &Obstacles::in_faults, &Obstacles::in_load, &Obstacles::in_chains}) {
    if (std::optional<Shortfall> found = (all.*look)()) return found;
  }
  for (int p = 0; p < std::ssize(problem.model().processors); ++p) {
    if (std::optional<Shortfall> found = all.on_processor(p)) return found;
  }
  return std::nullopt;
}

}  // namespace ninefold::analyses::schedule::table
