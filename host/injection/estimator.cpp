#include "host/injection/estimator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <utility>

#include "host/core/statistics.hpp"

namespace ninefold::injection {
namespace {

constexpr double z95 = 1.959963984540054;
/// Without a sample count, sampling ends after about this many visits to a node.
constexpr double most_work = 4e12;

/// What a kernel gives for a stream of batches. For a GPU it computes ahead, since one round seldom fills it.
template <class Result>
class Results {
 public:
  /// The kernel gives `each` for a batch, and is `wide` from so many batches.
  Results(std::function<std::vector<Result>(const kernels::Context&, const kernels::Batches&)> kernel,
          std::size_t wide, std::size_t each = 1)
      : kernel_(std::move(kernel)), wide_(wide), each_(each) {}

  /// Batches are asked for in order. `useful` is how many may be worth computing now.
  std::span<const Result> of(const kernels::Context& context, const kernels::Batches& batches,
                             std::int64_t useful) {
    known_.erase(known_.begin(), known_.begin() + std::exchange(given_, 0));
    const auto known = static_cast<std::int64_t>(known_.size() / each_);
    if (known < batches.count) {
      constexpr std::size_t most_results = std::size_t{1} << 24U;
      const std::size_t ahead = std::min({static_cast<std::size_t>(useful - known),
                                          4 * wide_ / context.jobs_together, most_results / each_});
      const bool on_gpu = kernels::is_for_gpu(context, {ahead, wide_}) && context.gpus != nullptr &&
                          context.gpus->count() > 0;
      kernels::Batches more = batches;
      more.first += known;
      more.count = std::max(batches.count - known, on_gpu ? static_cast<std::int64_t>(ahead) : 0);
      const std::vector<Result> found = kernel_(context, more);
      known_.insert(known_.end(), found.begin(), found.end());
    }
    given_ = static_cast<std::ptrdiff_t>(batches.count * each_);
    return std::span(known_).first(given_);
  }

 private:
  std::function<std::vector<Result>(const kernels::Context&, const kernels::Batches&)> kernel_;
  std::size_t wide_;
  std::size_t each_;
  std::vector<Result> known_;
  std::ptrdiff_t given_ = 0;
};

/// Calls `sum_up(results, batches, samples)` in growing rounds, until it gives true. Their sizes do not
/// depend on the machine, so neither does the point at which sampling stops; and memory does not grow with
/// them.
template <class Result, class SumUp>
void in_rounds(const Run& run, const StopRule& stop, kernels::Batches batches, double work_each,
               Results<Result> results, const SumUp& sum_up) {
  batches.limit = stop.samples.value_or(static_cast<std::int64_t>(most_work / work_each) + 1);
  const std::int64_t total = (batches.limit - 1) / batches.size + 1;
  const auto longest =
      std::clamp<std::int64_t>(static_cast<std::int64_t>(2e10 / (work_each * batches.size)), 2, 8192);
  const kernels::Context later_rounds = run.dispensable(0);
  for (; batches.first < total; batches.first += batches.count) {
    const std::int64_t wanted = stop.relative_error ? std::max<std::int64_t>(batches.first / 2, 4)
                                                    : std::max<std::int64_t>(batches.first, 64);
    batches.count = std::min({wanted, longest, total - batches.first});
    const std::int64_t samples = std::min(batches.limit, (batches.first + batches.count) * batches.size);
    bool done = true;
    if (batches.first == 0) {
      done = sum_up(results.of(run.context(), batches, batches.count), batches, samples);
    } else {
      const std::int64_t useful = std::min({total - batches.first, 64 * longest,
                                            stop.relative_error ? std::max(batches.first, wanted) : total});
      finishes([&] { done = sum_up(results.of(later_rounds, batches, useful), batches, samples); });
    }
    if (done) return;
    run.context().on_work(static_cast<double>(batches.count) / static_cast<double>(total));
    if (batches.first + batches.count < total && run.context().should_stop()) return;
  }
}

Estimate proportion(double share, double effective_samples) {
  const Interval interval = proportion_interval(share * effective_samples, effective_samples);
  return {share, interval.low, interval.high};
}

Estimate weighted(const kernels::WeightSums& sums, std::int64_t samples, const kernels::Mixture& mixture) {
  const auto count = static_cast<double>(samples);
  // No weight is above 1 over nature's share.
  if (sums.weights == 0)
    return {0, 0,
            std::min(1.0, proportion_interval(static_cast<double>(sums.failures), count).high /
                              mixture.share_axis[0])};
  const Interval interval = weighted_interval(sums, samples);
  const auto probability = [&](double value) { return std::clamp(value * mixture.scale, 0.0, 1.0); };
  return {probability(sums.weights / count), probability(interval.low), probability(interval.high)};
}

/// Of one output, over independent runs of hyperperiods.
struct RunSums {
  double lost = 0;
  double lost_squares = 0;
  double lost_by_length = 0;
};

}  // namespace

Interval weighted_interval(const kernels::WeightSums& sums, std::int64_t samples) {
  const auto count = static_cast<double>(samples);
  const double mean = sums.weights / count;
  const double half_width =
      z95 * std::sqrt(std::max(sums.squares / count - mean * mean, 0.0) / std::max(count - 1, 1.0));
  if (std::min(sums.failures, samples - sums.failures) >= 30) return {mean - half_width, mean + half_width};
  // With few failures, or few survivals, the variance is itself unsure.
  const Interval hits = proportion_interval(static_cast<double>(sums.failures), count);
  const double typical = sums.weights / static_cast<double>(sums.failures);
  return {std::min(mean - half_width, typical * hits.low), std::max(mean + half_width, typical * hits.high)};
}

Estimate no_estimate() { return {NAN, 0, 1}; }

bool StopRule::reached_by(const Estimate& estimate) const {
  if (!relative_error) return false;
  if (estimate.high == 0) return true;
  return estimate.failures >= 30 &&
         estimate.high.value() - estimate.low.value() <= 2 * *relative_error * estimate.estimate.value();
}

Estimate estimate_plain(const Run& run, const Subject& subject, const StopRule& stop, std::uint32_t stream) {
  const kernels::FaultTree& tree = subject.tree;
  // A bit for each node and sample should stay within a few megabytes.
  const int size = static_cast<int>(
      std::bit_floor(std::clamp<unsigned>(40'000'000 / tree.nodes(), kernels::plain_block, 8192)));
  Estimate result;
  std::uint64_t failures = 0;
  in_rounds(
      run, stop, {.seed = stop.seed, .stream = stream, .size = size},
      1000 + tree.nodes() + 200 * tree.hazard_axis.back(),
      Results<std::int64_t>(
          [&](const auto& context, const auto& batches) {
            return kernels::sample_plain(context, tree, batches);
          },
          kernels::wide_runs),
      [&](std::span<const std::int64_t> counts, const kernels::Batches& /*batches*/, std::int64_t samples) {
        for (const std::int64_t count : counts) failures += count;
        result = proportion(static_cast<double>(failures) / static_cast<double>(samples),
                            static_cast<double>(samples));
        result.samples = samples;
        result.failures = failures;
        return stop.reached_by(result);
      });
  return result;
}

Estimate estimate_rare(const Run& run, const Subject& subject, const StopRule& stop, std::uint32_t stream) {
  const kernels::Mixture mixture = subject.mixture(run.meter());
  const int size = std::clamp((subject.tree.nodes() + mixture.scenarios) / 16, 256, 8192);
  Estimate result;
  kernels::WeightSums total;
  in_rounds(run, stop, {.seed = stop.seed, .stream = stream, .size = size},
            2e4 + 5e3 * subject.tree.hazard_axis.back(),
            Results<kernels::WeightSums>(
                [&](const auto& context, const auto& batches) {
                  return kernels::sample_rare(context, subject.tree, mixture, batches);
                },
                kernels::wide_threads),
            [&](std::span<const kernels::WeightSums> all, const kernels::Batches& /*batches*/,
                std::int64_t samples) {
              for (const kernels::WeightSums& sums : all) {
                total = {total.weights + sums.weights, total.squares + sums.squares,
                         total.failures + sums.failures};
              }
              result = weighted(total, samples, mixture);
              // With no scenario, each way to fail needs a unit that cannot, or is rarer than a double can
              // say.
              if (subject.scenarios.empty() && total.failures == 0) result.high = 0;
              result.samples = samples;
              result.failures = total.failures;
              result.method = SimulateMethod::rare;
              return stop.reached_by(result);
            });
  return result;
}

std::vector<Estimate> estimate_periods(const Run& run, const kernels::ModeTable& table,
                                       const std::vector<int>& output_jobs, const StopRule& stop) {
  const std::size_t outputs = output_jobs.size();
  if (outputs == 0) return {};
  // The spread between runs takes in any correlation within them, so there must be many.
  const int length =
      static_cast<int>(std::clamp<std::int64_t>(stop.samples.value_or(1 << 20) / 256, 1, 2048));
  std::vector<Estimate> results(outputs);
  std::vector<RunSums> sums(outputs);
  double length_squares = 0;
  int window = 1;
  for (const kernels::FirmWindow& firm : table.firms) window = std::max(window, firm.window);
  const double work =
      1000 + 500.0 * table.job_count * std::min(1.0, table.hazard_axis.back() * (1 + table.history_size));
  in_rounds(run, stop, {.seed = stop.seed, .size = length}, work + 100.0 * static_cast<double>(outputs),
            Results<std::int64_t>(
                [&](const auto& context, const auto& batches) {
                  return kernels::sample_periods(context, table, batches);
                },
                kernels::wide_threads, outputs),
            [&](std::span<const std::int64_t> lost, const kernels::Batches& batches, std::int64_t samples) {
              for (std::int64_t i = 0; i < batches.count; ++i) {
                const double periods = batches.samples_in(batches.first + i);
                length_squares += periods * periods;
                for (std::size_t output = 0; output < outputs; ++output) {
                  const auto own = static_cast<double>(lost[i * outputs + output]);
                  sums[output] = {sums[output].lost + own, sums[output].lost_squares + own * own,
                                  sums[output].lost_by_length + own * periods};
                }
              }
              const auto runs = static_cast<double>(batches.first + batches.count);
              for (std::size_t output = 0; output < outputs; ++output) {
                const RunSums& own = sums[output];
                const double jobs = static_cast<double>(samples) * output_jobs[output];
                const double rate = own.lost / static_cast<double>(samples);
                const double scatter =
                    (own.lost_squares - 2 * rate * own.lost_by_length + rate * rate * length_squares) * runs /
                    std::max(runs - 1, 1.0);
                // The independent samples that would scatter as much (Korn and Graubard). With no loss to go
                // by, a loss is taken to last as long as the longest window.
                const double share = own.lost / jobs;
                const double effective = scatter > 0
                                             ? std::min(jobs, share * (1 - share) * jobs * jobs / scatter)
                                             : std::max(runs, static_cast<double>(samples) / window);
                results[output] = proportion(share, effective);
                results[output].samples = samples;
                results[output].failures = static_cast<std::uint64_t>(own.lost);
              }
              return runs >= 64 && std::all_of(results.begin(), results.end(),
                                               [&](const Estimate& each) { return stop.reached_by(each); });
            });
  return results;
}

}  // namespace ninefold::injection
