#include <algorithm>
#include <cmath>
#include <map>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"

namespace ninefold::testing {
namespace {

class Drone : public ::testing::Test {
 protected:
  std::string text = file_text(example("uav.yaml"));

  /// Outputs are Com, Video and Rec.
  [[nodiscard]] double available(std::size_t output, Policy policy) const {
    return 1 - availability(parse_model(text)).outputs.at(output).unavailability[policy].value();
  }

  [[nodiscard]] ::testing::AssertionResult refused_with(const std::string& from, const std::string& to,
                                                        const std::vector<std::string>& parts) const {
    return refuses([&] { availability(parse_model(replaced(text, from, to))); }, parts);
  }
};

TEST_F(Drone, GivesTable1AndTheTie) {
  const std::array<std::array<double, 3>, 3> table{{{0.958570325199, 0.970192268080, 0.979894190761},
                                                    {0.98901, 0.98901, 0.98901},
                                                    {0.978033185592, 0.979012197790, 0.979012197790}}};
  for (std::size_t i = 0; i < 9; ++i)
    EXPECT_NEAR(available(i / 3, static_cast<Policy>(i % 3)), table[i / 3][i % 3], 1e-12) << i;
  text = replaced(text, "start: 9, end: 11", "start: 8, end: 10");
  EXPECT_NEAR(available(2, Policy::contain), 0.97902198801, 1e-12);
}

TEST_F(Drone, NamesTheCausesAndTheChanceOfASwitch) {
  const Model model = parse_model(text);
  const AvailabilityResult result = availability(model);
  EXPECT_TRUE(
      close_to(result.mode_switch_probability[Policy::firm].value(), 1 - 0.99 * 0.9999 * 0.99999, 1e-12));
  const std::vector<Cause>& causes = result.outputs[1].causes;
  ASSERT_EQ(causes.size(), 2);
  EXPECT_EQ(model.tasks[causes[0].task].name + model.tasks[causes[1].task].name, "AvoidVideo");
  EXPECT_TRUE(close_to(causes[1].unavailability.value(), 1e-3, 1e-14));
  Scratch scratch;
  const std::string saved = render(model, result, OutputFormat::json);
  EXPECT_EQ(render(model, read_availability(scratch.write("a.json", saved), model), OutputFormat::json),
            saved);
  EXPECT_TRUE(none(std::get<AvailabilityCheck>(check_file(model, scratch.path("a.json"))).violations));
  const std::string forged =
      scratch.write("b.json", replaced(saved, "\"availability\": 0.979", "\"availability\": 0.999"));
  EXPECT_TRUE(breaks_only(std::get<AvailabilityCheck>(check_file(model, forged)).violations, "figure"));
}

TEST_F(Drone, RefusesEachBrokenRuleOfATable) {
  EXPECT_TRUE(
      refused_with("start: 9, end: 11", "start: 9, end: 10", {"line 33", "'Rec' gets 1", "budget is 2"}));
  EXPECT_TRUE(refused_with("start: 9, end: 11", "start: 14, end: 16", {"line 33", "after the hyperperiod"}));
  EXPECT_TRUE(refused_with("name: Rec,", "name: Rec, deadline: 10,", {"deadline at 10"}));
  EXPECT_TRUE(refused_with("core1, start: 9", "core0, start: 9", {"overlap on 'core0'"}));
  EXPECT_TRUE(refused_with("start: 6, end: 8", "start: 11, end: 13", {"'Rec' starts at 9", "predecessor"}));
  EXPECT_TRUE(refused_with("{task: Stab, processor: core0, start: 10, end: 15}",
                           "{task: Log, processor: core1, start: 0, end: 2}", {"is LO", "no window"}));
  EXPECT_TRUE(refuses(
      [] {
        availability(parse_model(R"(
period: 9
processors: [{name: c}]
tasks: [{name: h, wcet: 2, wcet_hi: 3}]
tables: {LO: [{task: h, processor: c, start: 5, end: 7}], HI: [{task: h, processor: c, start: 4, end: 7}]})"));
      },
      {"mode switch at 5 is not safe"}));
}

TEST(Availability, KeepsTinyAndCertainFiguresAndCountsVotes) {
  const auto lost = [](const std::string& keys) {
    return availability(
               parse_model("period: 9\nprocessors: [{name: c}]\ntasks: [{name: a, wcet: 1, " + keys + "}]"))
        .outputs.at(0)
        .unavailability[Policy::firm]
        .value();
  };
  EXPECT_TRUE(close_to(lost("overrun_probability: 1e-15"), 1e-15, 1e-14));
  EXPECT_EQ(lost("overrun_probability: 0"), 0);
  EXPECT_EQ(lost("overrun_probability: 1"), 1);
  EXPECT_TRUE(close_to(lost("overrun_probability: 0.2, replicas: 3"), 0.104, 1e-14));
  EXPECT_TRUE(close_to(lost("overrun_probability: 1e-100, firm: {m: 2, k: 4}"), 4e-300, 1e-12));
}

TEST(Availability, PreemptsWhereASafeSwitchDemandsItOrSaysWhyNot) {
  const std::string tasks =
      "processors: [{name: c}]\ntasks: [{name: long, wcet: 11, period: 20}, {name: h, wcet: 2, wcet_hi: 4, "
      "period: 5}]";
  const Model model = parse_model(tasks);
  const AvailabilityResult result = availability(model);
  EXPECT_GT(result.tables.lo.size(), 5);
  EXPECT_TRUE(none(check(model, result).violations));
  EXPECT_TRUE(contains(availability(parse_model(replaced(tasks, "11", "13"))).shortfall.value().reason,
                       {"LO table", "need 21", "'long'"}));
  EXPECT_TRUE(contains(
      availability(parse_model(replaced(tasks, "wcet_hi: 4", "wcet_hi: 6"))).shortfall.value().reason,
      {"HI table", "'h'", "deadline is 5"}));
  EXPECT_TRUE(refuses([&] { availability(parse_model("criticality_levels: 3\n" + tasks)); },
                      {"3 criticality levels"}));
}

/// The chain whose state is the firm histories at the start of a hyperperiod. Each step tries every
/// pattern of overruns, by the rules of the methods page.
class ExplicitChain {
 public:
  ExplicitChain(const Model& model, const AvailabilityResult& result, Policy policy)
      : model_(model), policy_(policy) {
    std::map<std::pair<std::size_t, int>, double> ends;
    for (const Window& window : result.tables.lo) {
      double& end = ends[{window.task, static_cast<int>(window.start.value() /
                                                        model.tasks[window.task].period.value().value())}];
      end = std::max(end, window.end.value());
    }
    for (const auto& [job, end] : ends) jobs_.push_back({job.first, job.second, end});
    std::sort(jobs_.begin(), jobs_.end(), [](const Job& a, const Job& b) { return a.end < b.end; });
  }

  /// By task: the long-run share of its jobs that are lost.
  std::vector<double> solve() {
    std::map<std::vector<unsigned>, double> states{{std::vector<unsigned>(model_.tasks.size()), 1}};
    std::vector<double> lost;
    for (int step = 0; step < 60; ++step) {
      std::map<std::vector<unsigned>, double> next;
      lost.assign(model_.tasks.size(), 0);
      for (const auto& [histories, chance] : states) {
        if (!moves_.contains(histories)) explore(histories);
        for (const auto& [after, share] : moves_[histories]) next[after] += chance * share;
        for (std::size_t task = 0; task < lost.size(); ++task)
          lost[task] += chance * losses_[histories][task];
      }
      states = next;
    }
    return lost;
  }

 private:
  struct Job {
    std::size_t task;
    int number;
    double end;
  };

  void explore(const std::vector<unsigned>& start) {
    losses_[start].resize(start.size());
    for (unsigned pattern = 0; pattern < 1U << jobs_.size(); ++pattern) {
      std::vector<unsigned> histories = start;
      std::vector<std::array<bool, 2>> good(start.size(), {true, true});
      double chance = 1;
      double switched = INFINITY;
      for (std::size_t j = 0; j < jobs_.size(); ++j) {
        const auto [index, number, end] = jobs_[j];
        const Task& task = model_.tasks[index];
        const bool overran = (pattern >> j & 1U) != 0;
        chance *=
            overran ? task.overrun_probability.value().value() : 1 - task.overrun_probability.value().value();
        bool own = task.wcet_hi || (!overran && end <= switched);
        if (task.firm && policy_ == Policy::firm && end <= switched) {
          const unsigned window = histories[index] << 1U | (overran ? 1U : 0U);
          own = task.firm->k - std::popcount(window) >= task.firm->m;
          histories[index] = window & ((1U << (task.firm->k - 1)) - 1);
        }
        for (const Edge& edge : model_.edges) own = own && (edge.to != index || good[edge.from][number]);
        good[index][number] = own;
        if (overran && (task.wcet_hi || policy_ == Policy::discard)) switched = std::min(switched, end);
      }
      moves_[start][histories] += chance;
      for (const Job& job : jobs_)
        losses_[start][job.task] +=
            good[job.task][job.number] ? 0 : chance * model_.tasks[job.task].period.value().value() / 24;
    }
  }

  const Model& model_;
  Policy policy_;
  std::vector<Job> jobs_;
  std::map<std::vector<unsigned>, std::map<std::vector<unsigned>, double>> moves_;
  std::map<std::vector<unsigned>, std::vector<double>> losses_;
};

TEST(Availability, EqualsAnExplicitMarkovChain) {
  int solved = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Model model{.processors = {{"a"}, {"b"}}};
    for (std::size_t t = 0; t < 6; ++t) {
      Task task{.name = std::to_string(t),
                .wcet = dice.between(1, 3),
                .overrun_probability = dice.real(0.01, 0.12),
                .output = dice.one_in(4),
                .period = t < 4 ? 24 : 12};
      if (dice.one_in(3)) task.wcet_hi = task.wcet.everywhere().value().value() + dice.between(0, 1);
      if (const int window = dice.between(2, 3); !task.wcet_hi && t % 2 == 1)
        task.firm = {dice.between(1, window), window};
      model.tasks.push_back(task);
      for (std::size_t from = t < 4 ? 0 : 4; from < t; ++from) {
        if (dice.one_in(2)) model.edges.push_back({from, t});
      }
    }
    const AvailabilityResult result = availability(model);
    solved += result.feasible ? 1 : 0;
    for (int policy = 0; policy < 3 && result.feasible; ++policy) {
      const std::vector<double> lost = ExplicitChain(model, result, static_cast<Policy>(policy)).solve();
      for (const OutputAvailability& output : result.outputs)
        EXPECT_NEAR(output.unavailability.values[policy].value(), lost[output.task], 1e-11) << policy;
    }
  }
  EXPECT_GE(solved, 22);
}

TEST(Availability, SumsOverAncestorsOfALargeGraphAsAPlainWalkDoes) {
  Model model = generate({.kind = ModelKind::availability, .tasks = 600, .processors = 4});
  for (Task& task : model.tasks) task.overrun_probability = task.wcet_hi ? 0 : task.overrun_probability;
  const AvailabilityResult result = availability(model);
  ASSERT_GT(result.outputs.size(), 50);
  for (const OutputAvailability& output : result.outputs) {
    std::vector<bool> needed(600);
    needed[output.task] = true;
    std::for_each(model.edges.rbegin(), model.edges.rend(),
                  [&](const Edge& edge) { needed[edge.from] = needed[edge.from] || needed[edge.to]; });
    double hazard = 0;
    for (std::size_t t = 0; t < 600; ++t)
      hazard -= needed[t] ? std::log1p(-model.tasks[t].overrun_probability.value().value()) : 0;
    EXPECT_TRUE(close_to(output.unavailability[Policy::contain].value(), -std::expm1(-hazard), 1e-12));
  }
}

using AvailabilityCorpus = CorpusTest;

TEST_F(AvailabilityCorpus, EachFileGivesAnAnswerOrAReason) {
  for (const char* name : {"date", "date5", "uav_firm", "rtss", "px4_uav"}) {
    EXPECT_TRUE(availability(read_model(corpus / "mcdag" / (std::string(name) + ".xml"))).feasible) << name;
  }
  EXPECT_EQ(availability(read_model(corpus / "mcdag/date5.xml")).outputs.size(), 15);
  EXPECT_TRUE(fails("ninefold availability " + (corpus / "mcdag/date5.xml").string(), 0, {"vtask 'Log1'"}));
  EXPECT_TRUE(fails("ninefold availability " + (corpus / "mcdag/uav.xml").string(), 1,
                    {"'Shar'", "cannot end before 16"}));
  EXPECT_TRUE(fails("ninefold availability " + (corpus / "mcdag/nlevels1.xml").string(), 2,
                    {"3 criticality levels"}));
}

}  // namespace
}  // namespace ninefold::testing
