#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "bench/harness.hpp"
#include "bench/nsga2.hpp"
#include "kernels/random.hpp"

namespace ninefold::bench {
namespace {

Model fpga_model(int tasks, std::uint64_t seed = 1) {
  return generate({.kind = ModelKind::fpga, .seed = seed, .tasks = tasks});
}

analyses::fpga::Space space_of(const Model& model, bool prefetch) {
  return {model, Graph(model), {.prefetch = prefetch}, model.fpga.value().upset_rate.value()};
}

void design_kernel(State& state, const kernels::Context& context, int tasks) {
  const analyses::fpga::Space space = space_of(fpga_model(tasks), true);
  kernels::Random random(1, 0, 0);
  analyses::fpga::Counts counts(10'000 * space.order.size());
  for (std::uint8_t& count : counts) count = static_cast<std::uint8_t>(1 + random.few(3));
  std::vector<kernels::DesignFigures> figures;
  for ([[maybe_unused]] auto iteration : state)
    figures = kernels::evaluate_designs(context, space.problem, counts);
  const kernels::DesignFigures expected =
      kernels::evaluate_designs({Backend::reference}, space.problem, std::span(counts).last(tasks))[0];
  expect(state,
         figures.back().makespan == expected.makespan &&
             std::abs(figures.back().failure / expected.failure - 1) < 1e-12,
         "other figures");
  reads(state, figures.size(), space.problem, std::span(counts).first(tasks));
}

/// All 3^10 designs on one thread, each scheduled from the definitions.
void enumeration(State& state, bool prefetch) {
  const Model model = read_model(instance("fpga-10.json"));
  const analyses::fpga::Space space = space_of(model, prefetch);
  analyses::fpga::Archive archive;
  for ([[maybe_unused]] auto iteration : state) {
    analyses::fpga::Counts all;
    for (analyses::fpga::Counts counts(10, 1); counts.back() <= 3;) {
      all.insert(all.end(), counts.begin(), counts.end());
      for (int i = 0; ++counts[i] > 3 && i < 9; ++i) counts[i] = 1;
    }
    archive = {};
    archive.offer_all({Backend::reference}, space, all);
  }
  expect(state, archive.entries().size() == fpga(model, {.prefetch = prefetch}).front.size(),
         "another front");
}

void exact_front(State& state, const Model& model, bool prefetch) {
  FpgaResult result;
  for ([[maybe_unused]] auto iteration : state) result = fpga(model, {.prefetch = prefetch});
  expect(state, result.exact, "not exact");
  state.counters["points"] = static_cast<double>(result.front.size());
}

/// The slowest of ten generated graphs, as a command.
void twenty_tasks(State& state, bool prefetch) {
  double slowest = 0;
  double peak = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
      const TemporaryFile file(render(fpga_model(20, seed), ModelFormat::json));
      const TemporaryFile saved("");
      std::vector<std::string> arguments{"fpga", file.path(), "--json", "-o", saved.path()};
      if (prefetch) arguments.emplace_back("--prefetch");
      slowest = std::max(slowest, seconds_for([&] { run_command(state, arguments); }));
      peak = std::max(peak, state.counters["peak_mb"].value);
      expect(state, read_fpga(saved.path(), fpga_model(20, seed)).exact, "not exact");
    }
  }
  state.counters["slowest_s"] = slowest;
  state.counters["peak_mb"] = peak;
}

/// The share of the box between no redundancy and all of it that a front covers, on a linear or a logarithmic
/// scale of risk.
double hypervolume(const std::vector<FpgaFigures>& front, const FpgaResult& ours, bool logarithmic) {
  const FpgaFigures& none = ours.baselines[0].design.figures;
  const FpgaFigures& all = ours.baselines[2].design.figures;
  const auto height = [&](const FpgaFigures& f) {
    return logarithmic ? std::log(f.failure_probability.value()) : f.failure_probability.value();
  };
  double area = 0;
  double last = height(none);
  for (const FpgaFigures& point : front) {
    const double next = std::clamp(height(point), height(all), last);
    area += (last - next) * std::max(all.makespan.value() - point.makespan.value(), 0.0);
    last = next;
  }
  return area / (height(none) - height(all)) / (all.makespan.value() - none.makespan.value());
}

void against_nsga2(State& state, bool prefetch) {
  const Model model = fpga_model(100);
  FpgaResult result;
  double seconds = 0;
  for ([[maybe_unused]] auto iteration : state)
    seconds = seconds_for([&] { result = fpga(model, {.prefetch = prefetch}); });
  const analyses::fpga::Space space = space_of(model, prefetch);
  const analyses::fpga::Archive rival = nsga2_front(space, seconds);
  std::vector<FpgaFigures> ours;
  std::vector<FpgaFigures> theirs;
  for (const FpgaDesign& design : result.front) ours.push_back(design.figures);
  for (const analyses::fpga::Archive::Entry& entry : rival.entries())
    theirs.push_back(space.design(entry.counts).figures);
  for (const bool logarithmic : {false, true}) {
    const std::string scale = logarithmic ? "log" : "linear";
    state.counters["quality_uncovered_" + scale] = 1 - hypervolume(ours, result, logarithmic);
    state.counters["nsga2_uncovered_" + scale] = 1 - hypervolume(theirs, result, logarithmic);
  }
}

const Suite fpga_suite([] {
  for (const int tasks : {10, 100}) {
    add_kernel(fmt::format("evaluate_designs/{}", tasks),
               [=](State& s, const kernels::Context& c) { design_kernel(s, c, tasks); });
  }
  for (const bool prefetch : {false, true}) {
    const std::string mode = prefetch ? "prefetch" : "plain";
    add("fpga/enumeration/10/" + mode, [=](State& s) { enumeration(s, prefetch); });
    add("fpga/front/10/" + mode,
        [=](State& s) { exact_front(s, read_model(instance("fpga-10.json")), prefetch); });
    add("fpga/front/20/" + mode, [=](State& s) { twenty_tasks(s, prefetch); })->Iterations(1);
    add("fpga/front/100/" + mode, [=](State& s) { against_nsga2(s, prefetch); })->Iterations(1);
  }
});

}  // namespace
}  // namespace ninefold::bench
