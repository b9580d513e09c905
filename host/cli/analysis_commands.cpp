#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/help.hpp"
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
    call.show_verdict([&] { return answer.render(OutputFormat::table); });
  }
  call.warn_of(answer.ignored);
  for (const std::string& warning : answer.warnings) call.warn(warning);
  return call.conclude(answer.complete, answer.met, answer.reason);
}

Parameters parameters_of(const analyses::Analysis& analysis) {
  const Parameters own = analysis.options + analysis.command_options;
  Parameters all = with_model(own);
  for (Parameter& one : all) {
    const bool own_flag = std::ranges::count(own, one.name, &Parameter::name) > 0;
    if (one.topic == Topic::model && analysis.keys != nullptr)
      one.in_help = one.in_help && analysis.keys().reads(settings::key_given_by(one.name));
    if (one.name == "--column") one.in_help = analysis.keys == nullptr;
    if (one.name == "--seed") one.in_help = own_flag;
    if (one.name == "--backend" || one.name == "--threads") one.in_help = analysis.uses_executor;
  }
  // One that reads no key of its own takes its model as another has left it, or only describes it.
  if (analysis.keys != nullptr) return all;
  return analysis.uses_executor ? hiding(Topic::model, all) : hiding(Topic::run, all);
}

}  // namespace

std::vector<Command> analysis_commands() {
  std::vector<Command> commands;
  for (const analyses::Analysis& analysis : analyses::all()) {
    commands.push_back(
        {std::string(analysis.name), std::string(analysis.summary), std::string(analysis.example),
         parameters_of(analysis),
         [&analysis](const Arguments& arguments) { return run_analysis(analysis, arguments); }});
  }
  return commands;
}

}  // namespace ninefold::cli
