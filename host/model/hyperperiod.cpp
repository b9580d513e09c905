#include "host/model/hyperperiod.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold {
namespace {

/// The least whole number whose product with `ratio` is whole to 13 digits, by its continued fraction.
double denominator_of(double ratio) {
  double before = 0;
  double now = 1;
  for (long double rest = ratio;
       now < 1e13 && std::abs(now * ratio - std::round(now * ratio)) > 1e-13 * now * ratio;) {
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(now, static_cast<double>(std::floor(rest)) * now + before);
  }
  return now;
}

/// That of the tasks so far, with `count` more of one period.
std::optional<Hyperperiod> joined(const Hyperperiod& known, double period, double count) {
  if (known.jobs == 0) return Hyperperiod{period, count};
  const double factor = denominator_of(known.length / period);
  const double length = known.length * factor;
  const double jobs = known.jobs * factor + count * std::round(length / period);
  return jobs < 1e12 ? std::optional(Hyperperiod{length, jobs}) : std::nullopt;
}

bool fits(const std::optional<Hyperperiod>& whole) { return whole && whole->jobs <= limits::jobs; }

/// With as few digits as it takes.
int digits_of(double period) {
  int digits = 1;
  while (digits < 17 && std::abs(std::stod(fmt::format("{:.{}g}", period, digits)) / period - 1) > 1e-12)
    ++digits;
  return digits;
}

/// The nearest of up to three digits that fits, the shorter on a tie; 0 if there is none within a factor
/// of 2. With `strictly`, it may at most double the hyperperiod, which leaves room for others.
double nearby(const Hyperperiod& kept, double period, double count, bool strictly) {
  const double unit = std::pow(10.0, std::floor(std::log10(period)) - 2);
  const double middle = std::round(period / unit);
  for (int step = 0; step <= 2 * middle; ++step) {
    const double units = middle + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
    if (2 * units < middle) continue;
    const double other = std::stod(fmt::format("{:.4g}", units * unit));
    const std::optional<Hyperperiod> whole = joined(kept, other, count);
    if (whole && fits(whole) && (!strictly || whole->length <= 2 * std::max(kept.length, other)))
      return other;
  }
  // Beside periods that are not round, a whole part of their hyperperiod may do.
  const double part = kept.length / std::max(std::round(kept.length / period), 1.0);
  return kept.jobs > 0 && 2 * part >= period && part <= 2 * period && fits(joined(kept, part, count)) ? part
                                                                                                      : 0;
}

}  // namespace

std::optional<Hyperperiod> hyperperiod_of(const std::vector<double>& periods) {
  std::map<double, double, std::greater<>> counts;
  for (const double period : periods) ++counts[period];
  std::optional<Hyperperiod> whole = Hyperperiod{};
  for (const auto& [period, count] : counts) whole = whole ? joined(*whole, period, count) : whole;
  return whole;
}

std::string too_many_jobs(const Model& model, const std::vector<double>& periods) {
  std::map<double, std::vector<std::size_t>> tasks_of;
  for (std::size_t task = 0; task < periods.size(); ++task) tasks_of[periods[task]].push_back(task);
  // The roundest periods are kept, as far as they fit.
  std::vector<std::pair<int, double>> by_roundness;
  by_roundness.reserve(tasks_of.size());
  for (const auto& [period, tasks] : tasks_of) by_roundness.emplace_back(digits_of(period), period);
  std::sort(by_roundness.begin(), by_roundness.end());
  Hyperperiod kept;
  std::vector<double> blamed;
  for (const auto& [digits, period] : by_roundness) {
    const auto count = static_cast<double>(tasks_of[period].size());
    const std::optional<Hyperperiod> whole = joined(kept, period, count);
    // One that uses up most of the room is to blame as much as those that it would crowd out.
    const bool modest = whole && (kept.jobs == 0 || whole->length <= 10 * std::max(kept.length, period));
    if (whole && fits(whole) && modest) {
      kept = *whole;
    } else {
      blamed.push_back(period);
    }
  }
  constexpr std::size_t most_named = 12;
  std::string advice;
  std::size_t named = 0;
  for (const double period : blamed) {
    const std::vector<std::size_t>& tasks = tasks_of[period];
    const auto count = static_cast<double>(tasks.size());
    const bool last = period == blamed.back();
    if (last && fits(joined(kept, period, count))) break;
    if (++named > most_named) {
      advice += ", and more";
      break;
    }
    const double other = nearby(kept, period, count, !last);
    if (other > 0) kept = joined(kept, other, count).value_or(kept);
    advice +=
        fmt::format("{}{:.12g} (task {}{}; {})", advice.empty() ? "" : ", ", period,
                    quote(model.tasks[tasks.front()].name),
                    tasks.size() > 1 ? fmt::format(" and {} more", tasks.size() - 1) : "",
                    other > 0 ? fmt::format("{} would do", other) : "none was found near it that would do");
  }
  const std::optional<Hyperperiod> whole = hyperperiod_of(periods);
  return fmt::format("a table over the hyperperiod would have {} jobs, {}; to blame {} {}",
                     whole ? fmt::format("{:.0f}", whole->jobs) : "more than 1e12",
                     limits::exceeded(limits::jobs, "jobs"), named == 1 ? "is the period" : "are the periods",
                     advice);
}

}  // namespace ninefold
