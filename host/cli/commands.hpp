#pragma once

#include "host/cli/command.hpp"

namespace ninefold::cli {

Command schedule_command();
Command pareto_command();
Command check_command();
Command info_command();
Command devices_command();

/// Runs one of `commands`, and turns any exception into a message and an exit code.
ExitCode run_main(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace ninefold::cli
