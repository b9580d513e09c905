#include <csignal>
#include <new>

#include "host/cli/commands.hpp"
#include "host/cli/sweep_command.hpp"
#include "host/cli/terminal.hpp"

namespace ninefold::cli {

std::vector<Command> all_commands() {
  std::vector<Command> all;
  for (const auto& group : {analysis_commands(), inspect_commands(), model_commands()})
    all.insert(all.end(), group.begin(), group.end());
  all.push_back(
      sweep_command([](const auto& plan, const auto& store, const SweepOptions& options,
                       const Invocation& call) { return sweep(plan, store, options, call.executor()); }));
  all.push_back(completion_command());
  return all;
}

ExitCode run_main(const std::vector<Command>& commands, int argc, const char* const* argv) {
  // A write past a quota then fails with an error that can be reported.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return dispatch(commands, argc, argv);
  } catch (const InputError& error) {
    tell(std::string("error: ") + error.what());
    return bad_input;
  } catch (const EnvironmentError& error) {
    tell(std::string("error: ") + error.what());
    return bad_environment;
  } catch (const std::bad_alloc&) {
    tell("error: out of memory");
    return bad_environment;
  } catch (const std::exception& error) {
    tell(std::string("internal error, please report it: ") + error.what());
    return internal_fault;
  }
}

}  // namespace ninefold::cli
