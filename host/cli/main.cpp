#include "host/cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace ninefold::cli;
  return run_main({schedule_command(), pareto_command(), check_command(), info_command(), devices_command()},
                  argc, argv);
}
