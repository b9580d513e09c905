#include "kernels/evaluate_scenarios.hpp"

#include <array>

#include "kernels/cpu/scenario_range.hpp"
#include "kernels/cpu/vector_dispatch.hpp"
#include "kernels/parallel.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/evaluate_scenarios.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ninefold::kernels::cpu::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// A bit for each of 512 scenarios: one cache line.
struct VectorRow {
  static constexpr int words = 8;
  using Tag = hn::CappedTag<std::uint64_t, words>;
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

  alignas(64) std::array<std::uint64_t, words> bits{};

  std::uint64_t& word(int index) { return bits[index]; }
  [[nodiscard]] bool any() const {
    auto sum = vector(0);
    for (int i = lanes; i < words; i += lanes) sum = hn::Or(sum, vector(i));
    return !hn::AllTrue(Tag(), hn::Eq(sum, hn::Zero(Tag())));
  }
  [[nodiscard]] VectorRow without(const VectorRow& other) const {
    VectorRow row;
    for (int i = 0; i < words; i += lanes)
      hn::Store(hn::AndNot(other.vector(i), vector(i)), Tag(), &row.bits[i]);
    return row;
  }
  VectorRow operator|(const VectorRow& other) const {
    VectorRow row;
    for (int i = 0; i < words; i += lanes) hn::Store(hn::Or(vector(i), other.vector(i)), Tag(), &row.bits[i]);
    return row;
  }
  VectorRow operator&(const VectorRow& other) const {
    VectorRow row;
    for (int i = 0; i < words; i += lanes)
      hn::Store(hn::And(vector(i), other.vector(i)), Tag(), &row.bits[i]);
    return row;
  }

 private:
  [[nodiscard]] hn::Vec<Tag> vector(int first) const { return hn::Load(Tag(), &bits[first]); }
};

}  // namespace

/// The shared code is compiled for this instruction set by being inlined here.
[[gnu::flatten]] void evaluate_in_vectors(const ScenarioJob& job, std::int64_t first, std::int64_t last) {
  evaluate_range<VectorRow>(job, first, last);
}

}  // namespace ninefold::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ninefold::kernels::cpu {

ScenarioFigures evaluate_scenarios(const Context& context, const FaultTree& tree, const Scenarios& scenarios,
                                   const Probes& probes) {
  ScenarioFigures figures(scenarios.size(), probes.groups);
  const ScenarioJob job{context, tree, scenarios, probes, figures};
  // Wide rows would be mostly empty in a small batch, and too much memory for a huge tree.
  const bool wide = scenarios.size() > 128 && tree.nodes() <= 1'000'000;
  auto* evaluate = wide ? NINEFOLD_VECTOR_VARIANT(context, evaluate_in_vectors) : evaluate_range<WordRow>;
  const std::int64_t width = wide ? 512 : 64;
  const std::int64_t blocks =
      scenarios.size() <= width ? 1 : scenarios.size() / width / (4 * worker_count(context)) + 1;
  parallel_ranges(context, scenarios.size(), blocks * width,
                  [&](std::int64_t first, std::int64_t last) { evaluate(job, first, last); });
  return figures;
}

}  // namespace ninefold::kernels::cpu
#endif
