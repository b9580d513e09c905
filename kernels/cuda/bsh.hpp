#pragma once

#include "kernels/bsh_many.hpp"
#include "kernels/cuda/bsh_run.hpp"
#include "kernels/cuda/launch.hpp"

namespace ninefold::kernels::cuda {

/// A run in each warp. Its slices are of steps.
struct BshBlocks {
  static constexpr int threads = warp_threads;

  ScheduleView problem;
  OptionView table;
  const BlockGoal* goals = nullptr;
  PlanView plans{};
  Slice slice{};

  NINEFOLD_HD void relocate(const Relocation& move) {
    problem = problem.view(move);
    table = table.view(move);
  }

  template <class Team>
  NINEFOLD_HD void operator()(Team& team, std::int64_t block, Arena& arena) const {
    const BshRun run(arena, problem, table, goals[block]);
    if (slice.first == 0) run.begin(team);
    const auto last =
        static_cast<int>(slice.ends ? problem.tasks : smaller<std::int64_t>(slice.last, problem.tasks));
    for (auto step = static_cast<int>(slice.first); step < last; ++step) run.step(team, step, slice.stop);
    if (slice.ends) run.store(team, plans.at(block, problem));
  }
};

/// Gathers the runs of one problem or many, for the same launches.
template <class Device>
class BshLaunch {
 public:
  explicit BshLaunch(Device& device) : device_(device), room_(device.free_bytes() / 4 * 3) {}

  /// Takes as many of these runs as there is room for, and gives their number. Their plans will go to
  /// `plans`.
  std::size_t add(const Context& context, const BshOrder& order, std::size_t first, Plan* plans) {
    const ScheduleProblem& problem = *order.problem;
    if (used_ >= room_ && !parts_.empty()) return 0;
    const auto table = tabulate_options(problem, *order.outlook, context.meter());
    Inputs inputs(device_, problem, table);
    BshBlocks kernel{problem.view(inputs), table.view(inputs)};
    BlockMemory memory =
        inputs.block_memory([&](Arena& arena) { BshRun(arena, kernel.problem, kernel.table, {}); });
    memory.kept = true;
    const std::size_t bytes =
        memory.scratch_each() + problem.tasks * (sizeof(int) + sizeof(ReplicaSet)) + problem.edge_count;
    used_ += inputs.bytes();
    const std::size_t runs = std::clamp<std::size_t>((room_ - std::min(used_, room_)) / (bytes + 1), 1,
                                                     std::min(order.goals.size() - first, most_blocks));
    used_ = (blocks_ += runs) >= most_blocks ? room_ : used_ + runs * bytes;
    kernel.goals = upload(device_, std::span(order.goals).subspan(first, runs));
    kernel.plans = {device_.template allocate<int>(runs * problem.tasks),
                    device_.template allocate<ReplicaSet>(runs * problem.tasks),
                    device_.template allocate<std::uint8_t>(runs * problem.edge_count)};
    memory.scratch = device_.scratch(runs * memory.scratch_each());
    parts_.push_back({kernel, memory, static_cast<std::int64_t>(runs)});
    plans_.push_back(plans);
    return runs;
  }

  void run(const Context& context) {
    int steps = 0;
    double work = 0;
    for (const Part<BshBlocks>& part : parts_) {
      const ScheduleShape& shape = part.kernel.problem;
      steps = std::max(steps, shape.tasks);
      const bool searches = shape.processors > SubsetTable::most_processors;
      const double cell = 10.0 + (searches ? 5.0 * shape.processors * shape.max_replicas : 0);
      // If all tasks are ready at once.
      work = std::max(
          work, 2000 + shape.processors * (cell * shape.tasks +
                                           1.0 * shape.edge_count * shape.max_replicas * shape.max_hops));
    }
    launch_in_slices(device_, context, std::span(parts_), steps, work, [](const Slice& /*slice*/) {});
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      for (std::int64_t run = 0; run < parts_[i].blocks; ++run) {
        const PlanView from = parts_[i].kernel.plans.at(run, parts_[i].kernel.problem);
        Plan& plan = plans_[i][run] = Plan(parts_[i].kernel.problem);
        device_.copy_out(plan.order.data(), from.order, plan.order.size());
        device_.copy_out(plan.replicas.data(), from.replicas, plan.replicas.size());
        device_.copy_out(plan.routers.data(), from.routers, plan.routers.size());
      }
    }
  }

 private:
  Device& device_;
  /// In bytes.
  std::size_t room_;
  std::size_t used_ = 0;
  std::size_t blocks_ = 0;
  std::vector<Part<BshBlocks>> parts_;
  std::vector<Plan*> plans_;
};

template <class Device>
std::vector<std::vector<Plan>> bsh_many_on(Device& device, const Context& context,
                                           std::span<const BshOrder> orders) {
  std::vector<std::vector<Plan>> plans;
  plans.reserve(orders.size());
  std::optional<BshLaunch<Device>> launch(device);
  for (const BshOrder& order : orders) {
    Plan* own = plans.emplace_back(order.goals.size()).data();
    for (std::size_t first = 0; first < order.goals.size();) {
      const std::size_t taken = launch->add(context, order, first, own + first);
      first += taken;
      if (taken > 0) continue;
      launch->run(context);
      device.start_over();
      launch.emplace(device);
    }
  }
  launch->run(context);
  return plans;
}

template <class Device>
std::vector<Plan> bsh_on(Device& device, const Context& context, const ScheduleProblem& problem,
                         const std::vector<TaskOutlook>& outlook, std::span<const BlockGoal> goals) {
  const BshOrder order{&problem, &outlook, {goals.begin(), goals.end()}};
  return std::move(bsh_many_on(device, context, std::span(&order, 1)).front());
}

}  // namespace ninefold::kernels::cuda
