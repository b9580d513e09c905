#include <fmt/format.h>

#include "host/manual/pages.hpp"
#include "ninefold/devices.hpp"

namespace ninefold::manual {

using cli::Command;
using cli::Parameter;

namespace {

std::string roff(std::string_view text) {
  std::string safe = "\\&";
  for (const char c : text) safe += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  return safe;
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string text = fmt::format(
      ".TH NINEFOLD 1 \"\" \"ninefold {}\"\n.SH NAME\nninefold \\- design fault-tolerant real-time systems\n"
      ".SH SYNOPSIS\n.B ninefold\n.I COMMAND\n.RI [ ARGUMENTS ]\n.SH COMMANDS\n",
      version());
  for (const Command& command : commands) {
    text += fmt::format(".SS {}\n{}. For example:\n.PP\n.RS\n{}\n.RE\n", command.name, roff(command.summary),
                        roff(command.example));
    for (const Parameter& parameter : command.parameters)
      text += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(parameter.name), roff(parameter.value),
                          roff(parameter.help));
  }
  return text +
         ".SH EXIT STATUS\n0 done; 1 the goal cannot be met, or a result is not valid; 2 bad usage or "
         "input;\n"
         "3 the environment; 70 a fault in ninefold; 130 interrupted.\n"
         ".SH FILES\nThe manual is in share/doc/ninefold, and examples and schemas are in share/ninefold.\n";
}

}  // namespace ninefold::manual
