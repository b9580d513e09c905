#pragma once

#include "tests/support/helpers.hpp"

namespace ninefold::testing {

class Sweep : public ::testing::Test {
 protected:
  SweepResult run(const std::string& text, const SweepOptions& options = {},
                  const Executor& executor = Executor::cpu()) {
    return sweep(scratch.write("plan.yaml", text), store, options, executor);
  }

  std::string exported(const SweepExport& options = {}) {
    std::string text;
    export_sweep(scratch.path("plan.yaml"), store, options, [&](std::string_view piece) { text += piece; });
    return text;
  }

  Scratch scratch;
  std::string store = scratch.path("store.sqlite");
  const std::string goals = R"(analysis: schedule
models: [{generate: schedule, tasks: 12, preset: bsh-4, seed: {from: 1, to: 3}}]
settings: {max-failure-rate: [1e-3, 1e-6, 1e-40], method: bsh, max_replicas: [2, 4]})";
};

}  // namespace ninefold::testing
