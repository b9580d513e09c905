#include "host/analyses/asil/separation.hpp"

#include <algorithm>
#include <tuple>

#include "kernels/common/numeric.hpp"

namespace ninefold::analyses::asil {

Separation::Separation(const Model& model) : tied_(model.processors.size()) {
  for (std::size_t ecu = 0; ecu < tied_.size(); ++ecu) tied_[ecu].set(ecu);
  for (const CommonCause& cause : model.common_causes) {
    Ecus taken;
    for (const PlatformPart part : cause.takes) {
      if (part.kind == PartKind::processor) taken.set(part.index);
    }
    for (const PlatformPart part : cause.takes) {
      if (part.kind == PartKind::processor) tied_[part.index] |= taken;
    }
  }
  for (const Ecus& own : tied_) twin_.push_back(std::find(tied_.begin(), tied_.end(), own) - tied_.begin());
}

bool Separation::keeps_apart(const std::array<std::uint8_t, 4>& ecus, int count) const {
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < i; ++j) {
      if (tied_[ecus[i]][ecus[j]]) return false;
    }
  }
  return true;
}

/// Branch and bound. Causes may overlap, so this is no assignment problem.
class Separation::Search {
 public:
  Search(const Separation& separation, std::span<const Hazards> replicas, const WorkMeter& meter)
      : separation_(separation), meter_(meter) {
    for (const Hazards& hazards : replicas) {
      meter.add(30 * hazards.size());
      std::vector<Choice> all;
      for (std::size_t ecu = 0; ecu < hazards.size(); ++ecu) {
        if (hazards[ecu] != kernels::infinity) all.emplace_back(kernels::failure_of(hazards[ecu]), ecu);
      }
      std::sort(all.begin(), all.end());
      std::vector<Choice>& kept = choices_.emplace_back();
      Ecus seen;
      for (const Choice& choice : all) {
        if (!seen[separation.twin_[choice.second]]) kept.push_back(choice);
        seen.set(separation.twin_[choice.second]);
      }
    }
    extend(0, 0, {}, 1);
  }

  kernels::Placement best;

 private:
  /// A failure probability and its ECU.
  using Choice = std::pair<double, std::size_t>;

  void extend(std::size_t replica, std::size_t first, const Ecus& barred, double failure) {
    if (replica == choices_.size()) {
      least_ = failure;
      best = now_;
      return;
    }
    double rest = 1;
    for (std::size_t later = replica + 1; later < choices_.size(); ++later) {
      meter_.add(choices_[later].size());
      const auto free = std::find_if(choices_[later].begin(), choices_[later].end(),
                                     [&](const Choice& choice) { return !barred[choice.second]; });
      if (free == choices_[later].end()) return;
      rest *= free->first;
    }
    // Replicas that are alike need only be tried in one order.
    const bool alike = replica + 1 < choices_.size() && choices_[replica] == choices_[replica + 1];
    for (std::size_t i = first; i < choices_[replica].size(); ++i) {
      meter_.add(4);
      const auto [own, ecu] = choices_[replica][i];
      if (failure * own * rest >= least_ * kernels::clearly_lower) return;
      if (barred[ecu]) continue;
      now_.ecu[replica] = static_cast<std::uint8_t>(ecu);
      extend(replica + 1, alike ? i + 1 : 0, barred | separation_.tied_[ecu], failure * own);
    }
  }

  const Separation& separation_;
  const WorkMeter& meter_;
  /// By replica, the most reliable first.
  std::vector<std::vector<Choice>> choices_;
  kernels::Placement now_{.possible = true};
  double least_ = kernels::infinity;
};

kernels::Placement Separation::best(std::span<const Hazards> replicas, const WorkMeter& meter) const {
  return Search(*this, replicas, meter).best;
}

kernels::Placement Separation::greedy(std::span<const Hazards> replicas, const WorkMeter& meter) const {
  kernels::Placement placement{.possible = true};
  const int count = static_cast<int>(replicas.size());
  std::array<bool, 4> placed{};
  Ecus barred;
  for (int round = 0; round < count; ++round) {
    meter.add(4 * tied_.size());
    std::tuple least(kernels::infinity, std::size_t{0}, 0);
    for (int i = 0; i < count; ++i) {
      for (std::size_t ecu = 0; !placed[i] && ecu < tied_.size(); ++ecu) {
        if (!barred[ecu]) least = std::min(least, std::tuple(replicas[i][ecu], ecu, -i));
      }
    }
    const auto [hazard, ecu, minus_replica] = least;
    if (hazard == kernels::infinity) return {};
    placement.ecu[-minus_replica] = static_cast<std::uint8_t>(ecu);
    placed[-minus_replica] = true;
    barred |= tied_[ecu];
  }
  return placement;
}

}  // namespace ninefold::analyses::asil
