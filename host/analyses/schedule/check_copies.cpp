#include "host/analyses/schedule/check_copies.hpp"

#include <algorithm>
#include <cmath>

namespace ninefold::analyses::schedule {

Copies::Copies(const ScheduleParts& parts, std::size_t edge) : meter_(&parts.meter) {
  const Model& model = parts.model;
  const auto sources = parts.replicas[model.edges[edge].from];
  const auto targets = parts.replicas[model.edges[edge].to];
  const auto place_in = [](auto list, std::size_t processor) {
    return std::find_if(list.begin(), list.end(),
                        [&](const Replica* one) { return one->processor == processor; }) -
           list.begin();
  };
  hazards.assign(targets.size(), std::vector<double>(sources.size(), INFINITY));
  const auto transfers = parts.transfers[edge];
  for (const Transfer* transfer : transfers) {
    double hazard = 0;
    for (std::size_t h = 0; h < transfer->hops.size(); ++h) {
      const Hop& hop = transfer->hops[h];
      hazard += model.links[hop.link].failure_rate.value().value() * parts.duration(*transfer, hop);
      shared_ = shared_ || parts.repeats(*transfer, h);
    }
    double& pair = hazards[place_in(targets, transfer->target)][place_in(sources, transfer->source)];
    all_to_all_ = all_to_all_ && std::isinf(pair) && !shared_;
    pair = std::isinf(pair) ? hazard : static_cast<double>(parallel_hazard({pair, hazard}));
  }
  sources_.resize(shared_ ? sources.size() : 0);
  for (std::size_t t = 0; t < targets.size(); ++t) {
    for (std::size_t s = 0; s < sources.size(); ++s) {
      const bool local = is_local_copy(*sources[s], *targets[t], transfers);
      if (local) hazards[t][s] = 0;
      if (local && shared_) sources_[s].local_target = 1U << t % 32;
      all_to_all_ = all_to_all_ && !std::isinf(hazards[t][s]);
    }
  }
  for (std::size_t i = 0; shared_ && i < transfers.size(); ++i) {
    const Transfer& transfer = *transfers[i];
    Source& source = sources_[place_in(sources, transfer.source)];
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
      const Hop& hop = transfer.hops[h];
      auto& [hazard, users] = source.transmissions[parts.transmissions.value().of(transfer, h)];
      hazard = model.links[hop.link].failure_rate.value().value() * parts.duration(transfer, hop);
      users.push_back(source.targets.size());
    }
    source.targets.push_back(1U << place_in(targets, transfer.target) % 32);
  }
}

bool Copies::tractable() const {
  return std::all_of(sources_.begin(), sources_.end(),
                     [](const Source& one) { return one.targets.size() <= 16; });
}

std::vector<double> Copies::reach(const Source& source) const {
  std::map<unsigned, double> by_lost_transfers{{0, 1}};
  for (const auto& [number, transmission] : source.transmissions) {
    meter_->add(30 * by_lost_transfers.size());
    unsigned users = 0;
    for (const std::size_t transfer : transmission.second) users |= 1U << transfer;
    std::map<unsigned, double> next;
    for (const auto& [lost, chance] : by_lost_transfers) {
      next[lost] += chance * std::exp(-transmission.first);
      next[lost | users] -= chance * std::expm1(-transmission.first);
    }
    by_lost_transfers = std::move(next);
  }
  std::vector<double> chances(std::size_t{1} << hazards.size());
  for (const auto& [lost, chance] : by_lost_transfers) {
    unsigned reached = source.local_target;
    for (std::size_t i = 0; i < source.targets.size(); ++i)
      reached |= (lost >> i & 1U) != 0 ? 0 : source.targets[i];
    chances[reached] += chance;
  }
  return chances;
}

const std::vector<double>& Copies::missing(unsigned lost) {
  std::vector<double>& chances = missing_[lost];
  if (!chances.empty()) return chances;
  chances.resize(std::size_t{1} << hazards.size());
  chances[0] = 1;
  for (std::size_t s = 0; s < sources_.size(); ++s) {
    if ((lost >> s & 1U) == 0) chances = unite(chances, reach(sources_[s]), *meter_);
  }
  // The complement of a set has the mirrored index.
  std::reverse(chances.begin(), chances.end());
  return chances;
}

std::vector<double> unite(const std::vector<double>& a, const std::vector<double>& b,
                          const WorkMeter& meter) {
  std::vector<double> both(a.size());
  for (std::size_t j = 0; j < b.size(); ++j) {
    meter.add(b[j] > 0 ? a.size() : 1);
    for (std::size_t i = 0; b[j] > 0 && i < a.size(); ++i) both[i | j] += a[i] * b[j];
  }
  return both;
}

}  // namespace ninefold::analyses::schedule
