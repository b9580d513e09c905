// Bottom-up expansion with truncation, as in fault-tree analysis. A union counts a shared unit once,
// which is what a product of the inputs' probabilities gets wrong.
#include <algorithm>

#include "host/injection/subject.hpp"

namespace ninefold::injection {
namespace {

struct Cut {
  double likelihood;
  /// Sorted.
  std::vector<int> units;
  /// A bit for each unit, modulo 64, to rule out most subset tests at once.
  std::uint64_t signature;
};

using Cuts = std::vector<Cut>;

bool covers(const Cut& small, const Cut& large) {
  return (small.signature & ~large.signature) == 0 &&
         std::includes(large.units.begin(), large.units.end(), small.units.begin(), small.units.end());
}

/// The likeliest `most` that contain no other.
Cuts minimal(Cuts cuts, std::size_t most, const WorkMeter& meter) {
  std::sort(cuts.begin(), cuts.end(), [&](const Cut& a, const Cut& b) {
    meter.add(4);
    if (a.likelihood != b.likelihood) return a.likelihood > b.likelihood;
    return a.units.size() != b.units.size() ? a.units.size() < b.units.size() : a.units < b.units;
  });
  Cuts kept;
  for (Cut& cut : cuts) {
    if (kept.size() == most) break;
    meter.add(kept.size());
    if (std::none_of(kept.begin(), kept.end(), [&](const Cut& other) { return covers(other, cut); }))
      kept.push_back(std::move(cut));
  }
  return kept;
}

class Expansion {
 public:
  Expansion(const kernels::FaultTree& tree, std::size_t most, double floor, const WorkMeter& meter)
      : tree_(tree), meter_(meter), most_(most), floor_(floor), cuts_(tree.nodes()) {}

  /// Of each input of the last gate, all together.
  Cuts run() {
    for (int unit = 0; unit < tree_.units; ++unit) {
      meter_.add(20);
      if (chance(unit) > floor_) cuts_[unit] = {{chance(unit), {unit}, std::uint64_t{1} << unit % 64}};
    }
    Cuts all;
    for (int gate = 0; gate + 1 < tree_.gates; ++gate) {
      const int node = tree_.units + gate;
      meter_.add(20 * (1 + cuts_[tree_.inputs[tree_.inputs_begin[gate]]].size()));
      cuts_[node] = expand(gate);
      truncated_ = truncated_ || cuts_[node].size() == most_;
      pairs_ += cuts_[node].size() * cuts_[node].size() / 16;
      const bool feeds_top = tree_.outputs_begin[node] < tree_.outputs_begin[node + 1] &&
                             tree_.outputs[tree_.outputs_begin[node + 1] - 1] == tree_.nodes() - 1;
      if (feeds_top) all.insert(all.end(), cuts_[node].begin(), cuts_[node].end());
      for (int i = tree_.inputs_begin[gate]; i < tree_.inputs_begin[gate + 1]; ++i) {
        if (tree_.outputs[tree_.outputs_begin[tree_.inputs[i] + 1] - 1] == node)
          cuts_[tree_.inputs[i]] = Cuts();
      }
    }
    return all;
  }

  /// Whether a gate has filled its list, and may have more cuts.
  [[nodiscard]] bool truncated() const { return truncated_; }
  /// Roughly, the pairs of cuts that were compared or joined.
  [[nodiscard]] std::size_t pairs() const { return pairs_; }

 private:
  [[nodiscard]] double chance(int unit) const { return std::min(tree_.hazard[unit], 1.0); }

  [[nodiscard]] Cuts expand(int gate) {
    Cuts result = cuts_[tree_.inputs[tree_.inputs_begin[gate]]];
    for (int i = tree_.inputs_begin[gate] + 1; i < tree_.inputs_begin[gate + 1]; ++i) {
      const Cuts& other = cuts_[tree_.inputs[i]];
      meter_.add(20 * (1 + other.size()));
      if (tree_.threshold[gate] == 1) {
        result.insert(result.end(), other.begin(), other.end());
      } else {
        pairs_ += result.size() * other.size();
        result = minimal(unions(result, other), most_, meter_);
      }
    }
    return minimal(std::move(result), most_, meter_);
  }

  [[nodiscard]] Cuts unions(const Cuts& left, const Cuts& right) const {
    Cuts result;
    std::vector<int> units;
    for (const Cut& a : left) {
      meter_.add(10 * right.size());
      for (const Cut& b : right) {
        if ((a.signature & b.signature) == 0 && a.likelihood * b.likelihood <= floor_) continue;
        units.clear();
        std::set_union(a.units.begin(), a.units.end(), b.units.begin(), b.units.end(),
                       std::back_inserter(units));
        double likelihood = 1;
        for (const int unit : units) likelihood *= chance(unit);
        if (likelihood > floor_) result.push_back({likelihood, units, a.signature | b.signature});
      }
    }
    return result;
  }

  const kernels::FaultTree& tree_;
  const WorkMeter& meter_;
  std::size_t most_;
  double floor_;
  std::vector<Cuts> cuts_;
  bool truncated_ = false;
  std::size_t pairs_ = 0;
};

}  // namespace

std::vector<Scenario> likely_cuts(const kernels::FaultTree& tree, const WorkMeter& meter) {
  // A narrow pass finds the order of magnitude, below which a wide one need not look.
  double floor = 1e-305;
  for (const Cut& cut : Expansion(tree, 6, floor, meter).run())
    floor = std::max(floor, 1e-6 * cut.likelihood);
  // Two lanes of n jobs have n * n cuts that are all as likely, so a pass is widened while that is cheap.
  constexpr std::size_t cheap = 1'000'000;
  Cuts cuts;
  for (std::size_t most = std::clamp<std::size_t>(2'000'000 / tree.nodes(), 16, 400);; most *= 4) {
    Expansion expansion(tree, most, floor, meter);
    cuts = expansion.run();
    if (!expansion.truncated() || expansion.pairs() > cheap) break;
  }
  // A task fails with any of its ancestors, so the same cuts come up again and again.
  std::sort(cuts.begin(), cuts.end(),
            meter.counting([](const Cut& a, const Cut& b) { return a.units < b.units; }));
  cuts.erase(
      std::unique(cuts.begin(), cuts.end(), [](const Cut& a, const Cut& b) { return a.units == b.units; }),
      cuts.end());
  std::vector<Scenario> scenarios;
  scenarios.reserve(cuts.size());
  for (const Cut& cut : cuts) {
    meter.add(40);
    scenarios.push_back(all_fail(tree, cut.units));
  }
  return scenarios;
}

}  // namespace ninefold::injection
