#include "host/faults/cut_sets.hpp"

#include <algorithm>

namespace ninefold::faults {

CutSetSearch::CutSetSearch(const kernels::Context& context, const Circuit& circuit)
    : context_(context), circuit_(circuit), candidates_(circuit.part_count()) {
  surviving_.add({});
}

bool CutSetSearch::survives(std::span<const int> set) const {
  const auto& begin = surviving_.begin;
  const auto found = std::partition_point(begin.begin(), begin.end() - 1, [&](int first) {
    const int* other = surviving_.members.data() + first;
    return std::lexicographical_compare(other, other + set.size(), set.begin(), set.end());
  });
  return found != begin.end() - 1 && std::equal(set.begin(), set.end(), surviving_.members.begin() + *found);
}

bool CutSetSearch::is_minimal(std::span<const int> set) const {
  std::vector<int> rest(set.begin() + 1, set.end());
  // Without its last part, it is the set that it was made from.
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (!survives(rest)) return false;
    rest[i] = set[i];
  }
  return true;
}

bool CutSetSearch::advance(double steps) {
  constexpr int batch_size = 1 << 18;
  const double steps_each = 30 + 10.0 * order_ + static_cast<double>(circuit_.tree.inputs.size()) / 512;
  if (finished() || candidates_ * steps_each > steps) return false;
  const WorkMeter meter = context_.meter();
  kernels::Scenarios found = sets_;
  kernels::Scenarios surviving;
  double candidates = 0;
  std::vector<int> larger;
  for (int next = 0; next < surviving_.size();) {
    kernels::Scenarios batch;
    for (; next < surviving_.size() && batch.size() < batch_size; ++next) {
      const std::span<const int> set = surviving_[next];
      larger.assign(set.begin(), set.end());
      for (larger.push_back(first_after(set)); larger.back() < circuit_.part_count(); ++larger.back())
        batch.add(larger);
    }
    const std::vector<std::uint8_t> fatal =
        kernels::evaluate_scenarios(context_, circuit_.tree, batch, kernels::Probes{}).fatal;
    for (int i = 0; i < batch.size(); ++i) {
      meter.add(30);
      if (fatal[i] == 0) {
        surviving.add(batch[i]);
        candidates += circuit_.part_count() - first_after(batch[i]);
      } else if (is_minimal(batch[i])) {
        found.add(batch[i]);
      }
    }
  }
  sets_ = std::move(found);
  surviving_ = std::move(surviving);
  candidates_ = candidates;
  ++order_;
  return true;
}

}  // namespace ninefold::faults
