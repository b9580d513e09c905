#include "host/faults/exposure.hpp"

#include <algorithm>

#include "host/model/parts.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::faults {

bool has_hourly_figures(const Model& model, const Circuit& circuit) {
  return circuit.cycle && model.time_unit &&
         std::all_of(circuit.parts.begin(), circuit.parts.end(),
                     [&](PlatformPart part) { return transient_rate_of(model, part).has_value(); });
}

Exposure::Exposure(const Model& model, const Schedule& schedule, const WorkMeter& meter)
    : circuit(full_circuit(model, schedule, meter)),
      has_permanent_rates(require_permanent_rates(model)),
      period_hours(convert_time(circuit.cycle.value().value(), model.time_unit.value(), TimeUnit::h)) {
  const TimeUnit unit = model.time_unit.value();
  if (has_permanent_rates)
    mission_hours = convert_time(model.mission_time.value().value(), unit, TimeUnit::h);
  const auto per_hour = [&](const std::optional<Rate>& rate) {
    return convert_time(rate.value_or(0).value(), TimeUnit::h, unit);
  };
  std::vector<double> rates;
  for (int i = 0; i < circuit.part_count(); ++i) {
    const PlatformPart part = circuit.parts[i];
    const double missed = 1 - coverage_of(model, part);
    rates.push_back(per_hour(permanent_rate_of(model, part)));
    undetected.emplace_back(missed * rates[i], missed * per_hour(transient_rate_of(model, part)) *
                                                   circuit.busy[i] / circuit.cycle.value().value());
    if (rates[i] > 0) mortal.push_back(i);
  }
  std::stable_sort(mortal.begin(), mortal.end(), [&](int a, int b) { return rates[a] > rates[b]; });
  for (const int part : mortal) hazards.push_back(rates[part] * mission_hours);
}

double Exposure::all_undetected() const {
  double sum = 0;
  for (const auto& [permanent, transient] : undetected) sum += permanent + transient;
  return sum;
}

std::vector<int> Exposure::parts_of(std::span<const int> members) const {
  std::vector<int> parts;
  parts.reserve(members.size());
  for (const int member : members) parts.push_back(mortal[member]);
  return parts;
}

}  // namespace ninefold::faults
