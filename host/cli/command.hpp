#pragma once

#include <functional>

#include "host/settings/arguments.hpp"

namespace ninefold::cli {

using settings::Arguments;
using settings::Parameter;
using settings::Parameters;
using settings::Topic;

enum ExitCode {
  done = 0,
  not_met = 1,
  bad_input = 2,
  bad_environment = 3,
  internal_fault = 70,
  interrupted = 130
};

/// Under this name the arguments hold the whole command line, quoted for a shell.
inline constexpr const char* command_line_key = "command line";

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Parameters parameters;
  std::function<ExitCode(const Arguments&)> run;
};

/// Parses the command line, and runs the command that it names.
ExitCode dispatch(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace ninefold::cli
