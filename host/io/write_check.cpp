#include "host/io/result_output.hpp"
#include "host/io/schedule_output.hpp"
#include "ninefold/write.hpp"

namespace ninefold {
namespace io {
namespace {

std::string runs_csv(const Model& model, const std::vector<ScheduleCheck>& runs) {
  Table table(with_figure_titles({"run", "valid", "violations"}, model, true));
  for (std::size_t i = 0; i < runs.size(); ++i) {
    table.add(with_figures({i + 1, runs[i].valid(), runs[i].violations.size()}, runs[i].figures));
  }
  return table.csv();
}

}  // namespace

}  // namespace io

std::string render(const Model& model, const ScheduleCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return io::runs_csv(model, {result});
  if (format == OutputFormat::table) {
    io::Table table;
    if (result.figures) io::add_figures(table, model, *result.figures);
    return io::verdict_text(result.violations) + table.aligned();
  }
  io::JsonWriter json("check", model);
  io::write_verdict(json, result.violations);
  io::write_figures(json, result.figures);
  return json.finish();
}

std::string render(const Model& model, const ParetoCheck& result, OutputFormat format) {
  if (format == OutputFormat::csv) return io::runs_csv(model, result.runs);
  if (format == OutputFormat::table) {
    io::Table table(io::with_figure_titles({"run"}, model, false));
    for (std::size_t i = 0; i < result.runs.size(); ++i)
      table.add(io::with_figures({i + 1}, result.runs[i].figures));
    return io::verdict_text(result.violations) + table.aligned();
  }
  io::JsonWriter json("check", model);
  io::write_verdict(json, result.violations);
  json.records("runs", result.runs, [&](const ScheduleCheck& run) {
    json.field("valid", run.valid());
    io::write_figures(json, run.figures);
  });
  return json.finish();
}

}  // namespace ninefold
