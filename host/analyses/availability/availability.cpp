#include "ninefold/availability.hpp"

#include <cmath>
#include <stdexcept>

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/availability/check_tables.hpp"
#include "host/analyses/availability/closed_form.hpp"
#include "host/analyses/availability/table_builder.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/run.hpp"
#include "host/model/place.hpp"

namespace ninefold {

namespace analyses::availability {
namespace {

void analyse(const ModeJobs& jobs, AvailabilityResult& result) {
  const Model& model = jobs.model;
  auto tables = model.tables ? *model.tables : build_tables(jobs);
  if (const auto* shortfall = std::get_if<Shortfall>(&tables)) {
    result.shortfall = *shortfall;
    return;
  }
  result.tables = std::get<ModeTables>(std::move(tables));
  const std::vector<Violation> violations = check_tables(jobs, result.tables);
  if (!violations.empty()) {
    if (result.tables_built)
      throw std::logic_error("a table failed its check: " + violations.front().message);
    std::string text = violations.front().message;
    for (std::size_t i = 1; i < std::min<std::size_t>(violations.size(), 10); ++i)
      text += "\n  also " + violations[i].message;
    fail(place(model.source, 0, "tables"), text);
  }
  result.feasible = true;
  compute_figures(jobs, result.tables.lo, result);
}

}  // namespace

}  // namespace analyses::availability

using namespace analyses::availability;

AvailabilityResult availability(const Model& model, const AvailabilityOptions& options) {
  const Run run(Executor::reference(), options.control);
  AvailabilityResult result{.policy = options.policy, .hyperperiod = NAN, .tables_built = !model.tables};
  for (const Task& task : model.tasks)
    result.tasks_without_probability += task.overrun_probability || task.voter ? 0 : 1;
  result.complete = finishes([&] {
    const ModeJobs jobs(model, model.tables ? &*model.tables : nullptr, run.meter());
    result.hyperperiod = jobs.time(jobs.hyperperiod);
    AvailabilityResult whole = result;
    analyse(jobs, whole);
    result = std::move(whole);
  });
  result.ignored = ignored_keys(model);
  if (!result.complete) result.shortfall = analyses::stopped_shortfall("the tables and their figures");
  return result;
}

}  // namespace ninefold
