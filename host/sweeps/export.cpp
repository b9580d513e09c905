#include <cmath>

#include "host/sweeps/row_writer.hpp"
#include "host/sweeps/summary_page.hpp"

namespace ninefold {
namespace sweeps {
namespace {

void export_runs(const Plan& plan, Store& store, const SweepExport& options, const output::Sink& write) {
  std::vector<std::string> titles = label_names(plan);
  titles.emplace_back("status");
  titles.insert(titles.end(), plan.analysis().figures.begin(), plan.analysis().figures.end());
  titles.emplace_back("reason");
  RowWriter rows(options.format, "runs", titles, write);
  const Gaps gaps = for_each_job(plan, store, options, [&](const StoredJob& job) {
    std::vector<output::Cell> row(job.labels.begin(), job.labels.end());
    row.emplace_back(job.status);
    for (const double figure : job.outcome.figures)
      row.push_back(std::isnan(figure) ? output::Cell() : output::Cell(figure));
    row.emplace_back(job.outcome.reason);
    rows.add(std::move(row), job.ignored);
  });
  rows.finish(gaps);
}

void export_fronts(const Plan& plan, Store& store, const SweepExport& options, const output::Sink& write) {
  plan.require_fronts();
  std::vector<std::string> titles = label_names(plan);
  titles.insert(titles.end(), {"hypervolume", std::string(plan.analysis().front_cost), "risk"});
  RowWriter rows(options.format, "fronts", titles, write);
  // The fronts of one model are measured in one box.
  std::vector<StoredJob> jobs;
  const auto flush = [&] {
    std::vector<std::vector<CostAndRisk>> fronts;
    fronts.reserve(jobs.size());
    for (const StoredJob& job : jobs) fronts.push_back(job.outcome.front);
    const std::vector<double> volumes = hypervolumes(fronts);
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      for (const CostAndRisk& point : fronts[i]) {
        std::vector<output::Cell> row(jobs[i].labels.begin(), jobs[i].labels.end());
        row.insert(row.end(), {volumes[i], point.cost, point.risk});
        rows.add(std::move(row), jobs[i].ignored);
      }
    }
    jobs.clear();
  };
  const Gaps gaps = for_each_job(plan, store, options, [&](const StoredJob& job) {
    if (!jobs.empty() && jobs.back().model != job.model) flush();
    jobs.push_back(job);
  });
  flush();
  rows.finish(gaps);
}

void export_summary(const Plan& plan, Store& store, const SweepExport& options, const output::Sink& write) {
  const Summary summary = summarise(plan, store, options);
  RowWriter rows(options.format, "groups", summary_titles(summary), write);
  for (const Group& group : summary.groups) rows.add(summary_row(summary, group), group.ignored);
  rows.finish(summary.gaps);
}

}  // namespace

void export_results(const Plan& plan, const std::filesystem::path& store, const SweepExport& options,
                    const output::Sink& write) {
  validate_shard(options.shard);
  Store results(store, Store::Access::read);
  if (options.format == SweepFormat::html || options.format == SweepFormat::svg) {
    return write(output::lay_out(
        summary_page(plan, summarise(plan, results, options)),
        {options.format == SweepFormat::html ? ReportFormat::html : ReportFormat::svg, options.command}));
  }
  (options.view == SweepView::runs     ? export_runs
   : options.view == SweepView::fronts ? export_fronts
                                       : export_summary)(plan, results, options, write);
}

}  // namespace sweeps

void export_sweep(const std::filesystem::path& plan, const std::filesystem::path& store,
                  const SweepExport& options, const std::function<void(std::string_view)>& write) {
  sweeps::export_results(sweeps::Plan(plan), store, options, write);
}

}  // namespace ninefold
