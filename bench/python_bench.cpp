#include <fmt/format.h>

#include <cstdlib>
#include <fstream>

#include "bench/harness.hpp"

namespace ninefold::bench {
namespace {

double python_figure(State& state, const std::string& python, std::string_view name) {
  const TemporaryFile answer("");
  const std::string line =
      fmt::format("'{}' '{}/bench/python_calls.py' {} >{}", python, NINEFOLD_SOURCE_DIR, name, answer.path());
  double figure = 0;
  expect(state, std::system(line.c_str()) == 0 && (std::ifstream(answer.path()) >> figure),
         "the script failed");
  return figure;
}

/// The row's own time is that of the three scripts.
const Suite python_suite([] {
  const char* python = std::getenv("NINEFOLD_PYTHON");
  if (python == nullptr) return;
  add("python", [=](State& state) {
    for ([[maybe_unused]] auto iteration : state) {
      state.counters["call_ms"] = 1000 * python_figure(state, python, "overhead");
      state.counters["gain_of_two_threads"] = python_figure(state, python, "threads");
      state.counters["ctrl_c_s"] = python_figure(state, python, "interrupt");
    }
  })->Iterations(1);
});

}  // namespace
}  // namespace ninefold::bench
