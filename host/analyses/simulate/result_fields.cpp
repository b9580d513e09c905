#include "host/analyses/simulate/analysis.hpp"

namespace ninefold::analyses::simulate {
namespace {

using enum Presence;

void contributor_fields(Fields& row, Contributor& part) {
  row({"kind", types::choice(component_names), "What it is", required}, part.kind);
  row({"name", reference_to(part.kind), "Its name", required}, part.index);
  row({"share", types::amount, "Of all failures, those in which it has a part", required}, part.share);
}

void estimate_fields(Fields& row, Estimate& estimate) {
  row({"estimate", types::amount, "Of the quantity; null if there was no time for a sample", figure},
      estimate.estimate);
  row({"low", types::amount, "Of the 95% interval", required}, estimate.low);
  row({"high", types::amount, "Of the 95% interval; one-sided if nothing failed", figure}, estimate.high);
  row({"samples", types::count, "How many were drawn", required}, estimate.samples);
  row({"failures", types::count, "How many of them failed", always}, estimate.failures);
  row({"method", types::choice(simulate_method_names), "How they were drawn", required}, estimate.method);
  row({"analytic", types::amount, "What the formula gives, where there is one", always}, estimate.analytic);
  row.list({"contributors", types::lines, "The largest few of each kind", always}, estimate.contributors,
           contributor_fields);
}

}  // namespace

void result_fields(Fields& row, SimulateResult& result) {
  header_fields(row, "simulate", result.ignored);
  std::string_view quantity = result.per_hour          ? "failure_per_hour"
                              : result.outputs.empty() ? "failure_probability"
                                                       : "unavailability";
  row({"quantity", types::text, "What is estimated", always}, quantity);
  if (row.reading()) result.per_hour = quantity == "failure_per_hour";
  row({"transients_only", types::flag, "Per hour: the model has no permanent rates"}, result.transients_only);
  row({"converged", types::flag, "False if sampling ended short of the relative error", required},
      result.converged);
  row(complete_field, result.complete);
  estimate_fields(row, result);
  row.map({"outputs", types::lines, "For availability: the same by task"}, types::task, result.outputs,
          &OutputEstimate::task, estimate_fields);
}

SimulateResult saved_result(const formats::ResultFile& file) { return file.read("simulate", result_fields); }

}  // namespace ninefold::analyses::simulate
