#pragma once

#include <cstdint>

#include "kernels/fault_tree.hpp"

namespace ninefold::kernels {

/// A gate on 64 samples at once, one a bit. `word(node)` gives an input's.
template <class Word>
NINEFOLD_HD std::uint64_t gate_word(const FaultTreeView& tree, int gate, const Word& word) {
  const int first = tree.inputs_begin[gate];
  const int last = tree.inputs_begin[gate + 1];
  const int threshold = tree.threshold[gate];
  std::uint64_t any = 0;
  std::uint64_t all = ~std::uint64_t{0};
  for (int i = first; i < last; ++i) {
    any |= word(tree.inputs[i]);
    all &= word(tree.inputs[i]);
  }
  if (threshold == 1) return any;
  if (threshold == last - first) return all;
  std::uint64_t result = 0;
  for (; any != 0; any &= any - 1) {
    const std::uint64_t bit = any & ~(any - 1);
    int count = 0;
    for (int i = first; i < last; ++i) count += (word(tree.inputs[i]) & bit) != 0 ? 1 : 0;
    result |= count >= threshold ? bit : 0;
  }
  return result;
}

/// The set bits of a batch's `index`-th word that stand for one of its first `samples` samples.
NINEFOLD_HD inline int count_samples(std::uint64_t word, int index, int samples) {
  const int valid = samples - 64 * index;
  word &= valid >= 64 ? ~std::uint64_t{0} : valid > 0 ? (std::uint64_t{1} << valid) - 1 : 0;
  int count = 0;
  for (; word != 0; word &= word - 1) ++count;
  return count;
}

}  // namespace ninefold::kernels
