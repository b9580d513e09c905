#include "host/analyses/schedule/routes.hpp"

#include <algorithm>
#include <tuple>

#include "kernels/kernel.hpp"

namespace ninefold::analyses::schedule {
namespace {

using kernels::infinity;

/// The best known route from one source to a processor.
struct Reach {
  double time = infinity;
  double hazard = infinity;
  int hops = 0;
  int link = -1;
  int previous = -1;
  bool settled = false;
};

class RouteFinder {
 public:
  RouteFinder(const Model& model, const std::vector<double>& weights, Preference preference)
      : model_(model),
        weights_(weights),
        preference_(preference),
        links_at_(model.processors.size()),
        uses_(model.links.size()) {
    for (std::size_t link = 0; link < model.links.size(); ++link) {
      if (weights[link] == infinity) continue;
      for (const std::size_t processor : model.links[link].connects)
        links_at_[processor].push_back(static_cast<int>(link));
    }
  }

  /// Dijkstra's method. A bus is entered once, from the first of its members to be settled.
  std::vector<Reach> from(int source, const WorkMeter& meter) {
    std::vector<Reach> reach(model_.processors.size());
    std::vector<bool> entered(model_.links.size());
    reach[source] = {.time = 0, .hazard = 0};
    for (int at = source; at >= 0; at = nearest_open(reach)) {
      reach[at].settled = true;
      meter.add(reach.size() + links_at_[at].size());
      for (const int link : links_at_[at]) {
        if (entered[link]) continue;
        entered[link] = true;
        meter.add(2 * model_.links[link].connects.size());
        const double rate = model_.links[link].failure_rate.value_or(0).value();
        const Reach offer{reach[at].time + weights_[link], reach[at].hazard + rate * weights_[link],
                          reach[at].hops + 1, link, at};
        for (const std::size_t target : model_.links[link].connects) offer_to(reach[target], offer);
      }
    }
    return reach;
  }

 private:
  [[nodiscard]] std::tuple<double, double, int> cost(const Reach& reach) const {
    return preference_ == Preference::speed ? std::tuple(reach.time, reach.hazard, reach.hops)
                                            : std::tuple(reach.hazard, reach.time, reach.hops);
  }

  void offer_to(Reach& known, const Reach& offer) {
    if (known.settled || cost(known) < cost(offer)) return;
    if (known.link >= 0) {
      if (cost(known) == cost(offer) && uses_[known.link] <= uses_[offer.link] + 1) return;
      --uses_[known.link];
    }
    known = offer;
    ++uses_[offer.link];
  }

  [[nodiscard]] int nearest_open(const std::vector<Reach>& reach) const {
    int nearest = -1;
    for (int p = 0; p < static_cast<int>(reach.size()); ++p) {
      if (!reach[p].settled && reach[p].link >= 0 && (nearest < 0 || cost(reach[p]) < cost(reach[nearest])))
        nearest = p;
    }
    return nearest;
  }

  const Model& model_;
  const std::vector<double>& weights_;
  Preference preference_;
  std::vector<std::vector<int>> links_at_;
  /// By link: the routes so far that end with it.
  std::vector<int> uses_;
};

}  // namespace

Routes find_routes(const Model& model, const std::vector<double>& weights, Preference preference, int stride,
                   const WorkMeter& meter) {
  const int processors = static_cast<int>(model.processors.size());
  RouteFinder finder(model, weights, preference);
  Routes routes;
  routes.begin = {0};
  int pairs = 0;
  for (int source = 0; source < processors; ++source) {
    const std::vector<Reach> reach = finder.from(source, meter);
    const auto lowest = std::find_if(reach.begin(), reach.end(), [](const Reach& r) { return r.settled; });
    routes.island.push_back(static_cast<int>(lowest - reach.begin()));
    int depth = 1;
    for (const Reach& route : reach) depth = std::max(depth, route.hops);
    routes.max_hops = std::max(routes.max_hops, depth);
    const std::int64_t first = routes.begin.back();
    routes.begin.push_back(first + depth);
    routes.links.resize(routes.begin.back() * stride, static_cast<int>(model.links.size()));
    for (int target = 0; target < processors; ++target) {
      const Reach& route = reach[target];
      routes.costs.push_back({route.time, route.hazard});
      if (route.hops == 0) continue;
      for (int at = target; at != source; at = reach[at].previous) {
        routes.links[(first + reach[at].hops - 1) * stride + target] = reach[at].link;
      }
      ++pairs;
      routes.mean_time += route.time;
      routes.longest_time = std::max(routes.longest_time, route.time);
      if (std::tie(route.hazard, route.time) > std::tie(routes.worst_hazard, routes.worst_time)) {
        routes.worst_hazard = route.hazard;
        routes.worst_time = route.time;
      }
    }
  }
  routes.mean_time /= std::max(pairs, 1);
  return routes;
}

}  // namespace ninefold::analyses::schedule
