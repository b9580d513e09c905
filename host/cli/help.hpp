#pragma once

#include "host/cli/command.hpp"

namespace ninefold::cli {

std::string overview(const std::vector<Command>& commands);
/// Its flags in groups, the common ones first. Unless `all`, only those that bear on the command.
std::string help_of(const Command& command, bool all);

/// Leaves these to `--help-all`. Their names have spaces between them.
Parameters hiding(std::string_view flags, Parameters parameters);
/// Likewise all of that topic, but `--quiet`.
Parameters hiding(Topic topic, Parameters parameters);

}  // namespace ninefold::cli
