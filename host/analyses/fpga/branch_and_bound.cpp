// The counts are fixed one task at a time, for all open prefixes together. A prefix is dropped by
// two arguments, which docs/fpga.md sets out:
//   bound      the makespan never falls as a count rises, and no task fails less than `least_failure`
//   dominance  two prefixes that leave the device in the same state, but for a shift in time, have
//              the same futures, so the later and less reliable one is of no use
#include "host/analyses/fpga/branch_and_bound.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "kernels/common/evaluate_designs/fpga_timeline.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::fpga {
namespace {

using kernels::FpgaTimeline;

/// The state that a prefix leaves. Two that differ share a 128-bit fingerprint with a chance far
/// below that of a fault in the machine.
struct Prefix {
  std::array<std::uint64_t, 2> fingerprint;
  double origin;
  double failure;
  std::uint32_t index;
};

/// Open prefixes of one length. After the prefix, each count is the least that could be of use.
struct Level {
  Counts counts;
  std::vector<Prefix> prefixes;
  /// Whole designs that beat the archive, met on the way.
  Counts finds;
  double work = 0;
};

std::uint64_t scramble(std::uint64_t x, std::uint64_t odd) {
  x = (x ^ x >> 31U) * odd;
  x = (x ^ x >> 29U) * 0xD6E8FEB86659FD93U;
  return x ^ x >> 32U;
}

class Expander {
 public:
  Expander(const Space& space, const Archive& archive, const std::vector<double>& floors, int depth,
           const WorkMeter& meter)
      : space_(space),
        meter_(meter),
        problem_(space.problem),
        archive_(archive),
        floors_(floors),
        depth_(depth),
        ends_(problem_.size),
        residents_(3 * space.order.size()) {}

  /// Lays out the prefix once for all counts of the next task.
  void expand(CountsView counts, double failure, Level& next) {
    FpgaTimeline shared{ends_.data(), residents_.data()};
    for (int task = 0; task < depth_; ++task) shared.place(problem_, task, counts[task]);
    next.work += depth_;
    for (int count = counts[depth_]; count <= space_.most[depth_]; ++count) {
      FpgaTimeline timeline = fork(shared, 1);
      const double own = advance(timeline, depth_, count, failure);
      child_.assign(counts.begin(), counts.end());
      child_[depth_] = static_cast<std::uint8_t>(count);
      if (!tighten(timeline, own, counts, next) || depth_ + 1 == problem_.size) continue;
      next.prefixes.push_back(describe(timeline, own));
      next.counts.insert(next.counts.end(), child_.begin(), child_.end());
    }
  }

 private:
  double advance(FpgaTimeline& timeline, int task, int count, double failure) const {
    const kernels::TaskTimes times = timeline.place(problem_, task, count);
    const bool waits = times.start > times.config_end;
    return kernels::either_fails(failure, waits ? kernels::task_fails(problem_.tasks[task], times, count)
                                                : space_.least_failure(task, count));
  }

  FpgaTimeline fork(FpgaTimeline timeline, std::size_t generation) {
    kernels::ResidentTask* own = residents_.data() + generation * space_.order.size();
    std::copy_n(timeline.residents, timeline.tenant_count, own);
    timeline.residents = own;
    return timeline;
  }

  /// The least counts give the least makespan; the archive says what failure probability a design
  /// that long must beat; that raises the least counts. False if nothing is left that could.
  bool tighten(const FpgaTimeline& prefix, double failure, CountsView parent, Level& next) {
    const double floor = kernels::either_fails(failure, floors_[depth_ + 1]);
    for (bool raised = true; raised;) {
      FpgaTimeline timeline = fork(prefix, 2);
      double whole = failure;
      for (int task = depth_ + 1; task < problem_.size; ++task) {
        timeline.place(problem_, task, child_[task]);
        whole = kernels::either_fails(whole, space_.least_failure(task, child_[task]));
      }
      next.work += problem_.size - depth_;
      meter_.add(4 * space_.order.size() + problem_.predecessors.size());
      const double to_beat = archive_.failure_to_beat(timeline.makespan);
      if (floor >= to_beat) return false;
      if (whole < to_beat) {
        // The parent has offered its own counts.
        if (depth_ == 0 || !std::equal(child_.begin(), child_.end(), parent.begin()))
          next.finds.insert(next.finds.end(), child_.begin(), child_.end());
        break;
      }
      raised = false;
      for (int task = depth_ + 1; task < problem_.size; ++task) {
        const double least = space_.least_failure(task, space_.most[task]);
        while (floor + (space_.least_failure(task, child_[task]) - least) * (1 - floor) >= to_beat) {
          ++child_[task];
          raised = true;
        }
      }
    }
    return true;
  }

  [[nodiscard]] Prefix describe(const FpgaTimeline& timeline, double failure) const {
    const double origin =
        std::max(timeline.port_free, problem_.prefetch ? 0 : timeline.inputs_ready(problem_, depth_ + 1));
    Prefix prefix{{1, 2}, origin, failure, 0};
    for (int task = 0; task <= depth_; ++task) {
      if (ends_[task] <= origin) continue;
      for (const std::uint64_t word : {std::bit_cast<std::uint64_t>(ends_[task] - origin),
                                       static_cast<std::uint64_t>(task) * 16 + child_[task]}) {
        prefix.fingerprint = {scramble(prefix.fingerprint[0] + word, 0x9E3779B97F4A7C15U),
                              scramble(prefix.fingerprint[1] ^ word, 0xC2B2AE3D27D4EB4FU)};
      }
    }
    return prefix;
  }

  const Space& space_;
  WorkMeter meter_;
  const kernels::FpgaProblem& problem_;
  const Archive& archive_;
  const std::vector<double>& floors_;
  int depth_;
  std::vector<double> ends_;
  std::vector<kernels::ResidentTask> residents_;
  Counts child_;
};

Level undominated(Level level, std::size_t size, const WorkMeter& meter) {
  for (std::uint32_t i = 0; i < level.prefixes.size(); ++i) level.prefixes[i].index = i;
  const auto key = [](const Prefix& p) { return std::tie(p.fingerprint[1], p.origin, p.failure, p.index); };
  std::sort(level.prefixes.begin(), level.prefixes.end(), [&](const Prefix& a, const Prefix& b) {
    meter.add(2);
    return a.fingerprint[0] != b.fingerprint[0] ? a.fingerprint[0] < b.fingerprint[0] : key(a) < key(b);
  });
  Level kept;
  const Prefix* last = nullptr;
  for (const Prefix& prefix : level.prefixes) {
    if (last != nullptr && last->fingerprint == prefix.fingerprint && last->failure <= prefix.failure)
      continue;
    last = &prefix;
    meter.add(20 + size / 16);
    kept.prefixes.push_back(prefix);
    kept.counts.insert(kept.counts.end(), &level.counts[prefix.index * size],
                       &level.counts[prefix.index * size] + size);
  }
  return kept;
}

}  // namespace

bool complete_front(const kernels::Context& context, const Space& space, Archive& archive, double work) {
  const auto size = std::ssize(space.order);
  // By task: the least that it and all after it add.
  std::vector<double> floors(size + 1);
  for (auto task = static_cast<int>(size) - 1; task >= 0; --task) {
    floors[task] = kernels::either_fails(floors[task + 1], space.least_failure(task, space.most[task]));
  }
  constexpr std::int64_t chunk = 64;
  constexpr std::int64_t chunks_a_wave = 256;
  constexpr std::size_t most_bytes = std::size_t{300} << 20;
  Level open{Counts(size, 1), {Prefix{}}, {}};
  for (int depth = 0; depth < size && !open.prefixes.empty(); ++depth) {
    const std::int64_t count = std::ssize(open.prefixes);
    // Giving up early leaves the time to the search: even if the level grew no more, the rest would cost
    // this.
    if (static_cast<double>(count * (size - depth)) * static_cast<double>(2 * size) > work) return false;
    Level next;
    for (std::int64_t wave = 0; wave < count; wave += chunk * chunks_a_wave) {
      const std::int64_t in_wave = std::min(count - wave, chunk * chunks_a_wave);
      std::vector<Level> parts((in_wave + chunk - 1) / chunk);
      kernels::parallel_ranges(context, in_wave, chunk, [&](std::int64_t first, std::int64_t last) {
        Expander expander(space, archive, floors, depth, context.meter());
        for (std::int64_t i = first; i < last; ++i)
          expander.expand(std::span(open.counts).subspan((wave + i) * size, size),
                          open.prefixes[wave + i].failure, parts[first / chunk]);
      });
      Counts finds;
      for (const Level& part : parts) {
        next.counts.insert(next.counts.end(), part.counts.begin(), part.counts.end());
        next.prefixes.insert(next.prefixes.end(), part.prefixes.begin(), part.prefixes.end());
        finds.insert(finds.end(), part.finds.begin(), part.finds.end());
        work -= part.work;
      }
      archive.offer_all(context, space, finds);
      if (work < 0 || next.counts.size() + next.prefixes.size() * sizeof(Prefix) > most_bytes ||
          context.should_stop())
        return false;
    }
    open = undominated(std::move(next), size, context.meter());
  }
  return true;
}

}  // namespace ninefold::analyses::fpga
