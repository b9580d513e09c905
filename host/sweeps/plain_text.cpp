#include "host/sweeps/plain_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/analyses/result_text.hpp"
#include "host/core/text.hpp"

namespace ninefold::sweeps {
namespace {

using output::Cell;
using output::Table;

/// Only the first columns fit, so the figures of operation go before those of one iteration.
std::vector<std::size_t> column_order(const std::vector<std::string>& titles) {
  std::vector<std::size_t> order(titles.size());
  std::iota(order.begin(), order.end(), 0);
  const auto rate = std::ranges::find_if(
      order, [&](std::size_t c) { return among(titles[c], "failure_rate failure_rate_mean"); });
  std::stable_partition(rate, order.end(), [&](std::size_t c) {
    return titles[c].starts_with("failure_per_hour") || titles[c].starts_with("single_points");
  });
  return order;
}

Table shortened(const Table& view, output::Facts& shared, std::vector<std::string>& reasons) {
  Table table;
  table.rows.resize(view.rows.size());
  for (const std::size_t c : view.rows.empty() ? std::vector<std::size_t>{} : column_order(view.titles)) {
    std::string title = view.titles[c];
    const std::string first = text_of(view.rows[0][c]);
    const bool constant = std::ranges::all_of(
        view.rows, [&](const std::vector<Cell>& row) { return text_of(row[c]) == first; });
    if (title == "reason") {
      for (const std::vector<Cell>& row : view.rows) {
        if (!row[c].text.empty() && reasons.size() < 3) add_keys(reasons, {row[c].text});
      }
      continue;
    }
    if (title.ends_with("_sd") ||
        (constant && (first == "-" || first.empty() || (title == "failed" && first == "0"))))
      continue;
    const bool of_busy_time = among(title, "failure_rate failure_rate_mean");
    if (title.ends_with("_mean"))
      title = (title.starts_with("mean_") ? "" : "mean ") + title.substr(0, title.size() - 5);
    if (of_busy_time) title += " per busy time unit";
    std::ranges::replace(title, '_', ' ');
    if (constant && (view.rows.size() == 1 || view.rows[0][c].type != Cell::Type::real)) {
      shared.emplace_back(title, first);
      continue;
    }
    table.titles.push_back(title);
    for (std::size_t r = 0; r < view.rows.size(); ++r) table.rows[r].push_back(view.rows[r][c]);
  }
  if (table.titles.empty()) table.rows.clear();
  return table;
}

}  // namespace

std::string plain_text(const Table& view, const Gaps& gaps, const std::vector<std::string>& ignored,
                       bool full) {
  output::PlainText text(full ? OutputFormat::full_table : OutputFormat::table);
  std::string opening =
      fmt::format("{} of the {} with a result {} feasible, and {} failed to run.", gaps.feasible,
                  counted(gaps.done, "job"), gaps.feasible == 1 ? "is" : "are",
                  gaps.failed == 0 ? "none" : std::to_string(gaps.failed));
  for (const std::string& note : gaps.notes) opening += " " + analyses::sentence(note);
  text.say(opening + " " + analyses::ignored_note(ignored));
  if (full) {
    text.table("", view);
    return text.text();
  }
  text.note("Next: -o runs.csv writes a row for each job, and -o sweep.html plots the summary.");
  output::Facts shared;
  std::vector<std::string> reasons;
  const Table table = shortened(view, shared, reasons);
  text.facts(shared);
  text.table("", table);
  text.list("The first reasons why a job is not feasible; --full gives each job's", reasons);
  return text.text();
}

}  // namespace ninefold::sweeps
