#include "host/analyses/schedule/exact/network.hpp"

#include <algorithm>

namespace ninefold::analyses::schedule::exact {

int Network::add(double duration, int resource) {
  const auto index = static_cast<int>(operations_.size());
  operations_.push_back({duration, resource});
  if (resource != no_resource) {
    booked_.insert(std::partition_point(booked_.begin(), booked_.end(),
                                        [&](int other) { return operations_[other].resource <= resource; }),
                   index);
  }
  return index;
}

template <class Visit>
bool Network::all_pairs(const Visit& visit) const {
  for (auto a = booked_.begin(); a != booked_.end(); ++a) {
    const int resource = operations_[*a].resource;
    for (auto b = a + 1; b != booked_.end() && operations_[*b].resource == resource; ++b) {
      if (!visit(*a, *b)) return false;
    }
  }
  return true;
}

bool Network::tighten(double limit) {
  for (const Arc& arc : arcs_) raise_head(arc.to, operations_[arc.from].end() + arc.lag);
  std::for_each(arcs_.rbegin(), arcs_.rend(),
                [&](const Arc& arc) { raise_tail(arc.from, operations_[arc.to].rest() + arc.lag); });
  const bool fits = all_pairs([&](int a, int b) {
    const bool forward = operations_[a].end() + operations_[b].rest() <= limit;
    if (forward == (operations_[b].end() + operations_[a].rest() <= limit)) return forward;
    if (!forward) std::swap(a, b);
    raise_head(b, operations_[a].end());
    raise_tail(a, operations_[b].rest());
    return true;
  });
  return fits && std::all_of(operations_.begin(), operations_.end(),
                             [&](const Operation& one) { return one.end() + one.tail <= limit; });
}

bool Network::overloaded(double limit) const {
  std::vector<Operation> group;
  for (auto next = booked_.begin(); next != booked_.end();) {
    group.assign(1, operations_[*next++]);
    while (next != booked_.end() && operations_[*next].resource == group[0].resource)
      group.push_back(operations_[*next++]);
    if (group.size() < 3) continue;
    std::sort(group.begin(), group.end(),
              [](const Operation& a, const Operation& b) { return a.tail > b.tail; });
    for (const Operation& first : group) {
      double end = first.head;
      for (const Operation& other : group) {
        if (other.head >= first.head && (end += other.duration) + other.tail > limit) return true;
      }
    }
  }
  return false;
}

std::optional<std::pair<int, int>> Network::clash() const {
  std::optional<std::pair<int, int>> found;
  double longest = -1;
  all_pairs([&](int a, int b) {
    const Operation& one = operations_[a];
    const Operation& other = operations_[b];
    if (one.end() <= other.head || other.end() <= one.head) return true;
    const double forward = one.end() + other.rest();
    const double backward = other.end() + one.rest();
    if (std::min(forward, backward) > longest) {
      longest = std::min(forward, backward);
      found = forward <= backward ? std::pair(a, b) : std::pair(b, a);
    }
    return true;
  });
  return found;
}

double Network::last_end() const {
  double last = 0;
  for (const Operation& one : operations_) last = std::max(last, one.end());
  return last;
}

}  // namespace ninefold::analyses::schedule::exact
