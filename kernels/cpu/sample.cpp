#include "kernels/sample.hpp"

#include <algorithm>
#include <utility>

#include "kernels/common/sample/bit_gate.hpp"
#include "kernels/common/sample/period_sampler.hpp"
#include "kernels/common/sample/rare_sampler.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::kernels::cpu {
namespace {

/// A bit for each node and sample of a batch. Only the rows that a fault reaches are ever touched.
class BitRows {
 public:
  BitRows(const FaultTreeView& tree, int samples)
      : tree_(tree), words_(samples / 64), bits_(tree.nodes() * words_), used_(tree.nodes()) {}

  std::int64_t run(const Batches& batches, std::int64_t batch, const WorkMeter& meter) {
    for (int unit = 0; unit < tree_.units; ++unit) {
      std::uint64_t* own = wipe(unit);
      bool struck = false;
      draw_plain_faults(batches, batch, tree_, unit, [&](unsigned sample) {
        own[sample / 64] |= std::uint64_t{1} << sample % 64;
        struck = true;
      });
      used_[unit] = struck ? 1 : 0;
      meter.add(10 + static_cast<std::size_t>(tree_.hazard[unit] * batches.size) + (struck ? words_ : 0));
    }
    for (int gate = 0; gate < tree_.gates; ++gate) {
      combine(gate);
      meter.add(2 + (used_[tree_.units + gate] != 0 ? words_ : 0));
    }
    std::int64_t failures = 0;
    for (int i = 0; i < static_cast<int>(words_); ++i)
      failures += count_samples(row(tree_.nodes() - 1)[i], i, batches.samples_in(batch));
    return failures;
  }

 private:
  std::uint64_t* row(int node) { return bits_.data() + node * words_; }

  std::uint64_t* wipe(int node) {
    if (std::exchange(used_[node], 0) != 0) std::fill_n(row(node), words_, 0);
    return row(node);
  }

  void combine(int gate) {
    const int* first = tree_.inputs + tree_.inputs_begin[gate];
    const int* last = tree_.inputs + tree_.inputs_begin[gate + 1];
    const int threshold = tree_.threshold[gate];
    std::uint64_t* own = wipe(tree_.units + gate);
    if (std::count_if(first, last, [&](int node) { return used_[node] != 0; }) < threshold) return;
    const std::size_t words = words_;
    if (threshold == 1 || threshold == last - first) {
      std::copy_n(row(*first), words, own);
      for (const int* input = first + 1; input != last; ++input) {
        const std::uint64_t* other = row(*input);
        for (std::size_t i = 0; i < words && used_[*input] != 0; i += plain_block / 64) {
          for (std::size_t j = i; j < i + plain_block / 64; ++j)
            own[j] = threshold == 1 ? own[j] | other[j] : own[j] & other[j];
        }
      }
    } else {
      for (std::size_t i = 0; i < words; ++i)
        own[i] = gate_word(tree_, gate, [&](int node) { return row(node)[i]; });
    }
    used_[tree_.units + gate] =
        std::any_of(own, own + words, [](std::uint64_t word) { return word != 0; }) ? 1 : 0;
  }

  const FaultTreeView& tree_;
  std::size_t words_;
  std::vector<std::uint64_t> bits_;
  /// By node: whether its row has a bit set.
  std::vector<int> used_;
};

/// Gives each thread a few ranges, so that scratch memory is set up rarely and the load still evens out.
void for_each_range(const Context& context, const Batches& batches,
                    const std::function<void(std::int64_t, std::int64_t)>& body) {
  parallel_ranges(context, batches.count, batches.count / (8 * worker_count(context)) + 1, body);
}

}  // namespace

// The time goes into drawing faults, whose number differs from unit to unit and from sample to sample.
// So these kernels spread over threads, and over bits, but not over vector lanes.

std::vector<std::int64_t> sample_plain(const Context& context, const FaultTree& tree,
                                       const Batches& batches) {
  std::vector<std::int64_t> failures(batches.count);
  const FaultTreeView view = tree.view(InPlace{});
  for_each_range(context, batches, [&](std::int64_t first, std::int64_t last) {
    const WorkMeter meter = context.meter();
    BitRows rows(view, batches.size);
    for (; first < last; ++first) failures[first] = rows.run(batches, batches.first + first, meter);
  });
  return failures;
}

std::vector<WeightSums> sample_rare(const Context& context, const FaultTree& tree, const Mixture& mixture,
                                    const Batches& batches) {
  std::vector<WeightSums> sums(batches.count);
  const FaultTreeView tree_view = tree.view(InPlace{});
  const MixtureView mixture_view = mixture.view(InPlace{});
  for_each_range(context, batches, [&](std::int64_t first, std::int64_t last) {
    const WorkMeter meter = context.meter();
    OnHost<RareSampler> sampler(tree_view, mixture_view);
    for (; first < last; ++first) {
      WeightSums own;
      sampler->run(
          batches, batches.first + first, [&](double weight) { own.add(weight); }, meter);
      sums[first] = own;
    }
  });
  return sums;
}

std::vector<std::int64_t> sample_periods(const Context& context, const ModeTable& table,
                                         const Batches& batches) {
  std::vector<std::int64_t> lost(batches.count * table.output_count);
  const ModeTableView view = table.view(InPlace{});
  for_each_range(context, batches, [&](std::int64_t first, std::int64_t last) {
    const WorkMeter meter = context.meter();
    OnHost<PeriodSampler> sampler(view);
    for (; first < last; ++first)
      sampler->run(batches, batches.first + first, lost.data() + first * table.output_count, meter);
  });
  return lost;
}

}  // namespace ninefold::kernels::cpu
