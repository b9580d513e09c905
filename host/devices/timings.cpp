#include "host/devices/timings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "host/core/function_ref.hpp"
#include "host/output/table.hpp"
#include "ninefold/ninefold.hpp"

namespace ninefold {
namespace {

using Job = FunctionRef<void(std::int64_t size, const Executor&)>;

double seconds_for(Job job, std::int64_t size, const Executor& executor) {
  const auto start = std::chrono::steady_clock::now();
  job(size, executor);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> spread_goals(std::int64_t count) {
  std::vector<double> goals;
  goals.reserve(count);
  for (std::int64_t i = 0; i < count; ++i)
    goals.push_back(1e-7 * std::pow(1e3, static_cast<double>(i) / static_cast<double>(count)));
  return goals;
}

}  // namespace

std::vector<DeviceTiming> time_both_sides(const Executor& cpu, const Executor& gpu,
                                          const std::function<bool()>& should_stop) {
  std::vector<DeviceTiming> timings;
  const auto measure = [&](const char* name, std::int64_t least, std::int64_t most, Job job) {
    // The first call loads the kernel and makes the buffers.
    if (!should_stop()) job(least, gpu);
    for (std::int64_t size = least; size <= most && !should_stop(); size *= 4) {
      timings.push_back(
          {name, static_cast<double>(size), seconds_for(job, size, cpu), seconds_for(job, size, gpu)});
      if (std::max(timings.back().cpu_seconds, timings.back().gpu_seconds) > 0.5) return;
    }
  };
  const Model model = generate({.tasks = 50, .preset = Preset::bsh_6});
  measure("BSH, goals", 4, 16384, [&](std::int64_t goals, const Executor& executor) {
    pareto(model, {.goals = spread_goals(goals), .method = ScheduleMethod::bsh}, executor);
  });
  measure("search, goals", 4, 4096, [&](std::int64_t goals, const Executor& executor) {
    pareto(model, {.goals = spread_goals(goals), .effort = 0.002 * static_cast<double>(goals)}, executor);
  });
  const Schedule design =
      schedule(model, {.max_failure_rate = 1e-5, .method = ScheduleMethod::bsh}, cpu).schedule;
  for (const SimulateMethod method : {SimulateMethod::plain, SimulateMethod::rare}) {
    measure(method == SimulateMethod::plain ? "plain sampling, samples" : "rare sampling, samples", 1 << 16,
            1 << 28, [&](std::int64_t samples, const Executor& executor) {
              simulate(model, design, {.samples = samples, .method = method}, executor);
            });
  }
  return timings;
}

void add_timings(output::PlainText& text, const std::vector<DeviceTiming>& timings) {
  output::Table table({"job", "size", "cpu, s", "cuda, s"});
  std::vector<std::string> verdicts;
  for (auto first = timings.begin(), last = first; first != timings.end(); first = last) {
    auto pays = first;
    for (; last != timings.end() && last->job == first->job; ++last) {
      table.add({last->job, fmt::format("{:.0f}", last->size), fmt::format("{:.4f}", last->cpu_seconds),
                 fmt::format("{:.4f}", last->gpu_seconds)});
      if (last->gpu_seconds >= last->cpu_seconds) pays = last + 1;
    }
    verdicts.push_back(pays == last
                           ? fmt::format("{}: the GPU does not pay at {:.0f}, the most that was tried",
                                         first->job, (last - 1)->size)
                           : fmt::format("{}: the GPU pays from {:.0f}", first->job, pays->size));
  }
  text.list("", verdicts);
  text.table("", table, table.rows.size());
}

}  // namespace ninefold
