// Each CUDA kernel's first launch, on the batch that docs/cuda.md says fills a large GPU. No block is run.
#include <gtest/gtest.h>

#include "host/analyses/availability/injection.hpp"
#include "host/analyses/fpga/space.hpp"
#include "host/analyses/schedule/constructions.hpp"
#include "kernels/cuda/anneal.hpp"
#include "kernels/cuda/bsh.hpp"
#include "kernels/cuda/evaluate_designs.hpp"
#include "kernels/cuda/evaluate_scenarios.hpp"
#include "kernels/cuda/rank_schemes.hpp"
#include "kernels/cuda/sample.hpp"
#include "kernels/cuda/search.hpp"
#include "ninefold/generate.hpp"
#include "tests/kernels/anneal_case.hpp"
#include "tests/kernels/packed.hpp"
#include "tests/support/host_device.hpp"
#include "tests/support/vehicles.hpp"

namespace ninefold::testing {
namespace {

constexpr int warps_wanted = 3500;
constexpr int threads_wanted = 32 * warps_wanted;

struct Launched : std::exception {};

/// Has the sizes of a GPU with 16 GiB, and ends a kernel at its first launch.
class MeasuringDevice : public HostDevice {
 public:
  std::int64_t warps = 0;

  static std::byte* scratch(std::size_t /*bytes*/) { return nullptr; }
  static std::size_t free_bytes() { return std::size_t{16} << 30U; }
  static std::size_t shared_bytes() { return std::size_t{47} << 10U; }
  static int team_size(int threads) { return threads; }

  template <class Kernel>
  void launch(std::span<const kernels::cuda::Part<Kernel>> parts) {
    for (const kernels::cuda::Part<Kernel>& part : parts) warps += part.blocks * Kernel::threads / 32;
    throw Launched();
  }
};

#define EXPECT_WIDE(kernel_on, ...)                                                            \
  {                                                                                            \
    MeasuringDevice device;                                                                    \
    EXPECT_THROW(kernels::cuda::kernel_on(device, kernels::Context{}, __VA_ARGS__), Launched); \
    EXPECT_GE(device.warps, warps_wanted);                                                     \
  }

TEST(LaunchWidth, OfBshOverManyModelsAndOfTheSearch) {
  const Model model = generate({.tasks = 50, .processors = 6});
  const analyses::schedule::Packed packed = packed_for(model, 4);
  const std::vector<kernels::BshOrder> orders(
      warps_wanted / 10,
      {&packed.problem, &packed.outlook, std::vector<kernels::BlockGoal>(10, {.rate = 1e-5})});
  EXPECT_WIDE(bsh_many_on, orders);
  const std::vector<kernels::SearchJob> jobs(warps_wanted, {.rate = 1e-5, .batches = 1000});
  const kernels::Timetable start = analyses::schedule::construct({}, packed, Graph(model)).front();
  EXPECT_WIDE(search_on, packed.problem, jobs, std::vector(jobs.size(), start));
}

TEST(LaunchWidth, OfTolerantDesign) {
  const AnnealCase given(vehicle(1, 20, 6, Wiring::two_buses), 1, false, std::nullopt);
  const std::vector<kernels::AnnealJob> jobs(warps_wanted, {.steps = 1000});
  EXPECT_WIDE(anneal_on, given.packing.problem, jobs, std::vector(jobs.size(), given.start));
}

TEST(LaunchWidth, OfTheSamplersAndOfScenarios) {
  injection::SubjectBuilder builder;
  std::vector<int> pairs(100);
  for (int& pair : pairs) pair = builder.gate(2, {builder.unit({{1e-6, 0}}), builder.unit({{1e-6, 0}})});
  const injection::Subject subject = builder.finish(pairs);
  const kernels::Batches few{.count = warps_wanted, .size = 4096, .limit = INT64_MAX};
  const kernels::Batches many{.count = threads_wanted, .size = 256, .limit = INT64_MAX};
  EXPECT_WIDE(sample_plain_on, subject.tree, few);
  EXPECT_WIDE(sample_rare_on, subject.tree, subject.mixture(), many);

  const Model modes = generate({.kind = ModelKind::availability, .tasks = 20});
  EXPECT_WIDE(sample_periods_on, analyses::availability::ModeSubjects(modes, availability(modes)).table(),
              many);

  kernels::Scenarios without_faults;
  without_faults.begin.resize(64 * threads_wanted + 1);
  EXPECT_WIDE(evaluate_scenarios_on, subject.tree, without_faults, kernels::Probes{});
}

TEST(LaunchWidth, OfFpgaDesignsAndAsilSchemes) {
  const Model model = generate({.kind = ModelKind::fpga, .tasks = 100});
  const analyses::fpga::Space space(model, Graph(model), {}, 1e-10);
  EXPECT_WIDE(evaluate_designs_on, space.problem, std::vector<std::uint8_t>(100 * threads_wanted, 1));

  kernels::SchemeBatch batch{threads_wanted, 8};
  batch.hazard.resize(batch.cell(threads_wanted, 0, 0));
  batch.level.resize(threads_wanted);
  EXPECT_WIDE(rank_schemes_on, batch);
}

#undef EXPECT_WIDE

}  // namespace
}  // namespace ninefold::testing
