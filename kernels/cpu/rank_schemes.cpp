#include "kernels/rank_schemes.hpp"

#include <algorithm>

#include "kernels/common/rank_schemes/scheme_placement.hpp"
#include "kernels/cpu/vector_dispatch.hpp"
#include "kernels/parallel.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/rank_schemes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ninefold::kernels::cpu::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr int group = SchemeBatch::group;
using Lists = std::array<Shortlist, group>;

/// One level's shortlists for a group of tasks, a lane each, by insertion without a branch. Only
/// the first `length` places are filled, since higher levels have fewer replicas.
template <int length>
void shortlist(const double* hazards, int ecus, Lists& lists) {
  const hn::CappedTag<double, group> d;
  for (int first = 0; first < group; first += static_cast<int>(hn::Lanes(d))) {
    // The braces bypass the array's constructor, into which GCC cannot inline that of a NEON vector.
    std::array<decltype(hn::Zero(d)), length> best{};
    std::array<decltype(hn::Zero(d)), length> where{};
    best.fill(hn::Set(d, infinity));
    where.fill(hn::Zero(d));
    for (int ecu = 0; ecu < ecus; ++ecu) {
      const auto hazard = hn::LoadU(d, hazards + ecu * group + first);
      const auto index = hn::Set(d, ecu);
      for (int i = length - 1; i >= 0; --i) {
        const auto enters = hn::Lt(hazard, best[i]);
        best[i] = hn::IfThenElse(enters, hazard, best[i]);
        where[i] = hn::IfThenElse(enters, index, where[i]);
        if (i == 0) break;
        const auto goes_higher = hn::Lt(hazard, best[i - 1]);
        best[i] = hn::IfThenElse(goes_higher, best[i - 1], best[i]);
        where[i] = hn::IfThenElse(goes_higher, where[i - 1], where[i]);
      }
    }
    for (int i = 0; i < length; ++i) {
      std::array<double, group> values;
      std::array<double, group> indices;
      hn::StoreU(best[i], d, values.data());
      hn::StoreU(where[i], d, indices.data());
      for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane) {
        lists[first + lane].hazard[i] = values[lane];
        lists[first + lane].ecu[i] = static_cast<int>(indices[lane]);
      }
    }
  }
}

}  // namespace

void rank_groups(const SchemeBatch& batch, std::int64_t first_task, std::int64_t last_task,
                 RankedScheme* ranked) {
  std::array<Lists, scheme_levels> lists{};
  for (std::int64_t first = first_task; first < last_task; first += group) {
    const auto level = [&](int index) { return batch.hazard.data() + batch.cell(first, index, 0); };
    shortlist<4>(level(0), batch.ecus, lists[0]);
    shortlist<3>(level(1), batch.ecus, lists[1]);
    shortlist<2>(level(2), batch.ecus, lists[2]);
    shortlist<1>(level(3), batch.ecus, lists[3]);
    for (std::int64_t task = first; task < std::min(first + group, last_task); ++task) {
      for (int slot = 0; slot < scheme_slots; ++slot) {
        const Scheme scheme = scheme_of(batch.level[task], slot);
        ranked[task * scheme_slots + slot] =
            place_scheme(scheme, lists[scheme.high][task - first], lists[0][task - first]);
      }
    }
  }
}

}  // namespace ninefold::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ninefold::kernels::cpu {

std::vector<RankedScheme> rank_schemes(const Context& context, const SchemeBatch& batch) {
  auto* rank = NINEFOLD_VECTOR_VARIANT(context, rank_groups);
  std::vector<RankedScheme> ranked(batch.tasks * scheme_slots);
  parallel_ranges(context, batch.tasks, 32 * SchemeBatch::group, [&](std::int64_t first, std::int64_t last) {
    context.spend((last - first) * (50 + batch.ecus));
    rank(batch, first, last, ranked.data());
  });
  return ranked;
}

}  // namespace ninefold::kernels::cpu
#endif
