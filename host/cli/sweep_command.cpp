#include "host/cli/sweep_command.hpp"

#include <fmt/format.h>

#include <chrono>
#include <set>

#include "host/cli/help.hpp"
#include "host/cli/invocation.hpp"
#include "host/cli/terminal.hpp"
#include "host/core/text.hpp"
#include "host/formats/named_tables.hpp"
#include "host/sweeps/options.hpp"
#include "host/sweeps/results.hpp"

namespace ninefold::cli {
namespace {

std::function<void(const SweepResult&)> rate_line() {
  const auto show = status_line();
  if (!show) return {};
  return [show, start = std::chrono::steady_clock::now()](const SweepResult& counts) {
    if (counts.computed == 0) return;
    const double rate = static_cast<double>(counts.computed) /
                        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const std::int64_t behind = counts.computed + counts.reused;
    show(fmt::format("{} of {} jobs, {:.1f} a second, {:.0f} s left", behind, counts.jobs, rate,
                     static_cast<double>(counts.jobs - behind) / rate));
  };
}

void refuse_overwriting(const Arguments& arguments, const sweeps::Plan& plan, const std::string& store) {
  const std::string file = arguments.text("--output").value_or("-");
  if (file == "-") return;
  std::vector<std::string> stores = arguments.items("--merge");
  stores.push_back(store);
  for (const std::string& each : stores) {
    if (output::same_file(file, each) || output::same_file(file, each + "-journal"))
      refuse_output("-o", file, each == store ? "the store" : "an input");
  }
  for (const std::filesystem::path& model : plan.files()) {
    if (formats::is_read_with(model, file)) refuse_output("-o", file, "an input");
  }
}

ExitCode run_sweep(const Arguments& arguments, const SweepEngine& engine) {
  const Invocation call(arguments, Output::sweep);
  const std::filesystem::path plan = arguments.text("PLAN").value();
  const std::filesystem::path store = sweeps::store_of(plan, arguments);
  const sweeps::Plan jobs(plan);
  SweepExport output = sweeps::export_options(
      jobs, arguments,
      sweeps::format_names.parse(call.format() == "txt" && arguments.has("--full") ? "full" : call.format()));
  output.command = call.command_line();
  refuse_overwriting(arguments, jobs, store);

  const std::vector<std::string> sources = arguments.items("--merge");
  if (!sources.empty()) merge_stores(store, {sources.begin(), sources.end()});
  std::set<std::string> said;
  output.on_warning = [&](const std::string& message) {
    if (said.insert(message).second) call.warn(message);
  };
  std::optional<SweepResult> result = SweepResult{};
  if (!arguments.has("--no-run")) {
    SweepOptions options{output.shard, call.control(), arguments.has("--quiet") ? nullptr : rate_line(),
                         output.on_warning};
    options.control.progress = nullptr;
    result = engine(plan, store, options, call);
    if (!result) return done;
    if (!sources.empty() && result->computed > result->failed)
      call.warn(fmt::format("{} jobs were missing from the merged stores, and were computed here",
                            result->computed - result->failed));
  }
  if (!result->complete) {
    call.warn("the sweep was cut short; the same command resumes it");
    output.first_jobs = result->computed + result->reused;
  }
  if (!arguments.has("--no-export"))
    call.emit_pieces([&](const output::Sink& write) { sweeps::export_results(jobs, store, output, write); });
  if (arguments.has("--no-export") && !sources.empty()) {
    // What the merge left out, or found in conflict, shows only against the plan.
    sweeps::export_results(
        jobs, store,
        {.shard = output.shard, .first_jobs = output.first_jobs, .on_warning = output.on_warning},
        [](std::string_view) {});
  }
  if (!arguments.has("--quiet")) {
    call.remark(
        "", arguments.has("--no-run")
                ? "0 computed, as --no-run asks"
                : fmt::format("{} jobs: {} computed, of which {} failed; {} found in {}", result->jobs,
                              result->computed, result->failed, result->reused, printable(store.string())));
  }
  if (output.shard.count == 1 && result->jobs > 0 && result->failed == result->jobs)
    throw InputError("every job of the plan failed; `--show runs` gives the reasons");
  return was_interrupted() ? interrupted : done;
}

}  // namespace

Command sweep_command(const SweepEngine& engine) {
  return {"sweep", "Run many models under many settings, and resume where it stopped",
          "ninefold sweep examples/plans/bsh-goals.yaml --store study.sqlite -o runs.csv",
          sweeps::parameters() +
              under(Topic::output, {{"--no-export", "", "Show nothing; only fill the store"},
                                    {"--jsonl", "", "Print JSON Lines"}}) +
              hiding("--seed", shared_flags()),
          [engine](const Arguments& arguments) { return run_sweep(arguments, engine); }};
}

}  // namespace ninefold::cli
