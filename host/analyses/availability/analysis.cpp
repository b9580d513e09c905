#include "host/analyses/availability/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/analyses/availability/inputs.hpp"

namespace ninefold::analyses::availability {
namespace {

const KeyUse& key_use() {
  static const KeyUse use(
      "period criticality_levels processors.speed tasks.wcet tasks.criticality tasks.wcet_hi "
      "tasks.overrun_probability "
      "tasks.firm tasks.output tasks.replicas tasks.voter tasks.period tasks.deadline tasks.offset "
      "tasks.jitter edges.from edges.to tables",
      {{"links.connects links.bandwidth",
        "It matters only through the times of edges, which are named as ignored."}});
  return use;
}

void option_rows(Fields& row, AvailabilityOptions& options) {
  row({"--policy", types::choice(policy_names), "firm (default), contain or discard"}, options.policy);
}

constexpr const char* prism_flag = "--export-prism";

std::vector<std::pair<std::string, std::string>> prism_files(const settings::Arguments& arguments) {
  const std::optional<std::string> automaton = arguments.text(prism_flag);
  if (!automaton) return {};
  const std::string properties = std::filesystem::path(*automaton).replace_extension(".props");
  if (automaton == properties)
    throw InputError(
        "--export-prism: the properties go to a file that ends in .props, so the automaton needs another "
        "name");
  return {{prism_flag, *automaton}, {prism_flag, properties}};
}

void summarise(const AvailabilityResult& result, JobOutcome& outcome) {
  double worst = 0;
  double sum = 0;
  for (const OutputAvailability& output : result.outputs) {
    worst = std::max(worst, output.unavailability[result.policy].value());
    sum += output.unavailability[result.policy].value();
  }
  if (result.feasible)
    outcome.figures = {worst, sum / count_of(result.outputs),
                       result.mode_switch_probability[result.policy].value()};
}

Answer run(const Job& job) {
  const auto result =
      std::make_shared<AvailabilityResult>(ninefold::availability(job.model, job.options(option_rows)));
  Answer answer = answer_of(job.model, result);
  if (result->tasks_without_probability > 0) {
    answer.warnings.push_back(std::to_string(result->tasks_without_probability) +
                              " of the tasks have no overrun probability, and are taken never to overrun");
  }
  if (job.arguments.has(prism_flag) && result->feasible) {
    PrismExport exported = export_prism(job.model, *result);
    answer.exports = {std::move(exported.automaton), std::move(exported.properties)};
  }
  answer.summarise = [result](JobOutcome& outcome) { summarise(*result, outcome); };
  return answer;
}

std::vector<Readiness> needs(const Model& model) {
  const bool overruns =
      std::ranges::any_of(model.tasks, [](const Task& task) { return task.overrun_probability.has_value(); });
  return {Needs(model, "availability")
              .that(overruns, "an overrun_probability of any task")
              .that(!model.processors.empty(), "processors (--processors)")
              .wcets()
              .periods()
              .no_cycle()
              .after([&] { static_cast<void>(ModeJobs(model, nullptr)); })};
}

}  // namespace

std::vector<IgnoredKey> ignored_keys(const Model& model) { return key_use().ignored(model); }

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "availability",
      .summary = "The availability of each output of a mixed-criticality system",
      .example = "ninefold availability examples/uav.yaml --export-prism uav.prism",
      .options = settings::parameters_of(option_rows),
      .run = run,
      .keys = key_use,
      .needs = needs,
      .result_rows = [] { return declare(result_fields); },
      .main_tables = "outputs",
      .check_rows = [] { return declare(check_fields); },
      .open =
          [](const formats::ResultFile& file) {
            return answer_of(file.model(), std::make_shared<AvailabilityResult>(saved_result(file)));
          },
      .uses_executor = false,
      .command_options = {{prism_flag, "FILE", "Write the automaton to FILE, and its properties beside it"}},
      .exports = prism_files,
      .figures = {"worst_unavailability", "mean_unavailability", "mode_switch_probability"},
  });
}

}  // namespace ninefold::analyses::availability
