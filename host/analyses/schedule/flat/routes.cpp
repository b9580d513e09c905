#include "host/analyses/schedule/flat/routes.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::ScenarioSet;

/// Dijkstra's search from one source, in which a processor is reached again while that is of use.
class RouteSearch {
 public:
  RouteSearch(const Model& model, std::span<const double> weights, kernels::DesignProblem& problem,
              const WorkMeter& meter)
      : model_(model), weights_(weights), problem_(problem), meter_(meter), links_(problem.processors) {
    for (int link = 0; link < problem.links; ++link) {
      if (weights[link] == kernels::infinity) continue;
      for (const std::size_t processor : model.links[link].connects) links_[processor].push_back(link);
    }
  }

  void add_from(int source) {
    paths_.clear();
    reached_.assign(problem_.processors, {});
    for (int p = 0; p < problem_.processors; ++p) {
      for (int block = 0; block < problem_.blocks; ++block)
        reached_[p].cut.push_back(~(dead(source, block) | dead(p, block)));
    }
    reached_[source].sated = true;
    extend({0, 0, source, -1, -1});
    while (!open_.empty()) {
      const Path path = open_.top();
      open_.pop();
      if (is_of_use(path)) extend(path);
    }
    for (const Reached& target : reached_) {
      for (const int path : target.paths) {
        const auto first = std::ssize(problem_.steps);
        for (int at = path; at > 0; at = paths_[at].before)
          problem_.steps.push_back({paths_[at].link, paths_[paths_[at].before].processor});
        std::reverse(problem_.steps.begin() + first, problem_.steps.end());
        problem_.step_begin.push_back(static_cast<int>(problem_.steps.size()));
      }
      problem_.route_begin.push_back(static_cast<int>(problem_.step_begin.size()) - 1);
    }
  }

 private:
  struct Path {
    double time;
    int hops;
    int processor;
    int link;
    int before;

    friend bool operator>(const Path& a, const Path& b) {
      return std::tie(a.time, a.hops, a.processor, a.link, a.before) >
             std::tie(b.time, b.hops, b.processor, b.link, b.before);
    }
  };
  struct Reached {
    std::vector<int> paths;
    /// The scenarios that spare both ends, but none of those paths.
    std::vector<ScenarioSet> cut;
    bool sated = false;
  };

  [[nodiscard]] ScenarioSet dead(int part, int block) const {
    return problem_.dead[static_cast<std::size_t>(part) * problem_.blocks + block];
  }
  [[nodiscard]] std::size_t quick_routes() const { return problem_.processors <= 16 ? 4 : 2; }

  template <class Test>
  [[nodiscard]] bool any_step(const Path& path, const Test& test) const {
    for (const Path* at = &path; at->before >= 0; at = &paths_[at->before]) {
      if (test(*at)) return true;
    }
    return false;
  }

  bool is_of_use(const Path& path) {
    Reached& target = reached_[path.processor];
    meter_.add(40 + static_cast<std::size_t>(path.hops) *
                        (target.sated ? 0 : problem_.blocks + target.paths.size()));
    if (target.sated ||
        any_step(paths_[path.before], [&](const Path& at) { return at.processor == path.processor; }))
      return false;
    // A path over all the links of an earlier one, and more, is no quicker.
    const bool roundabout = std::any_of(target.paths.begin(), target.paths.end(), [&](int earlier) {
      return !any_step(paths_[earlier], [&](const Path& its) {
        return !any_step(path, [&](const Path& own) { return own.link == its.link; });
      });
    });
    bool of_use = !roundabout && target.paths.size() < quick_routes();
    std::vector<ScenarioSet> cut = target.cut;
    for (int block = 0; block < problem_.blocks; ++block) {
      ScenarioSet lost;
      for (const Path* at = &path; at->before >= 0; at = &paths_[at->before])
        lost |= dead(problem_.processors + at->link, block) | dead(at->processor, block);
      const ScenarioSet saved = cut[block] - lost;
      of_use = of_use ||
               (target.paths.size() < 2 * quick_routes() ? saved : saved & problem_.required[block]).any();
      cut[block] &= lost;
    }
    if (!of_use) return false;
    target.cut = std::move(cut);
    target.paths.push_back(static_cast<int>(paths_.size()));
    target.sated = target.paths.size() >= quick_routes() &&
                   std::none_of(target.cut.begin(), target.cut.end(), std::mem_fn(&ScenarioSet::any));
    return true;
  }

  void extend(const Path& path) {
    const auto number = static_cast<int>(paths_.size());
    paths_.push_back(path);
    for (const int link : links_[path.processor]) {
      if (link == path.link) continue;
      meter_.add(10 * model_.links[link].connects.size());
      for (const std::size_t next : model_.links[link].connects) {
        if (!reached_[next].sated && static_cast<int>(next) != path.processor)
          open_.push({path.time + weights_[link], path.hops + 1, static_cast<int>(next), link, number});
      }
    }
  }

  const Model& model_;
  std::span<const double> weights_;
  kernels::DesignProblem& problem_;
  const WorkMeter& meter_;
  /// By processor.
  std::vector<std::vector<int>> links_;
  std::vector<Reached> reached_;
  std::vector<Path> paths_;
  std::priority_queue<Path, std::vector<Path>, std::greater<>> open_;
};

}  // namespace

void add_routes(const Model& model, std::span<const double> weights, kernels::DesignProblem& problem,
                const WorkMeter& meter) {
  RouteSearch search(model, weights, problem, meter);
  for (int source = 0; source < problem.processors; ++source) search.add_from(source);
}

}  // namespace ninefold::analyses::schedule::flat
