#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/help.hpp"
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
  const std::optional<std::string> other = arguments.text("OTHER");
  const std::optional<std::string> other_model = arguments.text("--other-model");
  if (other_model && !other)
    throw InputError("--other-model is the model of a second result; give that result too");
  if (other && call.format() == "trace")
    throw InputError("-o: a trace is of one result; leave the second out");
  Report made = report_file(model, saved, call.report_options());
  if (other)
    made = side_by_side(
        made, report_file(other_model ? read_model(*other_model, call.read_options()) : model, *other),
        {saved, *other}, call.report_options());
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
  const Parameter saved{"RESULT", "", "A result saved as JSON"};
  return {{"check", "Verify a saved result, and recompute its figures",
           "ninefold check examples/two-tasks.yaml examples/two-tasks.routed.json",
           hiding(Topic::run, with_model({saved})), run_check},
          {"report", "Turn a saved result, or two, into a self-contained HTML or SVG file",
           "ninefold report examples/two-tasks.yaml examples/two-tasks.routed.json -o report.html",
           hiding(Topic::run,
                  hiding("--full --json --csv",
                         with_model({saved,
                                     {"OTHER", "", "A second result, to stand beside it", true},
                                     {"--other-model", "FILE", "The model of OTHER, if it has another"}}))),
           run_report},
          {"devices", "List and test the back ends, and time a GPU against the CPU", "ninefold devices",
           hiding("--backend --threads --seed", shared_flags()), run_devices}};
}

}  // namespace ninefold::cli
