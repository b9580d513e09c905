#include "host/analyses/schedule/table/wires.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <queue>

namespace ninefold::analyses::schedule::table {

WireCache::WireCache(const Problem& problem)
    : problem_(problem), links_at_(problem.model().processors.size()) {
  for (std::size_t link = 0; link < problem.model().links.size(); ++link) {
    for (const std::size_t p : problem.model().links[link].connects)
      links_at_[p].push_back(static_cast<int>(link));
  }
}

/// Of equally quick ones, that with the fewest hops.
std::optional<WireCache::Route> WireCache::quickest(int edge, int from, int to, std::size_t scenario) const {
  const Model& model = problem_.model();
  const std::vector<Bits>& dead = problem_.scenarios.dead;
  if (has(dead[from], scenario)) return std::nullopt;
  using Distance = std::pair<double, int>;
  std::vector<Distance> distance(links_at_.size(), {INFINITY, 0});
  std::vector<std::pair<int, int>> came_by(links_at_.size());
  std::priority_queue<std::pair<Distance, int>, std::vector<std::pair<Distance, int>>, std::greater<>> open;
  for (open.emplace(distance[from] = {0, 0}, from); !open.empty() && open.top().second != to;) {
    const auto [so_far, at] = open.top();
    open.pop();
    if (so_far > distance[at]) continue;
    problem_.request.run.context().spend(10 * links_at_[at].size());
    for (const int link : links_at_[at]) {
      const std::optional<double> time = time_on(model, model.edges[edge], link);
      if (!time || has(dead[links_at_.size() + link], scenario)) continue;
      for (const std::size_t next : model.links[link].connects) {
        const Distance further{so_far.first + *time, so_far.second + 1};
        if (has(dead[next], scenario) || further >= distance[next]) continue;
        came_by[next] = {at, link};
        open.emplace(distance[next] = further, static_cast<int>(next));
      }
    }
  }
  if (open.empty()) return std::nullopt;
  Route route{.time = distance[to].first};
  for (int at = to; at != from; at = came_by[at].first) route.steps.push_back(came_by[at]);
  std::reverse(route.steps.begin(), route.steps.end());
  return route;
}

void WireCache::add_copy(int edge, int source, int target, const Route& route, Wires& wires) const {
  const Model& model = problem_.model();
  const Scenarios& scenarios = problem_.scenarios;
  Wires::Copy copy{source, target, -1, Bits(scenarios.all.size()), 0};
  for (const auto& step : route.steps) {
    const int sender = step.first;
    const int link = step.second;
    const auto same = std::find_if(wires.hops.begin(), wires.hops.end(), [&](const Wires::Hop& hop) {
      return hop.source == source && hop.parent == copy.last_hop && hop.sender == sender && hop.link == link;
    });
    const auto index = static_cast<int>(same - wires.hops.begin());
    if (same == wires.hops.end())
      wires.hops.push_back(
          {source, copy.last_hop, sender, link, time_on(model, model.edges[edge], link).value_or(0)});
    copy.last_hop = index;
    copy.hazard += wires.hops[index].duration * model.links[link].failure_rate.value_or(0).value();
    for (std::size_t i = 0; i < copy.cut.size(); ++i)
      copy.cut[i] |= scenarios.dead[sender][i] | scenarios.dead[links_at_.size() + link][i];
  }
  wires.copies.push_back(std::move(copy));
}

void WireCache::serve(int edge, const Design& design, int target, Wires& wires) const {
  const Edge& ends = problem_.model().edges[edge];
  const Scenarios& scenarios = problem_.scenarios;
  const std::vector<int>& sources = design.hosts[ends.from];
  const int host = design.hosts[ends.to][target];
  const flat::TaskRules& writer = problem_.rules[ends.from];
  const flat::TaskRules& reader = problem_.rules[ends.to];
  // A placement says whom a replica listens to.
  const bool prescribed = !writer.rows.empty() && !reader.rows.empty();
  const unsigned heard = prescribed ? flat::heard_by(problem_.request, *reader.rows[target], writer) : ~0U;
  const Wiring wiring = design.wiring[edge];
  Bits open = wiring == Wiring::full       ? scenarios.all
              : wiring == Wiring::covering ? scenarios.usual
                                           : Bits(scenarios.all.size());
  const auto add = [&](int source, const Route& route) {
    add_copy(edge, source, target, route, wires);
    for (std::size_t i = 0; i < open.size(); ++i)
      open[i] &= wires.copies.back().cut[i] | scenarios.dead[sources[source]][i];
  };
  const auto offers = [&](std::size_t scenario) {
    std::vector<std::pair<int, Route>> found;
    for (int source = 0; source < std::ssize(sources); ++source) {
      if ((heard >> source & 1U) == 0 && sources[source] != host) continue;
      if (std::optional<Route> route = quickest(edge, sources[source], host, scenario))
        found.emplace_back(source, std::move(*route));
    }
    // On a tie, each target takes the source at its own place, which keeps lanes apart.
    const auto key = [&](const std::pair<int, Route>& offer) {
      return std::tuple(offer.second.time, offer.second.steps.size(), offer.first != target);
    };
    std::stable_sort(found.begin(), found.end(),
                     [&](const auto& a, const auto& b) { return key(a) < key(b); });
    return found;
  };
  const std::vector<std::pair<int, Route>> all = offers(0);
  if (all.empty()) return void(++wires.unserved);
  const std::size_t first = wiring == Wiring::other && all.size() > 1 && !all[0].second.steps.empty() ? 1 : 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i == first || prescribed || wiring == Wiring::full) add(all[i].first, all[i].second);
  }
  for (std::size_t word = 0; word < open.size(); ++word) {
    while ((open[word] &= ~scenarios.dead[host][word]) != 0) {
      const std::vector<std::pair<int, Route>> left = offers(64 * word + std::countr_zero(open[word]));
      open[word] &= open[word] - 1;
      if (!left.empty()) add(left[0].first, left[0].second);
    }
  }
}

const Wires& WireCache::wires(int edge, const Design& design) {
  const Edge& ends = problem_.model().edges[edge];
  key_ = {edge, static_cast<int>(design.wiring[edge]), static_cast<int>(design.hosts[ends.from].size())};
  for (const std::size_t task : {ends.from, ends.to})
    key_.insert(key_.end(), design.hosts[task].begin(), design.hosts[task].end());
  if (const auto known = known_.find(key_); known != known_.end()) return known->second;
  Wires made;
  for (int target = 0; target < std::ssize(design.hosts[ends.to]); ++target)
    serve(edge, design, target, made);
  words_kept_ += 32 + made.copies.size() * (16 + problem_.scenarios.all.size());
  return known_[key_] = std::move(made);
}

void WireCache::tidy() {
  if (words_kept_ < 4'000'000) return;
  known_.clear();
  words_kept_ = 0;
}

}  // namespace ninefold::analyses::schedule::table
