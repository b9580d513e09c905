#include <fmt/format.h>
#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "bench/harness.hpp"
#include "host/analyses/asil/knapsack.hpp"

namespace ninefold::bench {
namespace {

void rank_kernel(State& state, const kernels::Context& context, int tasks) {
  const Model model = generate({.kind = ModelKind::asil, .tasks = tasks, .processors = 70});
  const analyses::asil::Catalogue catalogue({}, model);
  std::vector<kernels::RankedScheme> ranked;
  for ([[maybe_unused]] auto iteration : state) ranked = kernels::rank_schemes(context, catalogue.batch());
  expect(state, ranked == kernels::rank_schemes({Backend::reference}, catalogue.batch()), "another ranking");
  reads(state, 1, catalogue.batch().hazard);
}

/// The choice of schemes alone as a mixed-integer program: the solver is given their best ECUs.
double mip_cost(const analyses::asil::Catalogue& catalogue, double reliability) {
  const analyses::asil::Candidates& candidates = catalogue.exact();
  const std::unique_ptr<glp_prob, void (*)(glp_prob*)> problem(glp_create_prob(), glp_delete_prob);
  const int budget_row = static_cast<int>(candidates.size()) + 1;
  glp_add_rows(problem.get(), budget_row);
  glp_set_row_bnds(problem.get(), budget_row, GLP_UP, 0, 1000);
  for (int task = 1; task < budget_row; ++task) {
    glp_set_row_bnds(problem.get(), task, GLP_FX, 1, 1);
    for (const analyses::asil::Build& build : candidates[task - 1]) {
      const int column = glp_add_cols(problem.get(), 1);
      const std::array rows{0, task, budget_row};
      const std::array values{0.0, 1.0, 1000 * build.hazard / -std::log(reliability)};
      glp_set_col_kind(problem.get(), column, GLP_BV);
      glp_set_obj_coef(problem.get(), column, catalogue.money(build.cost));
      glp_set_mat_col(problem.get(), column, 2, rows.data(), values.data());
    }
  }
  glp_iocp settings;
  glp_init_iocp(&settings);
  settings.presolve = GLP_ON;
  settings.msg_lev = GLP_MSG_OFF;
  return glp_intopt(problem.get(), &settings) == 0 ? glp_mip_obj_val(problem.get()) : -1;
}

void mip(State& state, double reliability) {
  const Model model = read_model(instance("asil-100.json"));
  const analyses::asil::Catalogue catalogue({}, model);
  double cost = 0;
  for ([[maybe_unused]] auto iteration : state) cost = mip_cost(catalogue, reliability);
  const AsilResult ours = asil(model, {.reliability = reliability, .front = true});
  const auto point = std::find_if(ours.front.begin(), ours.front.end(), [&](const AsilPoint& p) {
    return p.failure_probability <= 1 - reliability;
  });
  expect(state, std::abs(cost - ours.figures.cost) < 1e-6 && point->cost == ours.figures.cost,
         "the solver's cost differs from ours");
  state.counters["quality_cost"] = cost;
}

void front(State& state, const Model& model) {
  AsilResult result;
  for ([[maybe_unused]] auto iteration : state) result = asil(model, {.front = true});
  expect(state, result.optimal && check(model, result).valid(), "not optimal");
  state.counters["points"] = static_cast<double>(result.front.size());
}

const Suite asil_suite([] {
  for (const int tasks : {1000, 10'000}) {
    add_kernel(fmt::format("rank_schemes/{}", tasks),
               [=](State& s, const kernels::Context& c) { rank_kernel(s, c, tasks); });
  }
  add("asil/front/100", [](State& s) { front(s, read_model(instance("asil-100.json"))); });
  add("asil/front/1000x70",
      [](State& s) { front(s, generate({.kind = ModelKind::asil, .tasks = 1000, .processors = 70})); });
  for (const double reliability : {0.9, 0.99, 0.999})
    add(fmt::format("asil/glpk/{}", reliability), [=](State& s) { mip(s, reliability); });
  add("asil/command/1000x70", [](State& state) {
    const TemporaryFile file(
        render(generate({.kind = ModelKind::asil, .tasks = 1000, .processors = 70}), ModelFormat::json));
    for ([[maybe_unused]] auto iteration : state) {
      expect(state,
             run_command(state, {"asil", file.path(), "--front", "--reliability", "0.99", "--json"}) == 0,
             "the command failed");
    }
  });
});

}  // namespace
}  // namespace ninefold::bench
