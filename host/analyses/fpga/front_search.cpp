#include "host/analyses/fpga/front_search.hpp"

#include <algorithm>

#include "kernels/parallel.hpp"
#include "kernels/random.hpp"

namespace ninefold::analyses::fpga {
namespace {

/// Each design on the front is as large as the model, so a large model gets fewer.
std::size_t most_designs(const Space& space) {
  return std::max<std::size_t>(2'000'000 / space.order.size(), 8);
}

void vary(const Space& space, const Archive& archive, kernels::Random random,
          std::span<std::uint8_t> counts) {
  const std::vector<Archive::Entry>& front = archive.entries();
  const auto size = static_cast<int>(counts.size());
  const int parent = random.below(static_cast<int>(front.size()));
  std::copy(front[parent].counts.begin(), front[parent].counts.end(), counts.begin());
  const auto nudge = [&](int task, int by) {
    // A few more tries find a task that can move that way.
    for (int left = 8; left > 0 && (counts[task] + by < 1 || counts[task] + by > space.most[task]); --left)
      task = random.below(size);
    counts[task] = static_cast<std::uint8_t>(std::clamp<int>(counts[task] + by, 1, space.most[task]));
  };
  const int kind = random.few(8);
  if (kind < 3) {
    // Stretches of the order hardly affect each other, so one from a design nearby often fits in.
    const int reach = 1 << random.few(9);
    const Counts& other = front[std::clamp<int>(parent - reach + random.few(2 * reach + 1), 0,
                                                static_cast<int>(front.size()) - 1)]
                              .counts;
    const int first = random.below(size);
    std::copy_n(other.begin() + first, 1 + random.below(size - first), counts.begin() + first);
    if (kind > 0) return;
  }
  const int task = random.below(size);
  const int by = random.few(2) == 0 ? 1 : -1;
  nudge(task, by);
  for (int more = kind < 4 ? 0 : 1 + random.few(2); more > 0; --more) {
    const int other = kind < 6 ? std::clamp(task - 4 + random.few(9), 0, size - 1) : random.below(size);
    nudge(other, random.few(4) == 0 ? by : -by);
  }
}

}  // namespace

void seed_front(const kernels::Context& context, const Space& space, Archive& archive) {
  std::vector<std::pair<double, int>> steps;
  for (int task = 0; task < space.problem.size; ++task) {
    for (int count = 1; count < space.most[task]; ++count) {
      const double saved = space.least_failure(task, count) - space.least_failure(task, count + 1);
      steps.emplace_back(-saved / std::max(space.problem.tasks[task].config_delay, 1e-100), task);
    }
  }
  const WorkMeter meter = context.meter();
  std::sort(steps.begin(), steps.end(), meter.counting(std::less<>()));
  const std::size_t stride = steps.size() / most_designs(space) + 1;
  Counts counts(space.order.size(), 1);
  Counts designs = counts;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    ++counts[steps[i].second];
    if ((steps.size() - 1 - i) % stride == 0) designs.insert(designs.end(), counts.begin(), counts.end());
  }
  archive.offer_all(context, space, designs);
}

void improve_front(const kernels::Context& context, const Space& space, Archive& archive, double designs,
                   std::uint64_t seed, std::uint32_t stream) {
  const auto size = std::ssize(space.order);
  const std::int64_t batch = std::clamp<std::int64_t>(
      static_cast<std::int64_t>(std::min(designs / 32, 4096.0)), 16, 4'000'000 / size + 16);
  Counts variations(batch * size);
  for (std::int64_t done = 0; static_cast<double>(done) < designs && !context.should_stop(); done += batch) {
    kernels::parallel_ranges(context, batch, 512, [&](std::int64_t first, std::int64_t last) {
      for (std::int64_t i = first; i < last; ++i)
        vary(space, archive, {seed, stream, static_cast<std::uint64_t>(done + i)},
             std::span(variations).subspan(i * size, size));
    });
    archive.offer_all(context, space, variations);
    archive.thin(most_designs(space));
    context.on_work(static_cast<double>(batch));
  }
}

}  // namespace ninefold::analyses::fpga
