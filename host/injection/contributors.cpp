#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "host/injection/estimator.hpp"
#include "kernels/common/sample/rare_sampler.hpp"

namespace ninefold::injection {

std::vector<Contributor> main_contributors(const Subject& subject, std::uint64_t seed,
                                           const WorkMeter& meter) {
  if (subject.scenarios.empty()) return {};
  const kernels::FaultTreeView tree = subject.tree.view(kernels::InPlace{});
  const kernels::Mixture mixture = subject.mixture(meter);
  const kernels::MixtureView view = mixture.view(kernels::InPlace{});
  kernels::OnHost<kernels::RareSampler> sampler(tree, view);
  using Component = std::pair<ComponentKind, std::size_t>;
  std::map<Component, double> shares;
  double total = 0;
  std::vector<int> last_seen(tree.nodes(), -1);
  int failure = 0;
  const int samples = static_cast<int>(std::clamp(2e7 / (1e3 + tree.nodes()), 200.0, 4000.0));
  const auto trace = [&](double weight) {
    // By component: the chance that none of the faults behind this failure was its own.
    std::map<Component, double> blameless;
    const auto blame = [&](Component component, double chance) {
      blameless.try_emplace(component, 1).first->second *= 1 - chance;
    };
    for (std::vector<int> open{tree.nodes() - 1}; !open.empty();) {
      const int node = open.back();
      open.pop_back();
      meter.add(4);
      if (std::exchange(last_seen[node], failure) == failure || !sampler->has_failed(node)) continue;
      if (node >= tree.units) {
        open.insert(open.end(), tree.inputs + tree.inputs_begin[node - tree.units],
                    tree.inputs + tree.inputs_begin[node - tree.units + 1]);
        continue;
      }
      std::map<Component, double> hazards;
      double sum = 0;
      meter.add(30 * subject.parts[node].size());
      for (const Part& part : subject.parts[node]) {
        sum += part.hazard;
        if (part.kind != ComponentKind::task) hazards[{part.kind, part.index}] += part.hazard;
      }
      blame({ComponentKind::task, subject.parts[node].front().task}, 1);
      for (const auto& [component, hazard] : hazards) blame(component, hazard / sum);
    }
    for (const auto& [component, chance] : blameless) shares[component] += weight * (1 - chance);
    total += weight;
    ++failure;
  };
  const kernels::Batches batches{.seed = seed, .stream = ~0U, .size = samples, .limit = samples};
  sampler->run(batches, 0, trace, meter);

  std::vector<Contributor> all;
  for (const auto& [component, share] : shares) {
    // The shares are estimates, and more digits would be noise.
    if (const double rounded = std::round(1000 * share / total) / 1000; rounded > 0)
      all.push_back({component.first, component.second, rounded});
  }
  std::stable_sort(all.begin(), all.end(), [](const Contributor& a, const Contributor& b) {
    return a.kind != b.kind ? a.kind < b.kind : a.share > b.share;
  });
  std::array<int, 3> kept{};
  std::vector<Contributor> largest;
  for (const Contributor& each : all) {
    if (++kept.at(static_cast<std::size_t>(each.kind)) <= 5) largest.push_back(each);
  }
  return largest;
}

}  // namespace ninefold::injection
