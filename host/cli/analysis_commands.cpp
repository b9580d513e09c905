#include "host/analyses/analysis.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/invocation.hpp"

namespace ninefold::cli {
namespace {

ExitCode run_analysis(const analyses::Analysis& analysis, const Arguments& arguments) {
  Invocation call(arguments, analysis.has_trace         ? Output::traced
                             : analysis.open != nullptr ? Output::analysis
                                                        : Output::plain);
  std::vector<std::pair<std::string, std::string>> exports;
  if (analysis.exports != nullptr) exports = analysis.exports(arguments);
  for (const auto& [flag, path] : exports) call.check_writable(flag, path);
  const Model model = call.model();
  const analyses::Answer answer =
      analysis.run({model, arguments, call.control(), [&] { return call.executor(); }});
  for (std::size_t i = 0; i < answer.exports.size(); ++i) write_file(exports.at(i).second, answer.exports[i]);
  if (answer.render) {
    const std::string& format = call.format();
    call.emit(format == "trace"                     ? answer.trace()
              : format == "html" || format == "svg" ? answer.report(call.report_options()).text
                                                    : answer.render(call.output_format()));
  }
  call.warn_of(answer.ignored);
  for (const std::string& warning : answer.warnings) call.warn(warning);
  return call.conclude(answer.complete, answer.met, answer.reason);
}

}  // namespace

std::vector<Command> analysis_commands() {
  std::vector<Command> commands;
  for (const analyses::Analysis& analysis : analyses::all()) {
    commands.push_back(
        {std::string(analysis.name), std::string(analysis.summary), std::string(analysis.example),
         with_model(analysis.command_options + analysis.options),
         [&analysis](const Arguments& arguments) { return run_analysis(analysis, arguments); }});
  }
  return commands;
}

}  // namespace ninefold::cli
