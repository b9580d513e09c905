#include <cmath>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

/// X on P1 and P2, a router on P3, Y on P4 and P5. Transfers 0 and 1 gather, 2 and 3 scatter.
class Checker : public ::testing::Test {
 protected:
  Model model = read_model(example("two-tasks.yaml"));
  ScheduleResult result = read_schedule(example("two-tasks.routed.json"), model);
  std::vector<Replica>& replicas = result.schedule.replicas;
  std::vector<Transfer>& transfers = result.schedule.transfers;

  [[nodiscard]] std::size_t link(const std::string& name) const {
    std::size_t index = 0;
    while (model.links.at(index).name != name) ++index;
    return index;
  }

  void expect_only(const std::string& rule) const {
    EXPECT_TRUE(breaks_only(check(model, result).violations, rule));
  }

  /// Makes room after the gathers.
  void delay_y(double by) {
    for (const int i : {2, 3}) {
      replicas[i] = {replicas[i].task, replicas[i].processor, 11 + by, 16 + by};
      transfers[i].hops[0] = {transfers[i].hops[0].link, 8 + by, 11 + by};
    }
  }
};

TEST_F(Checker, GivesThePapersExampleItsFigures) {
  const ScheduleCheck checked = check(model, result);
  ASSERT_TRUE(none(checked.violations));
  EXPECT_EQ(checked.figures.value().makespan, Time(16));
  EXPECT_EQ(checked.figures.value().utilization, Time(32));
  EXPECT_TRUE(close_to(checked.figures.value().failure_probability.value(), 2.44914252509e-7, 1e-11));
  EXPECT_TRUE(close_to(checked.figures.value().failure_rate.value(), 7.65357132814e-9, 1e-11));
}

TEST_F(Checker, GivesTheExampleWithOneYItsRate) {
  replicas.pop_back();
  transfers.pop_back();
  EXPECT_TRUE(close_to(check(model, result).figures.value().failure_rate.value(), 1.45884357142e-5, 1e-11));
}

TEST_F(Checker, KeepsTheRateWhereFailureIsCertain) {
  for (Processor& processor : model.processors) processor.failure_rate = 1000;
  for (Link& each : model.links) each.failure_rate = 0;
  const ScheduleFigures figures = check(model, result).figures.value();
  EXPECT_EQ(figures.failure_probability, Probability(1));
  EXPECT_TRUE(close_to(figures.failure_rate.value(), 2 * (5000 - std::log(2)) / 32, 1e-14));
}

TEST_F(Checker, AcceptsADetourAndChargesEachHop) {
  delay_y(3);
  transfers[0].hops = {{link("P1-P4"), 5, 8}, {link("P3-P4"), 8, 11}};
  const ScheduleCheck checked = check(model, result);
  ASSERT_TRUE(none(checked.violations));
  EXPECT_TRUE(close_to(checked.task_failure[0].value(), std::expm1(-65e-5) * std::expm1(-35e-5), 1e-13));
}

struct Breach {
  const char* rule;
  void (*apply)(Model&, ScheduleResult&);
};

TEST_F(Checker, FindsEachBrokenRule) {
  const std::vector<Breach> breaches{
      {"replica_missing",
       [](Model& m, ScheduleResult&) {
         m.tasks.push_back({"Z", 1});
       }},
      {"placement",
       [](Model& m, ScheduleResult&) {
         m.tasks[0].wcet = Timing({{0, 5}});
       }},
      {"time_range",
       [](Model&, ScheduleResult& r) {
         r.schedule.replicas[0] = {0, 0, -1, 4};
       }},
      {"time_range", [](Model&, ScheduleResult& r) { r.schedule.transfers[0].hops[0].end = NAN; }},
      {"router_missing", [](Model&, ScheduleResult& r) { r.schedule.routers.clear(); }},
      {"router_repeated",
       [](Model&, ScheduleResult& r) {
         r.schedule.routers.push_back({0, 1});
       }},
      {"transfer_missing", [](Model&, ScheduleResult& r) { r.schedule.transfers.pop_back(); }},
      {"transfer_unexpected",
       [](Model&, ScheduleResult& r) { r.schedule.transfers.push_back(r.schedule.transfers[0]); }},
      {"transfer_unexpected", [](Model&, ScheduleResult& r) { r.schedule.replicas.pop_back(); }},
      {"path", [](Model&, ScheduleResult& r) { r.schedule.transfers[0].hops[0].link = 0; }},
      {"path", [](Model&, ScheduleResult& r) { r.schedule.transfers[0].hops.clear(); }},
      {"link_use",
       [](Model& m, ScheduleResult&) {
         m.edges[0].time = Timing({{0, 3}});
       }},
      {"replica_duration", [](Model&, ScheduleResult& r) { r.schedule.replicas[0].start = 1e-6; }},
      {"hop_duration", [](Model&, ScheduleResult& r) { r.schedule.transfers[0].hops[0].start = 6; }},
      {"gather_early",
       [](Model&, ScheduleResult& r) {
         r.schedule.replicas[0] = {0, 0, 1, 6};
       }},
      {"scatter_early",
       [](Model&, ScheduleResult& r) {
         r.schedule.transfers[0].hops[0] = {1, 6, 9};
       }},
      {"replica_early",
       [](Model&, ScheduleResult& r) {
         r.schedule.replicas[2] = {1, 3, 10, 15};
       }},
      {"processor_overlap",
       [](Model& m, ScheduleResult& r) {
         m.tasks.push_back({"Z", 1});
         r.schedule.replicas.push_back({2, 0, 4, 5});
       }},
      {"replica_cap", [](Model&, ScheduleResult& r) { r.max_replicas = 1; }},
      {"goal", [](Model&, ScheduleResult& r) { r.goal = 7.6e-9; }},
      {"goal",
       [](Model&, ScheduleResult& r) {
         r.goal_kind = GoalKind::failure_probability;
         r.goal = 1e-7;
       }},
      {"deadline", [](Model&, ScheduleResult& r) { r.deadline = 15.9; }},
      {"figure", [](Model&, ScheduleResult& r) { r.figures.failure_rate = 7.5e-9; }},
      {"figure", [](Model&, ScheduleResult& r) { r.figures.makespan = 15; }},
      {"figure", [](Model&, ScheduleResult& r) { r.lower_bound = 17; }},
      {"infeasible", [](Model&, ScheduleResult& r) { r.feasible = false; }}};
  for (const Breach& breach : breaches) {
    Model broken_model = model;
    ScheduleResult broken = result;
    breach.apply(broken_model, broken);
    EXPECT_TRUE(breaks_only(check(broken_model, broken).violations, breach.rule));
  }
}

TEST_F(Checker, FindsARepeatedReplica) {
  replicas.push_back(replicas[0]);
  EXPECT_TRUE(breaks(check(model, result).violations, "replica_repeated"));
}

TEST_F(Checker, FindsHopsOutOfOrder) {
  delay_y(3);
  transfers[0].hops = {{link("P1-P4"), 5, 8}, {link("P3-P4"), 7, 10}};
  expect_only("hop_order");
}

TEST_F(Checker, FindsTwoHopsOnOneLink) {
  connect(model, Topology::bus, 1e-4);
  for (Transfer& transfer : transfers) transfer.hops[0].link = 0;
  expect_only("link_overlap");
}

TEST_F(Checker, FindsAReplicaThatStartsBeforeItsOwnRouterFires) {
  result.schedule = {
      {{0, 0, 0, 5}, {1, 3, 7, 12}}, {{0, 3}}, {{0, Leg::gather, 0, 3, {{link("P1-P4"), 5, 8}}}}};
  expect_only("replica_early");
}

TEST_F(Checker, FindsAWrongFront) {
  ParetoResult curve{{{result, true}, {result, false}}};
  EXPECT_TRUE(none(check(model, curve).violations));
  curve.runs[1].on_front = true;
  EXPECT_TRUE(breaks(check(model, curve).violations, "front"));
  curve.runs[0].on_front = curve.runs[1].on_front = false;
  EXPECT_TRUE(breaks(check(model, curve).violations, "front"));
}

TEST_F(Checker, RefusesAResultOfAnotherModel) {
  replicas[0].processor = 5;
  EXPECT_TRUE(refuses([&] { check(model, result); }, {"processor 5"}));
  Scratch scratch;
  const std::string saved = file_text(example("two-tasks.routed.json"));
  const auto with = [&](const std::string& from, const std::string& to) {
    return [this, path = scratch.write("r.json", replaced(saved, from, to))] { check_file(model, path); };
  };
  EXPECT_TRUE(refuses(with("\"P1\"", "\"P9\""), {"r.json:5", "no processor 'P9'"}));
  EXPECT_TRUE(refuses(with("\"to\": \"Y\"", "\"to\": \"X\""), {"r.json:11", "no such edge"}));
  EXPECT_TRUE(refuses(with("\"format\": 1", "\"time_unit\": \"s\""), {"in s", "in ms"}));
}

}  // namespace
}  // namespace ninefold::testing
