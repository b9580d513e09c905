#include "host/sweeps/summary_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "host/analyses/result_text.hpp"
#include "host/output/charts.hpp"

namespace ninefold::sweeps {
namespace {

/// The positions of the labels that differ between groups.
std::vector<std::size_t> varying_labels(const Summary& summary) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < summary.labels.size(); ++i) {
    const auto differs = [&](const Group& group) {
      return group.labels[i] != summary.groups.front().labels[i];
    };
    if (std::any_of(summary.groups.begin(), summary.groups.end(), differs)) positions.push_back(i);
  }
  return positions;
}

std::string number_that(std::int64_t count) { return fmt::format("{} {}", count, count == 1 ? "is" : "are"); }

template <class Value>
output::Plot plot_of(const Summary& summary, const std::string& figure, const Value& value_of) {
  std::vector<std::size_t> varying = varying_labels(summary);
  const std::size_t across = varying.back();
  varying.pop_back();
  output::Plot plot{.x_title = summary.labels[across], .y_title = figure};
  double least = INFINITY;
  double most = 0;
  for (const Group& group : summary.groups) {
    const std::optional<double> value = value_of(group);
    if (!value) continue;
    std::string name;
    for (const std::size_t i : varying)
      name += fmt::format("{}{} {}", name.empty() ? "" : ", ", summary.labels[i], group.labels[i]);
    auto series = std::find_if(plot.series.begin(), plot.series.end(),
                               [&](const output::Series& one) { return one.name == name; });
    if (series == plot.series.end()) series = plot.series.insert(series, {name});
    auto category = std::find(plot.categories.begin(), plot.categories.end(), group.labels[across]);
    if (category == plot.categories.end()) category = plot.categories.insert(category, group.labels[across]);
    series->points.push_back({static_cast<double>(category - plot.categories.begin()), *value});
    least = std::min(least, *value);
    most = std::max(most, *value);
  }
  plot.log_y = least > 0 && most > 300 * least;
  return plot;
}

}  // namespace

std::vector<std::string> summary_titles(const Summary& summary) {
  std::vector<std::string> titles = summary.labels;
  titles.insert(titles.end(), {"jobs", "failed", "share_feasible"});
  for (const std::string& figure : summary.figures)
    titles.insert(titles.end(), {figure + "_mean", figure + "_sd"});
  if (summary.gaps.pending > 0) titles.emplace_back("pending");
  return titles;
}

std::vector<output::Cell> summary_row(const Summary& summary, const Group& group) {
  std::vector<output::Cell> row(group.labels.begin(), group.labels.end());
  row.insert(row.end(), {group.jobs, group.failed,
                         static_cast<double>(group.feasible) / static_cast<double>(group.jobs)});
  for (const Moments& figure : group.figures)
    row.insert(row.end(), {figure.count > 0 ? output::Cell(figure.mean) : output::Cell(), figure.spread()});
  if (summary.gaps.pending > 0) row.emplace_back(group.pending);
  return row;
}

output::Page summary_page(const Plan& plan, const Summary& summary) {
  Group all;
  output::Table groups(summary_titles(summary));
  for (const Group& group : summary.groups) {
    all.jobs += group.jobs;
    add_keys(all.ignored, group.ignored);
    all.failed += group.failed;
    all.feasible += group.feasible;
    groups.add(summary_row(summary, group));
  }
  output::Page page{
      .title = "Sweep of " + std::string(plan.analysis().name),
      .good = all.failed == 0 && summary.gaps.notes.empty(),
      .verdict = fmt::format("Of {}, {} feasible, {} failed to run, and {} still to run.",
                             counted(all.jobs + summary.gaps.pending, "job"), number_that(all.feasible),
                             all.failed, number_that(summary.gaps.pending)),
      .figures = {{"Feasible jobs", std::to_string(all.feasible)},
                  {"Groups", std::to_string(summary.groups.size())}},
      .assumptions = {
          "Each job rests on the assumptions of its analysis, and each design has passed the checker.",
          "A mean and its standard deviation are over those jobs of a group that have the figure; a job that "
          "misses its goal mostly has none."}};
  for (const std::string& note : summary.gaps.notes) page.verdict += " " + analyses::sentence(note);
  if (!all.ignored.empty()) page.verdict.append(" ").append(trim(analyses::ignored_note(all.ignored)));
  if (!varying_labels(summary).empty()) {
    const auto share = [](const Group& group) {
      return group.jobs > 0
                 ? std::optional(static_cast<double>(group.feasible) / static_cast<double>(group.jobs))
                 : std::nullopt;
    };
    for (std::size_t i = 0; i < summary.figures.size(); ++i) {
      const output::Plot plot = plot_of(summary, summary.figures[i], [&](const Group& group) {
        return group.figures[i].count > 0 ? std::optional(group.figures[i].mean) : std::nullopt;
      });
      if (!plot.series.empty()) page.add(summary.figures[i] + ": the mean of each group", output::draw(plot));
    }
    if (all.feasible < all.jobs)
      page.add("Share of feasible jobs", output::draw(plot_of(summary, "share", share)));
  }
  page.add("Groups", std::move(groups));
  return page;
}

}  // namespace ninefold::sweeps
