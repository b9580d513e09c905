#include "host/analyses/result_text.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/help.hpp"
#include "host/cli/invocation.hpp"

namespace ninefold::cli {
namespace {

ExitCode run_convert(const Arguments& arguments) {
  const Invocation call(arguments, Output::model);
  const Model model = read_model(arguments.text("FILE").value(), call.read_options());
  call.print_model(model);
  for (const std::string& warning : analyses::left_out_warnings(model)) call.warn(warning);
  return done;
}

ExitCode run_generate(const Arguments& arguments) {
  const Invocation call(arguments, Output::model);
  call.print_model(generate(settings::generate_options(arguments)));
  return done;
}

}  // namespace

std::vector<Command> model_commands() {
  const Parameters dot = under(Topic::output, {{"--dot", "", "Print the task graph for Graphviz"}});
  return {{"convert", "Turn any supported format into a model file",
           "ninefold convert examples/brakes.yaml -o brakes.dot",
           Parameters{{"FILE", "", "A task graph or task set in any supported format"}} + dot +
               settings::read_parameters() + hiding(Topic::run, hiding("--full --csv", shared_flags())),
           run_convert},
          {"generate", "Make a seeded random model",
           "ninefold generate layered --tasks 200 --processors 8 --seed 3 -o layered.yaml",
           Parameters{{"KIND", "",
                       "schedule (or random, layered, fork-join), asil, fpga, availability or periodic"}} +
               settings::generate_parameters() + dot +
               hiding(Topic::run, hiding("--full --csv --quiet", shared_flags())),
           run_generate}};
}

}  // namespace ninefold::cli
