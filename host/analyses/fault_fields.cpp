#include "host/analyses/fault_fields.hpp"

#include "host/model/keys.hpp"

namespace ninefold::analyses {
namespace {

using enum Presence;

void hourly_fields(Fields& row, std::optional<HourlyFailure>& known, bool in_full) {
  HourlyFailure figures = known.value_or(HourlyFailure{NAN, NAN, std::nullopt, NAN, NAN});
  row({"failure_per_hour", types::stated_number, "In an hour of operation: exact, or a proven upper bound",
       figure},
      figures.total);
  if (!row.shows(known || in_full)) return;
  row({"failure_per_hour_low", types::stated_number, "A proven lower bound on it", figure}, figures.low);
  std::optional<bool> transients_only = known ? std::optional(!figures.permanent) : std::nullopt;
  row({"transients_only", types::flag, "Whether the model has no permanent rates", always}, transients_only);
  row({"permanent", types::stated_number, "Its part from permanent faults alone", always}, figures.permanent);
  row({"transient", types::stated_number, "Its part from transient faults, also beside dead parts", figure},
      figures.transient);
  row({"undetected", types::stated_number, "Its part from faults on which a part does not fall silent",
       figure},
      figures.undetected);
  row({"failure_per_hour_without_lost_cycles", types::stated_number, "If no lost cycle were tolerated"},
      figures.without_lost_cycles);
  if (!row.reading() || std::isnan(figures.total)) return;
  if (transients_only == figures.permanent.has_value())
    row.refuse("transients_only", figures.permanent
                                      ? "it is true, but a figure of permanent faults is stated"
                                      : "it is false, but no figure of permanent faults is stated");
  if (std::isnan(figures.low)) figures.low = figures.total;
  known = figures;
}

}  // namespace

void fault_fields(Fields& row, FaultFigures& figures, bool in_full) {
  hourly_fields(row, figures.per_hour, in_full);
  part_list(row, {"single_points", types::text, "Each loses a safety-related task by falling silent", always},
            figures.single_points);
  part_list(row,
            {"undetected_single_points", types::text,
             "Each has a coverage below 1, and can fail the function alone", always},
            figures.undetected_single_points);
  row({"tolerates", types::integer(0), "No set of this many permanent faults is fatal", always},
      figures.tolerates);
  row({"tolerates_exact", types::flag, "False if it may tolerate more", always}, figures.tolerates_exact,
      true);
}

void fault_fields(Fields& row, std::optional<FaultFigures>& figures) {
  if (!row.shows(figures.has_value())) return;
  FaultFigures stated = figures.value_or(FaultFigures{});
  fault_fields(row, stated, false);
  if (row.reading() && (stated.tolerates || stated.per_hour || !stated.single_points.empty()))
    figures = std::move(stated);
}

void add_fault_figures(std::vector<double>& figures, const FaultFigures& faults) {
  const HourlyFailure hourly = faults.per_hour.value_or(HourlyFailure{NAN});
  figures.insert(figures.end(),
                 {static_cast<double>(faults.single_points.size()),
                  faults.tolerates ? static_cast<double>(*faults.tolerates) : NAN,
                  hourly.permanent ? hourly.total : NAN, hourly.permanent ? NAN : hourly.total});
}

}  // namespace ninefold::analyses
