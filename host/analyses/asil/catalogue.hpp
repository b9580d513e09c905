#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "host/analyses/asil/separation.hpp"
#include "host/model/graph.hpp"
#include "kernels/rank_schemes.hpp"

namespace ninefold::analyses::asil {

/// The kernel knows the levels A to D and their schemes. QM, and the scheme X+QM, come after those.
inline constexpr int qm_level = kernels::scheme_levels;
inline constexpr int qm_slot = kernels::scheme_slots;

struct Scheme {
  kernels::Scheme parts;
  bool with_qm = false;

  [[nodiscard]] int size() const { return parts.size() + (with_qm ? 1 : 0); }
  [[nodiscard]] int level(int replica) const {
    return replica < parts.size() ? parts.level(replica) : qm_level;
  }
};

/// One way to build a task: a scheme on given ECUs.
struct Build {
  int slot = 0;
  std::array<std::uint8_t, 4> ecu{};
  /// In the catalogue's units, in which sums are exact.
  std::int64_t cost = 0;
  double hazard = 0;
  /// The cost as the model gives it.
  double price = 0;
};

/// A build for each task.
using Allocation = std::vector<Build>;
/// By task, the builds to choose from.
using Candidates = std::vector<std::vector<Build>>;

/// Whether two prices differ by more than rounding.
inline bool clearly_differ(double a, double b) {
  return std::min(a, b) < std::max(a, b) * kernels::clearly_lower;
}

/// The units in 1 of money for costs off any decimal grid: 2^60 of them make about `total`.
double binary_scale(double total);

/// A model's levels and schemes in flat form.
class Catalogue {
 public:
  /// Throws InputError if an input is missing, or a task has no scheme at all.
  Catalogue(const kernels::Context& context, const Model& model);

  /// Each possible scheme on its best ECUs, and on those of RCS. The latter may leave a task with none.
  [[nodiscard]] const Candidates& exact() const { return exact_; }
  [[nodiscard]] const Candidates& greedy() const { return greedy_; }

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] Scheme scheme(int task, int slot) const {
    if (slot == qm_slot) return {{batch_.level[task], 1, 0}, true};
    return {kernels::scheme_of(batch_.level[task], slot)};
  }
  /// Whether its replicas are on different ECUs, which share no common cause.
  [[nodiscard]] bool keeps_apart(int task, const Build& build) const {
    return separation_.keeps_apart(build.ecu, scheme(task, build.slot).size());
  }
  [[nodiscard]] Asil asil(int task, int level) const;
  /// Infinite where it cannot run.
  [[nodiscard]] double wcet(int task, int level, int ecu) const {
    return level == qm_level ? qm_wcet_[task][ecu] : wcet_[batch_.cell(task, level, ecu)];
  }
  [[nodiscard]] double replica_hazard(int task, int level, int ecu) const {
    return level == qm_level ? qm_hazard_[task][ecu] : batch_.hazard[batch_.cell(task, level, ecu)];
  }
  /// Of a build whose slot and ECUs are set.
  [[nodiscard]] double hazard(int task, const Build& build) const;
  [[nodiscard]] double money(std::int64_t cost) const { return static_cast<double>(cost) / cost_scale_; }
  /// The same, unless the units are too coarse to give 12 digits of its `price`.
  [[nodiscard]] double money(std::int64_t cost, double price) const {
    return clearly_differ(money(cost), price) ? price : money(cost);
  }
  /// The units in 1 of money, and whether they hold every cost exactly.
  [[nodiscard]] double cost_scale() const { return cost_scale_; }
  [[nodiscard]] bool costs_are_exact() const { return costs_are_exact_; }
  [[nodiscard]] const kernels::SchemeBatch& batch() const { return batch_; }

 private:
  void read_level(int task, int level, int ecu, double& time, double& hazard) const;
  void choose_cost_scale();
  /// `ranked` is what the kernel finds, which knows neither QM nor common causes.
  void add_builds(int task, int slot, kernels::RankedScheme ranked, const WorkMeter& meter);
  [[nodiscard]] Build build(int task, int slot, const kernels::Placement& placement) const;

  const Model& model_;
  kernels::SchemeBatch batch_;
  std::vector<double> wcet_;
  /// By task and ECU; empty for a task that has no scheme X+QM.
  std::vector<std::vector<double>> qm_wcet_;
  std::vector<std::vector<double>> qm_hazard_;
  Separation separation_;
  double cost_scale_ = 1;
  bool costs_are_exact_ = true;
  Candidates exact_;
  Candidates greedy_;
};

std::int64_t total_cost(const Allocation& allocation);
double total_price(const Allocation& allocation);
double total_hazard(const Allocation& allocation);

}  // namespace ninefold::analyses::asil
