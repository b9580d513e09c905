#include <cmath>

#include "host/analyses/asil/check.hpp"
#include "host/analyses/availability/check.hpp"
#include "host/analyses/availability/table_builder.hpp"
#include "host/analyses/fpga/check.hpp"
#include "host/analyses/schedule/check.hpp"
#include "host/analyses/schedule/constructions.hpp"
#include "host/analyses/schedule/injection.hpp"
#include "host/faults/cycle_loss.hpp"
#include "host/faults/exposure.hpp"
#include "host/injection/estimator.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_designs.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

const RunControl stop_at_once{.time_limit_seconds = 0};

::testing::AssertionResult says_cut_short(bool complete, const std::optional<Shortfall>& shortfall) {
  if (complete) return ::testing::AssertionFailure() << "it is marked complete";
  if (!shortfall || !shortfall->out_of_time) return ::testing::AssertionFailure() << "it blames a task";
  return contains(shortfall->reason, {"cut short"});
}

Model coprime_periods(const std::vector<double>& periods) {
  Model model;
  model.processors = {{"p0"}, {"p1"}};
  for (std::size_t i = 0; i < 2 * periods.size(); ++i) {
    model.tasks.push_back({.name = "t" + std::to_string(i),
                           .wcet = 1.0,
                           .overrun_probability = 1e-4,
                           .period = periods[i / 2]});
    if (i % 3 == 0) model.tasks.back().wcet_hi = 2;
  }
  return model;
}

/// The work must report at least `least` steps, never many at once, and end at the report that throws.
void expect_metered(std::size_t least, const std::function<void(const kernels::Context&)>& work) {
  std::size_t total = 0;
  std::size_t most_at_once = 0;
  std::size_t limit = SIZE_MAX;
  const kernels::Context context{.threads = 1, .spend = [&](std::size_t steps) {
                                   most_at_once = std::max(most_at_once, steps);
                                   if ((total += steps) > limit) throw Abandoned();
                                 }};
  work(context);
  EXPECT_GE(total, least);
  EXPECT_LE(most_at_once, 50'000);
  limit = std::exchange(total, 0) / 2;
  EXPECT_FALSE(finishes([&] { work(context); }));
  EXPECT_LE(total, limit + most_at_once);
}

TEST(Stopping, EachPhaseOfAScheduleCountsItsWork) {
  using namespace analyses::schedule;
  constexpr std::size_t tasks = 300;
  constexpr std::size_t processors = 32;
  const Model model = paper_model(1, tasks, std::vector(processors, 1e-4), 1e-4);
  const Graph graph(model);
  const Packed packed = pack(model, graph, 2, Preference::speed);
  const std::vector<kernels::BlockGoal> goals{{.rate = 1e-6}};
  using Context = const kernels::Context&;
  expect_metered(processors * processors * processors,
                 [&](Context context) { pack(model, graph, 2, Preference::speed, context.meter()); });
  expect_metered(tasks * processors * 20,
                 [&](Context context) { kernels::bsh(context, packed.problem, packed.outlook, goals); });
  expect_metered(tasks * processors * 20, [&](Context context) { construct(context, packed, graph); });

  const Model small = paper_model(1, 30, {1e-4, 1e-4, 1e-4}, 1e-4);
  const Schedule direct =
      schedule(small,
               {.max_failure_rate = 1e-5, .max_replicas = 2, .method = ScheduleMethod::bsh, .routing = false})
          .schedule;
  const injection::Subject subject = subject_of(small, direct);
  expect_metered(50'000, [&](Context context) { check_schedule(small, direct, context.meter()); });
  expect_metered(500'000, [&](Context context) { subject_of(small, direct, context.meter()); });
  expect_metered(200'000,
                 [&](Context context) { injection::main_contributors(subject, 1, context.meter()); });
  const kernels::Batches batches{.count = 20, .size = 512, .limit = 10'240};
  expect_metered(100'000, [&](Context context) {
    kernels::sample_rare(context, subject.tree, subject.mixture(), batches);
  });
  expect_metered(20 * subject.parts.size(),
                 [&](Context context) { kernels::sample_plain(context, subject.tree, batches); });
}

TEST(Stopping, FaultFiguresCountTheirWork) {
  const RandomDesign design = random_design(2, 60, 4, 3, 1e-6);
  expect_metered(100'000, [&](const kernels::Context& context) {
    const faults::Exposure exposure(design.model, design.schedule, context.meter());
    const faults::CycleLoss loss = [&] {
      faults::Budget budget(faults::CycleLoss::most_steps, context.meter());
      return faults::CycleLoss(exposure.circuit, {}, 2, budget);
    }();
    EXPECT_GT(loss.bounds().high, 0);
  });
  EXPECT_FALSE(safety(design.model, design.schedule, {.control = stop_at_once}).complete);
  EXPECT_FALSE(simulate(design.model, design.schedule,
                        {.samples = 1'000'000'000'000, .control = stop_at_once, .per_hour = true})
                   .complete);
}

TEST(Stopping, TablesAndCheckersCountTheirWork) {
  using namespace analyses::availability;
  using Context = const kernels::Context&;
  const Model periodic = coprime_periods({17, 19, 23});
  const AvailabilityResult tables = availability(periodic);
  expect_metered(50 * tables.tables.lo.size(),
                 [&](Context context) { build_tables(ModeJobs(periodic, nullptr, context.meter())); });
  expect_metered(50 * tables.tables.lo.size(),
                 [&](Context context) { check_availability(periodic, tables, context.meter()); });

  const Model ecus = generate({.kind = ModelKind::asil, .tasks = 300});
  const AsilResult allocation = asil(ecus, {.method = AsilMethod::mdc});
  expect_metered(30'000,
                 [&](Context context) { analyses::asil::check_asil(ecus, allocation, context.meter()); });
  const Model device = generate({.kind = ModelKind::fpga, .tasks = 40});
  const FpgaResult design = fpga(device, {.effort = 1e-4});
  expect_metered(800 * design.front.size(), [&](Context context) {
    analyses::fpga::check_fpga(device, design, design, context.meter());
  });
}

TEST(Stopping, ATimeLimitThatIsNotReachedChangesNothing) {
  const Model model = generate({.tasks = 8000, .processors = 2});
  ParetoOptions options{
      .goals = {1, 1e-1, 1e-2, 1e-3, 1e-4}, .max_replicas = 2, .method = ScheduleMethod::bsh};
  const std::string unlimited = render(model, pareto(model, options, Executor::cpu(1)), OutputFormat::csv);
  options.control.time_limit_seconds = 1e6;
  const ParetoResult limited = pareto(model, options, Executor::cpu(1));
  EXPECT_TRUE(limited.complete);
  EXPECT_EQ(render(model, limited, OutputFormat::csv), unlimited);
}

// Each model below needs more steps for its first answer than the longest grace has.

TEST(Stopping, AScheduleThatCannotBePackedInTimeSaysSo) {
  Model model = generate({.tasks = 100, .processors = 256, .topology = Topology::ring});
  // Each edge has times of its own on the links, and so routes of its own.
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    std::vector<Timing::Entry> times;
    times.reserve(model.links.size());
    for (std::size_t link = 0; link < model.links.size(); ++link)
      times.push_back({link, link == edge ? 2.0 : 1.0});
    model.edges[edge].time = Timing(std::move(times));
  }
  const ParetoResult curve = pareto(model, {.goals = {1e-3, 1e-6}, .control = stop_at_once});
  EXPECT_FALSE(curve.complete);
  ASSERT_EQ(curve.runs.size(), 2);
  for (const ParetoRun& run : curve.runs) {
    EXPECT_FALSE(run.feasible);
    EXPECT_TRUE(says_cut_short(run.complete, run.shortfall));
  }
}

TEST(Stopping, AnAllocationThatCannotBeTimedInTimeSaysSo) {
  Model model = generate({.kind = ModelKind::asil, .tasks = 100, .processors = 256});
  for (std::size_t link = model.links.size(); link < 100'000; ++link)
    model.links.push_back({"bus" + std::to_string(link), {0, 1}});
  model.edges.clear();
  for (std::size_t to = 0; to < model.tasks.size(); ++to) {
    for (std::size_t from = 0; from < to; ++from) model.edges.push_back({.from = from, .to = to, .data = 1});
  }
  const AsilResult result = asil(model, {.reliability = 0.5, .control = stop_at_once});
  EXPECT_FALSE(result.feasible);
  EXPECT_TRUE(says_cut_short(result.complete, result.shortfall));
}

TEST(Stopping, ADeviceThatCannotBeFilledInTimeSaysSo) {
  Model model;
  model.fpga = FpgaDevice{.rows = 1, .columns = 1'000'000, .group_size = 1, .group_bits = 1};
  for (int task = 0; task < 30'000; ++task)
    model.tasks.push_back(
        {.name = "t" + std::to_string(task), .wcet = 1.0 + task, .clbs = 1, .sensitive = 1});
  const FpgaResult result = fpga(model, {.upset_rates = {1e-9, 1e-8}, .control = stop_at_once});
  EXPECT_FALSE(result.chosen);
  ASSERT_EQ(result.orbit.size(), 2);
  EXPECT_TRUE(says_cut_short(result.complete, result.shortfall));
  EXPECT_TRUE(contains(render(model, result, OutputFormat::table), {"cut short"}));
}

TEST(Stopping, TablesThatCannotBeBuiltInTimeSaySo) {
  const AvailabilityResult result =
      availability(coprime_periods({97, 101, 103, 107}), {.control = stop_at_once});
  EXPECT_FALSE(result.feasible);
  EXPECT_TRUE(result.outputs.empty());
  EXPECT_TRUE(says_cut_short(result.complete, result.shortfall));
}

TEST(Stopping, ACommandWithoutAnAnswerExitsWithOneAndItsResultCanBeRead) {
  Scratch scratch;
  const Model model = coprime_periods({97, 101, 103, 107});
  const std::string file = scratch.write("model.json", render(model, ModelFormat::json));
  const std::string saved = scratch.path("result.json");
  EXPECT_TRUE(fails("ninefold availability " + file + " --time-limit 0 -o " + saved, 1, {"cut short"}));
  EXPECT_EQ(file_text(saved).find("limiting_task"), std::string::npos);
  const AvailabilityResult result = read_availability(saved, model);
  EXPECT_TRUE(says_cut_short(result.complete, result.shortfall));
  EXPECT_TRUE(fails("ninefold simulate " + file + " --time-limit 0", 1, {"cut short"}));
}

TEST(Stopping, ASimulationWithoutASampleClaimsNothing) {
  Model model = coprime_periods(std::vector(20, 100.0));
  for (Task& task : model.tasks) {
    if (!task.wcet_hi) task.firm = Firm{90'000, 100'000};
  }
  const SimulateResult result =
      simulate(model, availability(model),
               {.samples = 1'000'000'000, .method = SimulateMethod::plain, .control = stop_at_once});
  EXPECT_FALSE(result.complete);
  EXPECT_EQ(result.samples, 0);
  EXPECT_TRUE(std::isnan(result.estimate.value()));
  EXPECT_EQ(result.high, Probability(1));
  EXPECT_EQ(result.outputs.size(), 26);
}

TEST(Stopping, WhatASmallModelGivesAtAnyPointIsValidAndMarked) {
  const Model graph = paper_model(2, 14, {1e-4, 1e-4, 1e-5, 1e-5}, 1e-4);
  const Model ecus = generate({.kind = ModelKind::asil, .tasks = 20});
  const Model device = generate({.kind = ModelKind::fpga, .tasks = 40});
  for (const int reports : {0, 1, 3}) {
    SCOPED_TRACE(reports);
    std::atomic<bool> interrupt = false;
    int heard = 0;
    const auto control = [&] {
      heard = 0;
      interrupt = reports == 0;
      return RunControl{.interrupt = &interrupt,
                        .progress = [&](double /*share*/) { interrupt = ++heard >= reports; }};
    };
    for (const bool routing : {true, false}) {
      const ScheduleResult timed =
          schedule(graph, {.deadline = 1e4, .max_replicas = 2, .control = control(), .routing = routing});
      EXPECT_FALSE(timed.complete);
      EXPECT_TRUE(none(check(graph, timed).violations));
    }
    const AsilResult allocation = asil(ecus, {.reliability = 0.99, .front = true, .control = control()});
    EXPECT_FALSE(allocation.complete);
    EXPECT_TRUE(none(check(ecus, allocation).violations));
    const FpgaResult design = fpga(device, {.prefetch = true, .control = control()});
    EXPECT_FALSE(design.complete || design.exact);
    EXPECT_TRUE(none(check(device, design).violations));
    const SimulateResult estimate =
        simulate(device, design, {.samples = 1'000'000'000'000, .control = control()});
    EXPECT_FALSE(estimate.complete);
    EXPECT_TRUE(close_to(estimate.estimate.value(), estimate.analytic.value_or(0).value(), 0.2));
  }
}

}  // namespace
}  // namespace ninefold::testing
