#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>

#include "bench/harness.hpp"
#include "bench/heft.hpp"

namespace ninefold::bench {
namespace {

/// Models of 6 to 14 tasks, each with a goal and the best makespan that is known.
std::vector<nlohmann::json> small_instances() {
  std::vector<nlohmann::json> all;
  std::ifstream file(instance("small-optima.jsonl"));
  for (std::string line; std::getline(file, line);) all.push_back(nlohmann::json::parse(line));
  return all;
}

struct Solved {
  double makespan = INFINITY;
  bool proven = false;
};

void compare_with_best(State& state, const std::function<Solved(const nlohmann::json&)>& solve) {
  const std::vector<nlohmann::json> all = small_instances();
  double sum = 0;
  double worst = 0;
  double slowest = 0;
  double proven = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (const nlohmann::json& one : all) {
      Solved solved;
      slowest = std::max(slowest, seconds_for([&] { solved = solve(one); }));
      const double ratio = solved.makespan / one["best"].get<double>();
      expect(state, std::isfinite(ratio), "no schedule");
      sum += ratio;
      worst = std::max(worst, ratio);
      proven += solved.proven ? 1 : 0;
    }
  }
  state.counters["quality_mean_share_of_best"] = sum / static_cast<double>(all.size());
  state.counters["quality_worst_share_of_best"] = worst;
  state.counters["slowest_s"] = slowest;
  state.counters["proven"] = proven;
}

void small_search(State& state) {
  compare_with_best(state, [&](const nlohmann::json& one) {
    const Model model = parse_model(one["model"].dump());
    const ScheduleResult result =
        schedule(model, {.max_failure_probability = one["max_failure_probability"].get<double>()});
    expect(state, check(model, result).valid(), "an invalid schedule");
    expect(state, result.lower_bound <= one["best"].get<double>() * (1 + 1e-12),
           "a bound above a known schedule");
    return Solved{result.figures.makespan.value(), result.optimal};
  });
}

void small_cp_sat(State& state, const std::string& python) {
  compare_with_best(state, [&](const nlohmann::json& one) {
    const TemporaryFile model(one["model"].dump());
    const TemporaryFile answer("");
    const std::string line =
        fmt::format("'{}' '{}/bench/peers/cp_sat.py' {} {} 5 >{}", python, NINEFOLD_SOURCE_DIR, model.path(),
                    one["max_failure_probability"].get<double>(), answer.path());
    Solved solved;
    if (std::system(line.c_str()) != 0 || !(std::ifstream(answer.path()) >> solved.makespan >> solved.proven))
      return Solved{};
    return solved;
  });
}

void add_large(const std::string& name, const std::function<Model()>& make) {
  add("peers/" + name, [=](State& state) {
    const Model model = make();
    Schedule peers;
    state.counters["heft_s"] = seconds_for([&] { peers = heft(model); });
    const ScheduleCheck checked = check(model, peers);
    ScheduleResult ours;
    for ([[maybe_unused]] auto iteration : state)
      ours = schedule(model, {.max_failure_probability = 1, .max_replicas = 1});
    expect(state, checked.valid() && check(model, ours).valid(), "an invalid schedule");
    state.counters["quality_share_of_heft"] =
        ours.figures.makespan.value() / checked.figures.value().makespan.value();
    state.counters["over_bound"] = ours.figures.makespan.value() / ours.lower_bound.value();
  })->Iterations(1);
}

const Suite peers_suite([] {
  add("peers/small/search", small_search)->Iterations(1);
  if (const char* python = std::getenv("NINEFOLD_PEER_PYTHON"))
    add("peers/small/cp_sat", [=](State& s) { small_cp_sat(s, python); })->Iterations(1);
  add_large("thousand-tasks", [] { return read_model(instance("thousand-tasks.json")); });
  for (const int tasks : {1000, 10'000}) {
    for (const GraphShape shape : {GraphShape::random, GraphShape::layered}) {
      for (const double ratio : {0.1, 5.0}) {
        add_large(fmt::format("{}/{}/{}", shape == GraphShape::random ? "random" : "layered", tasks, ratio),
                  [=] {
                    return generate(
                        {.tasks = tasks, .processors = 16, .shape = shape, .communication_ratio = ratio});
                  });
      }
    }
  }
});

}  // namespace
}  // namespace ninefold::bench
