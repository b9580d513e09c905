#include "host/injection/missions.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/statistics.hpp"
#include "host/injection/fault_draw.hpp"
#include "host/model/place.hpp"
#include "host/model/unit_conversion.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::injection {
namespace {

using Bits = Replay::Bits;

class MissionSampler {
 public:
  static constexpr std::int64_t batch_size = 4096;

  MissionSampler(const Model& model, const Schedule& schedule, bool forced, const WorkMeter& meter)
      : replay_(model, schedule, meter),
        deaths_(replay_.parts(), forced ? std::optional(replay_.most_replicas()) : std::nullopt),
        upsets_(replay_.jobs(), forced ? std::optional(replay_.most_replicas()) : std::nullopt),
        lost_cycles_(replay_.lost_cycles()),
        missions_an_hour_(1 / convert_time(model.mission_time.value_or(replay_.cycle()).value(),
                                           model.time_unit.value(), TimeUnit::h)),
        cycles_an_hour_(1 / convert_time(replay_.cycle().value(), model.time_unit.value(), TimeUnit::h)) {
    if (deaths_.total_hazard() + upsets_.total_hazard() > 1e4)
      fail(place(model),
           "a mission or a cycle would have over 10,000 faults, which is too many to inject; check the units "
           "of the rates");
  }

  [[nodiscard]] double steps_a_sample() const {
    return 40 + static_cast<double>(replay_.jobs().size() + replay_.parts().size()) / 4 +
           20 * (deaths_.total_hazard() + upsets_.total_hazard());
  }
  /// Bounds the figure, if no more than this share of the samples fail.
  [[nodiscard]] double bound_at(double share) const {
    return std::min(1.0, share * deaths_.largest_weight() *
                             std::pow(upsets_.largest_weight(), lost_cycles_ + 1.0)) *
           (missions_an_hour_ + cycles_an_hour_);
  }

  [[nodiscard]] kernels::WeightSums run_batch(std::uint64_t seed, std::int64_t batch, std::int64_t samples,
                                              const WorkMeter& meter) const {
    kernels::Random random(seed, 0, batch);
    kernels::WeightSums sums;
    for (; samples > 0; samples -= 64) {
      for (const double value :
           run_word(random, static_cast<int>(std::min<std::int64_t>(samples, 64)), meter)) {
        if (value > 0) sums.add(value);
      }
    }
    return sums;
  }

 private:
  /// By sample: an unbiased estimate of the failures per hour.
  std::array<double, 64> run_word(kernels::Random& random, int samples, const WorkMeter& meter) const {
    std::array<double, 64> values{};
    std::array<double, 64> weights{};
    std::vector<Bits> dead_at_end(replay_.parts().size());
    std::vector<Bits> dead_by_then(dead_at_end.size());
    for (int i = 0; i < samples; ++i) {
      const double then = random.coarse_uniform();
      double undetected = 0;
      weights[i] = deaths_.draw(random, [&](std::size_t part) {
        dead_at_end[part] |= Bits{1} << i;
        if (random.coarse_uniform() < then) dead_by_then[part] |= Bits{1} << i;
        undetected += replay_.parts()[part].missed;
      });
      values[i] = weights[i] * undetected * missions_an_hour_;
    }
    replay_.spread(dead_at_end);
    replay_.spread(dead_by_then);
    std::vector<Bits> struck(replay_.jobs().size());
    std::vector<Bits> scratch;
    const Bits fatal = replay_.lost(dead_at_end, struck, scratch);
    for (int i = 0; i < samples; ++i)
      values[i] += (fatal >> i & 1U) != 0 ? weights[i] * missions_an_hour_ : 0;
    Bits losing = ~replay_.lost(dead_by_then, struck, scratch);
    for (std::int64_t cycle = 0; cycle <= lost_cycles_ && (cycle == 0 || losing != 0); ++cycle) {
      meter.add(static_cast<std::size_t>(64 * steps_a_sample()));
      std::fill(struck.begin(), struck.end(), 0);
      for (int i = 0; i < samples; ++i) {
        double undetected = 0;
        const double weight = upsets_.draw(random, [&](std::size_t job) {
          struck[job] |= Bits{1} << i;
          undetected += replay_.jobs()[job].missed;
        });
        if (cycle == 0) values[i] += weight * undetected * cycles_an_hour_;
        weights[i] *= weight;
      }
      losing &= replay_.lost(dead_by_then, struck, scratch);
    }
    for (int i = 0; i < samples; ++i) values[i] += (losing >> i & 1U) != 0 ? weights[i] * cycles_an_hour_ : 0;
    return values;
  }

  Replay replay_;
  FaultDraw deaths_;
  FaultDraw upsets_;
  int lost_cycles_;
  double missions_an_hour_;
  double cycles_an_hour_;
};

}  // namespace

Estimate estimate_per_hour(const Run& run, const Model& model, const Schedule& schedule, const StopRule& stop,
                           SimulateMethod method) {
  constexpr double most_steps = 2e10;
  constexpr std::int64_t size = MissionSampler::batch_size;
  const bool forced = method != SimulateMethod::plain;
  const MissionSampler sampler(model, schedule, forced, run.meter());
  const std::int64_t limit =
      stop.samples.value_or(static_cast<std::int64_t>(most_steps / sampler.steps_a_sample()) + 1);
  const std::int64_t batches = (limit - 1) / size + 1;
  const auto longest =
      std::clamp<std::int64_t>(static_cast<std::int64_t>(2e8 / (sampler.steps_a_sample() * size)), 2, 512);
  Estimate result{NAN, 0, sampler.bound_at(1)};
  kernels::WeightSums total;
  const auto add_round = [&](std::int64_t first, std::int64_t count) {
    std::vector<kernels::WeightSums> sums(count);
    kernels::parallel_for(run.context(), sums.size(), [&](std::size_t i) {
      const std::int64_t batch = first + static_cast<std::int64_t>(i);
      sums[i] = sampler.run_batch(stop.seed, batch, std::min(size, limit - batch * size), run.meter());
    });
    for (const kernels::WeightSums& own : sums)
      total = {total.weights + own.weights, total.squares + own.squares, total.failures + own.failures};
    const std::int64_t samples = std::min(limit, (first + count) * size);
    const Interval interval =
        total.failures > 0
            ? weighted_interval(total, samples)
            : Interval{0, sampler.bound_at(proportion_interval(0, static_cast<double>(samples)).high)};
    result = {total.weights / static_cast<double>(samples),
              std::max(interval.low, 0.0),
              interval.high,
              static_cast<std::uint64_t>(samples),
              static_cast<std::uint64_t>(total.failures),
              forced ? SimulateMethod::rare : SimulateMethod::plain};
    run.context().on_work(static_cast<double>(count) / static_cast<double>(batches));
  };
  finishes([&] {
    // The three parts differ in how often they are seen, so the first rounds must not settle on the
    // commonest.
    constexpr std::int64_t least_batches = 256;
    for (std::int64_t first = 0, count = 0;
         first < batches && !(first >= least_batches && stop.reached_by(result)); first += count) {
      if (first > 0 && run.context().should_stop()) return;
      count = std::min({std::max<std::int64_t>(first / 2, 2), longest, batches - first});
      add_round(first, count);
    }
  });
  return result;
}

}  // namespace ninefold::injection
