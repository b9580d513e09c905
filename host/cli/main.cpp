#include "host/cli/commands.hpp"

int main(int argc, char** argv) { return ninefold::cli::run_main(ninefold::cli::all_commands(), argc, argv); }
