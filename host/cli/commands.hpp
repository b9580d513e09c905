#pragma once

#include "host/cli/command.hpp"

namespace ninefold::cli {

std::vector<Command> analysis_commands();
std::vector<Command> inspect_commands();
std::vector<Command> model_commands();
Command completion_command();

/// A script for `bash`, `zsh` or `fish`.
std::string completion(std::string_view shell, const std::vector<Command>& commands);

/// Those of all groups, in the order of the help.
std::vector<Command> all_commands();

/// Runs one of `commands`, and turns any exception into a message and an exit code.
ExitCode run_main(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace ninefold::cli
