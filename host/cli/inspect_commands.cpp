#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/invocation.hpp"

namespace ninefold::cli {
namespace {

ExitCode run_check(const Arguments& arguments) {
  const Invocation call(arguments);
  const Model model = call.model();
  const analyses::Answer checked = analyses::check_saved({arguments.text("RESULT").value(), model});
  call.emit(checked.render(call.output_format()));
  call.warn_of(checked.ignored);
  return call.conclude(true, checked.met, checked.reason);
}

ExitCode run_report(const Arguments& arguments) {
  const Invocation call(arguments, Output::report);
  const Model model = call.model();
  const std::string saved = arguments.text("RESULT").value();
  const Report made = report_file(model, saved, call.report_options());
  call.emit(call.format() == "trace" ? chrome_trace(model, read_schedule(saved, model).schedule) : made.text);
  call.warn_of(made.ignored);
  return call.conclude(true, made.positive, made.verdict);
}

ExitCode run_devices(const Arguments& arguments) {
  const Invocation call(arguments);
  const std::vector<DeviceInfo> found = devices(call.control());
  call.print(found);
  const auto sound = [](const DeviceInfo& device) { return device.verified || !device.available; };
  return std::all_of(found.begin(), found.end(), sound) ? done : bad_environment;
}

}  // namespace

std::vector<Command> inspect_commands() {
  return {{"check", "Verify a saved result, and recompute its figures",
           "ninefold check examples/two-tasks.yaml examples/two-tasks.routed.json",
           with_model({{"RESULT", "", "A result saved as JSON"}}), run_check},
          {"report", "Turn a saved result into one self-contained HTML or SVG file",
           "ninefold report examples/two-tasks.yaml examples/two-tasks.routed.json -o report.html",
           with_model({{"RESULT", "", "A result saved as JSON"}}), run_report},
          {"devices", "List and test the back ends, and time a GPU against the CPU", "ninefold devices",
           shared_flags(), run_devices}};
}

}  // namespace ninefold::cli
