#include <algorithm>

#include "host/analyses/schedule/design.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

TEST(BshMethod, ReplicatesAsInTable3OfThePaper) {
  const std::vector<double> four{1e-4, 1e-4, 1e-5, 1e-5};
  const std::vector<double> six{1e-4, 1e-4, 1e-5, 1e-5, 5e-5, 5e-5};
  for (const auto& [rates, link_rate, published] : {std::tuple{four, 1e-3, 2.07},
                                                    {four, 1e-4, 1.50},
                                                    {four, 1e-5, 1.33},
                                                    {six, 1e-3, 2.10},
                                                    {six, 1e-4, 1.52},
                                                    {six, 1e-5, 1.35}}) {
    double sum = 0;
    int count = 0;
    for (int seed = 0; seed < 10; ++seed) {
      const ParetoOptions options{.goals = {1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7},
                                  .max_replicas = static_cast<int>(rates.size()),
                                  .method = ScheduleMethod::bsh};
      for (const ParetoRun& run : pareto(paper_model(seed, 50, rates, link_rate), options).runs) {
        ASSERT_TRUE(run.feasible);
        sum += run.figures.mean_replicas;
        ++count;
      }
    }
    EXPECT_NEAR(sum / count, published, 0.2) << rates.size() << " processors, links " << link_rate;
  }
}

TEST(BshMethod, IsOnAverageWithinFivePercentOfTheYardstick) {
  const auto rows = csv_rows(file_text(instance("yardstick.csv")));
  double ratios = 0;
  for (const auto& row : rows) {
    const ScheduleResult result = schedule(
        read_model(instance(row.at("model"))),
        {.max_failure_rate = std::stod(row.at("goal")), .max_replicas = 7, .method = ScheduleMethod::bsh});
    ratios += result.figures.makespan.value() / std::stod(row.at("bsh_makespan"));
    EXPECT_NEAR(result.figures.mean_replicas, std::stod(row.at("bsh_mean_replicas")), 0.1);
  }
  EXPECT_LE(ratios / static_cast<double>(rows.size()), 1.05);
}

TEST(BshMethod, RepairsAGuaranteeThatALocalTransferBreaks) {
  // The long, reliable transfer dilutes each block's rate, but then never takes place.
  const Model model = parse_model(R"(
processors: [{name: A, failure_rate: 1e-4}, {name: B, failure_rate: 1e-4}]
links: {topology: bus, failure_rate: 1e-9}
tasks: [{name: x, wcet: 1}, {name: y, wcet: 1}]
edges: [{from: x, to: y, time: 20}])");
  const analyses::schedule::Packed packed =
      analyses::schedule::pack(model, Graph(model), 2, analyses::schedule::Preference::speed);
  const std::vector<kernels::BlockGoal> goal{{.rate = 1e-5}};
  const kernels::Plan unrepaired = kernels::bsh({}, packed.problem, packed.outlook, goal).front();
  ASSERT_TRUE(unrepaired.replicas[0].count == 1 && unrepaired.replicas[0] == unrepaired.replicas[1]);

  const ScheduleResult result = schedule(model, {.max_failure_rate = 1e-5, .method = ScheduleMethod::bsh});
  EXPECT_TRUE(result.feasible);
  EXPECT_LE(result.figures.failure_rate, Rate(1e-5));
}

TEST(BshMethod, SpreadsPairsOverParallelBuses) {
  Model model = paper_model(1, 30, {1e-5, 1e-5, 1e-5, 1e-5}, 1e-5);
  connect(model, Topology::bus, 1e-5);
  const ScheduleOptions options{.max_failure_rate = 1e-7, .method = ScheduleMethod::bsh};
  const double on_one = schedule(model, options).figures.makespan.value();
  model.links.push_back(model.links[0]);
  model.links[1].name = "second";
  const ScheduleResult on_two = schedule(model, options);
  const std::vector<Transfer>& transfers = on_two.schedule.transfers;
  const auto second = std::count_if(transfers.begin(), transfers.end(),
                                    [](const Transfer& transfer) { return transfer.hops[0].link == 1; });
  EXPECT_NEAR(static_cast<double>(second) / static_cast<double>(transfers.size()), 0.5, 0.2);
  EXPECT_LT(on_two.figures.makespan.value(), on_one);
}

}  // namespace
}  // namespace ninefold::testing
