#include "host/analyses/asil/knapsack.hpp"

#include <algorithm>
#include <cmath>

#include "host/analyses/asil/heuristics.hpp"

namespace ninefold::analyses::asil {
namespace {

/// Sums of the same hazards in another order must not count as lower.
constexpr double lower_for_sure = 1 - 1e-14;

/// A sum, with where it came from: its place in the last list, and the build that was added.
struct Entry : Sum {
  std::uint32_t parent : 29;
  std::uint32_t build : 3;
};

/// The places of those builds that no other matches in both cost and hazard.
std::vector<std::uint32_t> undominated(const std::vector<Build>& builds) {
  std::vector<std::uint32_t> places;
  for (std::uint32_t i = 0; i < builds.size(); ++i) {
    bool beaten = false;
    for (std::uint32_t j = 0; j < builds.size(); ++j) {
      const bool matches = builds[j].cost <= builds[i].cost && builds[j].hazard <= builds[i].hazard;
      beaten = beaten ||
               (matches && (builds[j].cost < builds[i].cost || builds[j].hazard < builds[i].hazard || j < i));
    }
    if (!beaten) places.push_back(i);
  }
  return places;
}

class Lists {
 public:
  Lists(const kernels::Context& context, std::size_t longest) : context_(context), longest_(longest) {}

  std::vector<Entry> list{Entry{{}, 0, 0}};
  std::int64_t gap = 0;

  template <class Keep>
  void add_task(const std::vector<Build>& builds, const Keep& keep) {
    context_.spend(100 + 2 * list.size() * builds.size());
    merged_.clear();
    for (const std::uint32_t place : undominated(builds)) merge_in(builds[place], place);
    std::erase_if(merged_, [&](const Entry& entry) { return !keep(entry); });
    std::swap(list, merged_);
    // After a stop, short lists bring the run to a quick end.
    const std::size_t longest = context_.should_stop() ? 64 : longest_;
    if (list.size() > longest) thin(longest);
  }

 private:
  void merge_in(const Build& build, std::uint32_t place) {
    spare_.clear();
    double lowest = kernels::infinity;
    auto old = merged_.begin();
    const auto take = [&](const Entry& entry) {
      if (!(entry.hazard < lowest * lower_for_sure)) return;
      lowest = entry.hazard;
      spare_.push_back(entry);
    };
    for (std::uint32_t i = 0; i < list.size(); ++i) {
      const Entry added{{list[i].cost + build.cost, list[i].hazard + build.hazard}, i, place};
      while (old != merged_.end() &&
             (old->cost < added.cost || (old->cost == added.cost && old->hazard <= added.hazard)))
        take(*old++);
      take(added);
    }
    while (old != merged_.end()) take(*old++);
    std::swap(merged_, spare_);
  }

  /// The cheapest sum stays, whatever its band.
  void thin(std::size_t longest) {
    const std::int64_t first = list.front().cost;
    const std::int64_t width = (list.back().cost - first) / static_cast<std::int64_t>(longest / 2) + 1;
    std::size_t kept = 1;
    for (std::size_t i = 1; i < list.size(); ++i) {
      if (i + 1 == list.size() || (list[i].cost - first) / width != (list[i + 1].cost - first) / width)
        list[kept++] = list[i];
    }
    list.resize(kept);
    gap += width - 1;
  }

  const kernels::Context& context_;
  std::size_t longest_;
  std::vector<Entry> merged_;
  std::vector<Entry> spare_;
};

double priced(const Build& build, double price) {
  return static_cast<double>(build.cost) + price * build.hazard;
}

/// Each task's best build if a unit of hazard cost `price`.
Allocation at_price(const Candidates& candidates, double price) {
  Allocation allocation;
  for (const std::vector<Build>& builds : candidates) {
    allocation.push_back(*std::min_element(builds.begin(), builds.end(), [&](const Build& a, const Build& b) {
      return priced(a, price) < priced(b, price);
    }));
  }
  return allocation;
}

/// About the lowest price at which the budget holds. Any price gives a valid bound; this one the best.
double fair_price(const kernels::Context& context, const Candidates& candidates, double budget,
                  Allocation& within) {
  double low = -200;
  double high = 200;
  for (int i = 0; i < 50; ++i) {
    context.spend(10 * candidates.size());
    const double middle = (low + high) / 2;
    Allocation allocation = at_price(candidates, std::pow(10, middle));
    const bool holds = total_hazard(allocation) <= budget;
    (holds ? high : low) = middle;
    if (holds && total_cost(allocation) <= total_cost(within)) within = std::move(allocation);
  }
  return std::pow(10, high);
}

}  // namespace

Front whole_front(const kernels::Context& context, const Candidates& candidates, std::size_t longest) {
  Lists lists(context, longest);
  for (const std::vector<Build>& builds : candidates) {
    lists.add_task(builds, [](const Entry& /*entry*/) { return true; });
    context.on_work(1);
  }
  return {{lists.list.begin(), lists.list.end()}, lists.gap};
}

Optimum cheapest_within(const kernels::Context& context, const Candidates& candidates, double hazard_budget,
                        std::size_t longest) {
  Allocation best = cheapest(candidates);
  if (total_hazard(best) <= hazard_budget) return {best, total_cost(best)};
  best = most_reliable(candidates);
  const Allocation safest = best;
  const double price = fair_price(context, candidates, hazard_budget, best);

  // What the tasks from each on add at least, in hazard and in priced cost.
  const Allocation relaxed = at_price(candidates, price);
  std::vector<double> least_hazard(candidates.size() + 1);
  std::vector<double> least_priced(candidates.size() + 1);
  for (std::size_t task = candidates.size(); task-- > 0;) {
    least_hazard[task] = least_hazard[task + 1] + safest[task].hazard;
    least_priced[task] = least_priced[task + 1] + priced(relaxed[task], price);
  }
  const double ceiling = (static_cast<double>(total_cost(best)) + price * hazard_budget) * (1 + 1e-9);

  Lists lists(context, longest);
  std::vector<std::vector<std::uint32_t>> history(candidates.size());
  bool stopped = false;
  for (std::size_t task = 0; task < candidates.size(); ++task) {
    // After a stop, the allocation that the price gave will do.
    stopped = context.should_stop();
    if (stopped) break;
    lists.add_task(candidates[task], [&](const Entry& entry) {
      return entry.hazard + least_hazard[task + 1] <= hazard_budget &&
             static_cast<double>(entry.cost) + price * entry.hazard + least_priced[task + 1] <= ceiling;
    });
    history[task].reserve(lists.list.size());
    for (const Entry& entry : lists.list) history[task].push_back(entry.parent * 8U + entry.build);
  }
  if (!stopped && !lists.list.empty() && lists.list.front().cost <= total_cost(best)) {
    std::uint32_t place = 0;
    for (std::size_t task = candidates.size(); task-- > 0;) {
      best[task] = candidates[task][history[task][place] % 8];
      place = history[task][place] / 8;
    }
  }
  if (!stopped && lists.gap == 0) return {best, total_cost(best)};
  // Thinning and pruning together void the gap as a bound, but the priced one still holds.
  const double bound = least_priced[0] * (1 - 1e-12) - price * hazard_budget;
  return {best, std::max(total_cost(cheapest(candidates)),
                         static_cast<std::int64_t>(std::ceil(std::max(bound, 0.0))))};
}

}  // namespace ninefold::analyses::asil
