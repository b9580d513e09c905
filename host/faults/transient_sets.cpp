#include "host/faults/transient_sets.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "host/faults/index_table.hpp"

namespace ninefold::faults {
namespace {

using EventSet = TransientSets::Set;
using EventSets = std::vector<EventSet>;

std::span<const int> events_of(const EventSet& set) {
  return {set.events.data(), static_cast<std::size_t>(set.size)};
}

double product_over(std::span<const int> events, const std::vector<double>& occurs) {
  double product = 1;
  for (const int event : events) product *= occurs[event];
  return product;
}

double sum_over(std::span<const EventSet> sets, const std::vector<double>& occurs) {
  double sum = 0;
  for (const EventSet& set : sets) sum += product_over(events_of(set), occurs);
  return sum;
}

std::vector<double> chances_of(std::vector<double> hazards) {
  for (double& hazard : hazards) hazard = -std::expm1(-hazard);
  return hazards;
}

/// A set's hash is the sum of those of its events, so that its subsets are quick to look up.
class SetFamily {
 public:
  /// Whether it has a subset of `set`.
  [[nodiscard]] bool covers(const EventSet& set) const {
    const std::span<const int> events = events_of(set);
    const auto within = [&](int i) {
      const std::span<const int> other = events_of(sets[i]);
      return std::includes(events.begin(), events.end(), other.begin(), other.end());
    };
    std::uint64_t hash = 0;
    // In the order of a Gray code, each subset differs from the last in one event.
    for (unsigned i = 1; i < 1U << events.size(); ++i) {
      const unsigned subset = i ^ i >> 1U;
      const int changed = std::countr_zero(i);
      hash += (subset >> changed & 1U) != 0 ? scrambled(events[changed]) : 0 - scrambled(events[changed]);
      if ((sizes_ >> std::popcount(subset) & 1U) != 0 && index_.find(hash, within) != IndexTable::absent)
        return true;
    }
    return false;
  }

  void add(const EventSet& set) {
    std::uint64_t hash = 0;
    for (const int event : events_of(set)) hash += scrambled(event);
    index_.insert(hash, static_cast<int>(sets.size()));
    sets.push_back(set);
    sizes_ |= 1U << set.size;
  }

  EventSets sets;

 private:
  IndexTable index_;
  unsigned sizes_ = 0;
};

/// Multiplies the terms out. A set that grows past the order is dropped, and counted as if it lost the cycle.
class Expansion {
 public:
  Expansion(const ReducedTree& tree, int order, Budget& budget)
      : occurs(chances_of(tree.hazards())),
        tree_(tree),
        order_(order),
        budget_(budget),
        marks_(tree.events, -1) {
    for (const ReducedTree::Term& term : tree.terms) {
      EventSets sets = expand(term);
      kept_ += sets.size();
      require_room(0);
      terms_.push_back(std::move(sets));
    }
  }

  std::vector<double> occurs;
  SetFamily losing;
  /// Bounds the chance that a dropped set occurs.
  double dropped = 0;

 private:
  void require_room(std::size_t more) const {
    if (kept_ + losing.sets.size() + more > 2'000'000) throw OverBudget();
  }

  /// By rising size.
  EventSets sets_of(const ReducedTree::Clause& clause) {
    EventSets sets;
    for (const int event : clause.events) sets.push_back({{event}, 1});
    for (const int term : clause.terms) sets.insert(sets.end(), terms_[term].begin(), terms_[term].end());
    budget_.spend(10 * sets.size());
    sort_by_size(sets);
    return sets;
  }

  static void sort_by_size(EventSets& sets) {
    const auto smaller = [](const EventSet& a, const EventSet& b) { return a.size < b.size; };
    if (!std::is_sorted(sets.begin(), sets.end(), smaller))
      std::stable_sort(sets.begin(), sets.end(), smaller);
  }

  /// Gives whether any of the events bore a mark from `first_mark` on, other than the new one.
  bool mark(const EventSets& sets, int first_mark) {
    bool shared = false;
    ++mark_;
    for (const EventSet& set : sets) {
      for (const int event : events_of(set)) {
        const int before = std::exchange(marks_[event], mark_);
        shared = shared || (before >= first_mark && before != mark_);
      }
    }
    return shared;
  }

  /// Separate lanes have no event in common, and so no small set: that is seen without multiplying them out.
  bool drop_whole(const std::vector<EventSets>& clauses) {
    int least = 0;
    double chance = 1;
    const int first_mark = mark_ + 1;
    for (const EventSets& sets : clauses) {
      if (sets.empty()) return true;
      if (mark(sets, first_mark)) return false;
      least += sets.front().size;
      chance *= sum_over(sets, occurs);
    }
    if (least > order_) dropped += chance;
    return least > order_;
  }

  /// Calls `take` with each union of one set of each that is within the order.
  template <class Take>
  void multiply(const EventSets& left, const EventSets& right, const Take& take) {
    mark(right, 0);
    // By the size of a set: how many of the right ones fit beside it, and the chance of the others.
    std::array<std::pair<std::size_t, double>, TransientSets::most_order + 1> room{};
    for (int size = 1; size <= order_; ++size) {
      const auto fit = std::partition_point(right.begin(), right.end(),
                                            [&](const EventSet& set) { return set.size + size <= order_; });
      room[size] = {fit - right.begin(), sum_over({fit, right.end()}, occurs)};
    }
    std::array<int, 2 * TransientSets::most_order> both{};
    for (const EventSet& one : left) {
      const std::span<const int> events = events_of(one);
      const bool apart =
          std::none_of(events.begin(), events.end(), [&](int event) { return marks_[event] == mark_; });
      if (apart) dropped += product_over(events, occurs) * room[one.size].second;
      for (const EventSet& other : std::span(right).first(apart ? room[one.size].first : right.size())) {
        const auto size = std::set_union(events.begin(), events.end(), other.events.begin(),
                                         other.events.begin() + other.size, both.begin()) -
                          both.begin();
        budget_.spend(size > order_ ? 6 : 6 + (2U << size));
        if (size > order_) {
          dropped += product_over(std::span(both).first(size), occurs);
          continue;
        }
        EventSet united{.size = static_cast<int>(size)};
        std::copy_n(both.begin(), size, united.events.begin());
        if (!losing.covers(united)) take(united);
      }
    }
  }

  EventSets minimal_product(const EventSets& left, const EventSets& right) {
    EventSets all;
    multiply(left, right, [&](const EventSet& set) {
      all.push_back(set);
      require_room(all.size());
    });
    sort_by_size(all);
    SetFamily minimal;
    for (const EventSet& set : all) {
      budget_.spend(10 + (2U << set.size));
      if (!minimal.covers(set)) minimal.add(set);
    }
    return std::move(minimal.sets);
  }

  /// Those of a losing term go into `losing` instead.
  EventSets expand(const ReducedTree::Term& term) {
    std::vector<EventSets> clauses;
    clauses.reserve(term.clauses.size());
    for (const int clause : term.clauses) clauses.push_back(sets_of(tree_.clauses[clause]));
    if (drop_whole(clauses)) return {};
    EventSets product = std::move(clauses.front());
    for (std::size_t i = 1; i + (term.loses ? 1 : 0) < clauses.size(); ++i)
      product = minimal_product(product, clauses[i]);
    if (!term.loses) return product;
    multiply(product, clauses.back(), [&](const EventSet& set) {
      losing.add(set);
      require_room(0);
    });
    return {};
  }

  const ReducedTree& tree_;
  int order_;
  Budget& budget_;
  std::vector<EventSets> terms_;
  std::size_t kept_ = 0;
  /// By event.
  std::vector<int> marks_;
  int mark_ = 0;
};

double total_in_clauses(const std::vector<double>& hazards) {
  return std::accumulate(hazards.begin() + 1, hazards.end(), 0.0);
}

}  // namespace

double more_faults_than(int count, double hazard) {
  double bound = 1;
  for (int i = 1; i <= count + 1; ++i) bound *= hazard / i;
  return std::min(bound, -std::expm1(-hazard));
}

TransientSets::TransientSets(const ReducedTree& tree, int order, Budget& budget) {
  Expansion expansion(tree, order, budget);
  sets_ = std::move(expansion.losing.sets);
  truncated_ = expansion.dropped > 0;
  const std::vector<double> hazards = tree.hazards();
  const double larger = std::min(expansion.dropped, more_faults_than(order, total_in_clauses(hazards)));
  bounds_ = {lower_bound(hazards), std::min(1.0, sum_over(sets_, expansion.occurs) + larger)};
}

double TransientSets::lower_bound(const std::vector<double>& hazards) const {
  return std::exp(-total_in_clauses(hazards)) * sum_over(sets_, chances_of(hazards));
}

}  // namespace ninefold::faults
