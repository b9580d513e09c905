#pragma once

#include "host/cli/command.hpp"

// Pages that are written from the commands and the rows, so that they cannot go stale.
namespace ninefold::manual {

std::string man_page(const std::vector<cli::Command>& commands);
std::string model_schema();
std::string result_schema();
/// Every key of a model, and what each analysis does with it.
std::string keys_page();

}  // namespace ninefold::manual
