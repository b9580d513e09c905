#include "host/faults/figures.hpp"

#include "host/faults/routed_points.hpp"
#include "host/model/parts.hpp"
#include "host/model/rates.hpp"

namespace ninefold::faults {

FaultFigures tolerance_figures(const Model& model, const Circuit& circuit, CutSetSearch& search) {
  constexpr double steps_an_order = 5e8;
  FaultFigures figures;
  for (const PlatformPart part : circuit.parts) {
    if (coverage_of(model, part) < 1) figures.undetected_single_points.push_back(part);
  }
  if (circuit.fewest_replicas == 0) return figures;
  if (search.order() == 0) search.advance(kernels::infinity);
  const kernels::Scenarios& sets = search.sets();
  for (int i = 0; i < sets.size() && sets[i].size() == 1; ++i)
    figures.single_points.push_back(circuit.parts[sets[i][0]]);
  // The processors of a task's replicas are a fatal set, so that size need not be tried.
  const auto settled = [&] { return sets.size() > 0 || search.order() + 1 >= circuit.fewest_replicas; };
  while (!settled() && search.advance(steps_an_order)) {
  }
  figures.tolerates = sets.size() > 0 ? static_cast<int>(sets[0].size()) - 1 : search.order();
  figures.tolerates_exact = settled();
  return figures;
}

HourlyFailure hourly_figures(const kernels::Context& context, const Exposure& exposure,
                             const ScenarioTree& tree) {
  const double undetected = exposure.all_undetected();
  const auto sum = [&](const ScenarioTree& of, double Interval::*side) {
    return of.permanent().*side + of.transient().*side + undetected;
  };
  HourlyFailure figures{sum(tree, &Interval::high), sum(tree, &Interval::low), std::nullopt,
                        tree.transient().high, undetected};
  if (exposure.has_permanent_rates) figures.permanent = tree.permanent().high;
  if (exposure.circuit.lost_cycles > 0)
    finishes([&] { figures.without_lost_cycles = sum(ScenarioTree(context, exposure, 0), &Interval::high); });
  return figures;
}

FaultFigures fault_figures(const kernels::Context& context, const Model& model, const Schedule& schedule) {
  if (!iteration_period(model) || !model.time_unit) {
    if (std::optional<FaultFigures> figures = routed_tolerance(model, Graph(model), schedule))
      return std::move(*figures);
  }
  const Circuit circuit = permanent_circuit(model, schedule, context.meter());
  CutSetSearch search(context, circuit);
  FaultFigures figures = tolerance_figures(model, circuit, search);
  if (!has_hourly_figures(model, circuit)) return figures;
  finishes([&] {
    const Exposure exposure(model, schedule, context.meter());
    figures.per_hour =
        hourly_figures(context, exposure, ScenarioTree(context, exposure, circuit.lost_cycles));
  });
  return figures;
}

}  // namespace ninefold::faults
