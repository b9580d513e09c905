#include "host/analyses/info/analysis.hpp"

#include <algorithm>

#include "host/analyses/analysis.hpp"

namespace ninefold::analyses::info {
namespace {

Answer run(const Job& job) {
  const ModelInfo found = ninefold::info(job.model);
  Answer answer = answer_of(job.model, std::make_shared<ModelInfo>(found));
  answer.summarise = [found, tasks = count_of(job.model.tasks)](JobOutcome& outcome) {
    outcome.figures = {tasks, static_cast<double>(found.edges), static_cast<double>(found.processors),
                       found.total_work.value_or(NAN).value(), found.critical_path.value_or(NAN).value()};
  };
  return answer;
}

}  // namespace

void figure_fields(Fields& row, ModelInfo& result) {
  using enum Presence;
  row({"tasks", types::count, "How many there are, without voters", required}, result.tasks);
  row({"edges", types::count, "How many there are", required}, result.edges);
  row({"processors", types::count, "How many there are", required}, result.processors);
  row({"links", types::count, "How many there are", required}, result.links);
  row({"total_work", types::time, "The sum of the tasks' mean weights", always}, result.total_work);
  row({"critical_path", types::time, "By the same weights, without the times of edges", always},
      result.critical_path);
}

void result_fields(Fields& row, ModelInfo& result) {
  std::vector<IgnoredKey> none;
  header_fields(row, "info", none);
  std::string_view name = row.model().name;
  row({"name", types::text, "Of the model"}, name);
  figure_fields(row, result);
}

void add_to(std::vector<Analysis>& list) {
  list.push_back({
      .name = "info",
      .summary = "Validate and summarise a model",
      .example = "ninefold info examples/brakes.yaml",
      .options = {},
      .run = run,
      .result_rows = [] { return declare(result_fields); },
      .uses_executor = false,
      .figures = {"task_count", "edge_count", "processor_count", "total_work", "critical_path"},
  });
}

}  // namespace ninefold::analyses::info
