#include "host/core/spellings.hpp"
#include "host/settings/options.hpp"

namespace ninefold::settings {

Parameters availability_parameters() { return {{"--policy", "NAME", "firm (default), contain or discard"}}; }

AvailabilityOptions availability_options(const Arguments& arguments) {
  return {arguments.choice("--policy", policy_names).value_or(AvailabilityOptions{}.policy)};
}

Parameters periodic_parameters() {
  return {
      {"--scheduler", "NAME", "rm, dm, edf or given (default: given if all tasks have a priority, else rm)"},
      {"--non-preemptive", "", "A job that has started runs to its end"},
      {"--recovery", "NAME",
       "reserved, levels, reserved-per-job or levels-per-job (default: the first that works)"},
      {"--sporadic", "", "Accept no verdict that needs strictly periodic release"},
      {"--exposure-bound", "", "Take exposures from their bound, and play no hyperperiod"}};
}

PeriodicOptions periodic_options(const Arguments& arguments) {
  return {arguments.choice("--scheduler", scheduler_names), arguments.has("--non-preemptive"),
          arguments.choice("--recovery", recovery_names), arguments.has("--sporadic"),
          arguments.has("--exposure-bound")};
}

Parameters simulate_parameters() {
  return {{"--samples", "N", "Stop after N samples"},
          {"--relative-error", "E", "Stop when the 95% interval is within E of the estimate (default: 0.01)"},
          {"--method", "NAME", "auto (default), plain or rare"}};
}

SimulateOptions simulate_options(const Arguments& arguments) {
  return {arguments.parsed("--samples",
                           [](std::string_view text) {
                             return static_cast<std::uint64_t>(parse_integer(text, 1, INT64_MAX));
                           }),
          arguments.number("--relative-error", Range::positive),
          arguments.choice("--method", simulate_method_names).value_or(SimulateMethod::automatic),
          arguments.seed()};
}

}  // namespace ninefold::settings
