#include "host/analyses/schedule/flat/split.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/core/disjoint_sets.hpp"

namespace ninefold::analyses::schedule::flat {
namespace {

using kernels::infinity;

class Splitter {
 public:
  Splitter(const Request& request, const std::vector<TaskRules>& rules, int lanes)
      : request_(request),
        model_(request.model),
        rules_(rules),
        lanes_(lanes),
        processors_(model_.processors.size()),
        tied_(processors_ + model_.links.size()) {
    const auto place_of = [&](PlatformPart part) {
      return part.index + (part.kind == PartKind::link ? processors_ : 0);
    };
    for (const CommonCause& cause : model_.common_causes) {
      const auto taken = std::count_if(cause.takes.begin(), cause.takes.end(),
                                       [&](PlatformPart part) { return place_of(part) < processors_; });
      // No split helps against one that takes all.
      if (taken == std::ssize(model_.processors)) continue;
      for (const PlatformPart part : cause.takes) tied_.join(place_of(part), place_of(cause.takes.front()));
    }
    for (std::size_t p = 0; p < processors_; ++p) {
      if (tied_.root(p) == p) groups_.push_back(p);
    }
  }

  /// The most balanced; empty if there is none.
  Split best() {
    Split best_split;
    double least = infinity;
    for (const std::vector<int>& of_group : assignments()) {
      const Split split = dealt(of_group);
      const double length = longest_lane(split);
      if (!(length < least * kernels::clearly_lower)) continue;
      least = length;
      best_split = split;
    }
    return best_split;
  }

 private:
  /// By group, its lane: in blocks, in turn, and every other way if there are few.
  [[nodiscard]] std::vector<std::vector<int>> assignments() const {
    const auto count = static_cast<int>(groups_.size());
    if (count < lanes_) return {};
    std::vector<std::vector<int>> all(2);
    for (int g = 0; g < count; ++g) {
      all[0].push_back(g * lanes_ / count);
      all[1].push_back(g % lanes_);
    }
    const double ways = std::pow(lanes_, count - 1);
    const bool few = ways * static_cast<double>((rules_.size() + model_.links.size()) * processors_) <= 3e6;
    for (int code = 1; few && code < ways; ++code) {
      std::vector<int>& of_group = all.emplace_back(1, 0);
      for (int rest = code; std::ssize(of_group) < count; rest /= lanes_) of_group.push_back(rest % lanes_);
    }
    return all;
  }

  /// A link goes to the lane that has fewest so far, of those that could use it.
  Split dealt(const std::vector<int>& of_group) {
    Split by_root(processors_ + model_.links.size(), -1);
    for (std::size_t g = 0; g < groups_.size(); ++g) by_root[groups_[g]] = of_group[g];
    Split split(by_root.size());
    std::vector<int> links(lanes_);
    for (std::size_t place = 0; place < split.size(); ++place) {
      int& lane = by_root[tied_.root(place)];
      if (lane < 0) {
        std::vector<int> members(lanes_);
        for (const std::size_t p : model_.links[place - processors_].connects) ++members[split[p]];
        for (int other = 0; other < lanes_; ++other) {
          if (members[other] > 1 && (lane < 0 || links[other] < links[lane])) lane = other;
        }
      }
      split[place] = lane;
      if (place >= processors_ && lane >= 0) ++links[lane];
    }
    return split;
  }

  /// If its work were spread evenly over each lane's best set of connected processors.
  [[nodiscard]] double longest_lane(const Split& split) const {
    request_.run.context().spend(4 * (rules_.size() + model_.links.size()) * processors_);
    DisjointSets islands(processors_);
    for (std::size_t link = 0; link < model_.links.size(); ++link) {
      std::optional<std::size_t> first;
      for (const std::size_t p : model_.links[link].connects) {
        if (split[p] == split[processors_ + link]) islands.join(p, *(first = first.value_or(p)));
      }
    }
    std::vector<double> work(processors_);
    std::vector<double> speed(processors_);
    for (std::size_t task = 0; task < rules_.size(); ++task) {
      if (!rules_[task].vital && !rules_[task].counts) continue;
      std::fill(speed.begin(), speed.end(), 0);
      for (const int p : rules_[task].hosts)
        speed[islands.root(p)] += 1 / wcet_on(model_, model_.tasks[task].wcet, p).value();
      for (std::size_t p = 0; p < processors_; ++p) work[p] += speed[p] > 0 ? 1 / speed[p] : infinity;
    }
    std::vector<double> by_lane(lanes_, infinity);
    for (std::size_t p = 0; p < processors_; ++p) by_lane[split[p]] = std::min(by_lane[split[p]], work[p]);
    return *std::max_element(by_lane.begin(), by_lane.end());
  }

  const Request& request_;
  const Model& model_;
  const std::vector<TaskRules>& rules_;
  int lanes_;
  std::size_t processors_;
  /// Parts that share a common cause.
  DisjointSets tied_;
  std::vector<std::size_t> groups_;
};

/// The processor of the lane that is missed least: one that shares common causes with few others, and is
/// slow.
std::optional<std::size_t> most_dispensable(const Request& request, const std::vector<TaskRules>& rules,
                                            const Split& split, int lane) {
  const Model& model = request.model;
  std::vector<std::pair<std::ptrdiff_t, double>> worth(model.processors.size());
  for (const CommonCause& cause : model.common_causes) {
    const auto in_lane = [&](PlatformPart part) {
      return part.kind == PartKind::processor && split[part.index] == lane;
    };
    const std::ptrdiff_t sharing = std::count_if(cause.takes.begin(), cause.takes.end(), in_lane);
    for (const PlatformPart part : cause.takes) {
      if (in_lane(part)) worth[part.index].first += sharing;
    }
  }
  std::vector<bool> needed(worth.size());
  for (std::size_t task = 0; task < rules.size(); ++task) {
    request.run.context().spend(4 * worth.size());
    const std::vector<int>& hosts = rules[task].hosts;
    const bool last = std::count_if(hosts.begin(), hosts.end(), [&](int p) { return split[p] == lane; }) == 1;
    for (const int p : hosts) {
      worth[p].second += 1 / wcet_on(model, model.tasks[task].wcet, p).value();
      needed[p] = needed[p] || (last && (rules[task].vital || rules[task].counts));
    }
  }
  std::optional<std::size_t> least;
  for (std::size_t p = 0; p < worth.size(); ++p) {
    if (split[p] == lane && !needed[p] && (!least || worth[p] <= worth[*least])) least = p;
  }
  return least;
}

void narrow(const Request& request, const std::vector<TaskRules>& rules, int lane, int width, Split& split) {
  const Model& model = request.model;
  const auto processors = std::ssize(model.processors);
  while (std::count(split.begin(), split.begin() + processors, lane) > width) {
    const std::optional<std::size_t> spare = most_dispensable(request, rules, split, lane);
    if (!spare) break;
    split[*spare] = -1;
  }
  DisjointSets joined(processors);
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    if (split[processors + link] != lane) continue;
    std::vector<std::size_t> ends = model.links[link].connects;
    std::erase_if(ends, [&](std::size_t p) { return split[p] != lane; });
    if (std::all_of(ends.begin(), ends.end(),
                    [&](std::size_t p) { return joined.root(p) == joined.root(ends[0]); }))
      split[processors + link] = -1;
    for (const std::size_t p : ends) joined.join(p, ends[0]);
  }
}

}  // namespace

Split split_platform(const Request& request, const std::vector<TaskRules>& rules, LaneShape shape) {
  const Model& model = request.model;
  Split split = shape.count > 1 ? Splitter(request, rules, shape.count).best()
                                : Split(model.processors.size() + model.links.size());
  for (int lane = 0; lane < shape.count && !split.empty() && shape.width < std::ssize(model.processors);
       ++lane)
    narrow(request, rules, lane, shape.width, split);
  return split;
}

}  // namespace ninefold::analyses::schedule::flat
