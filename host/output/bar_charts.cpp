#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/output/charts.hpp"
#include "host/output/palette.hpp"
#include "host/output/svg_text.hpp"

// These charts place their elements in per cent of the width, and each name above its bar, so that they fit a
// phone.
namespace ninefold::output {
namespace {

constexpr double bars_left = 1;
constexpr double bar_row = 32;

std::string label_at(double percent, double y, std::string_view kind, std::string_view text) {
  return fmt::format("<text x=\"{:.2f}%\" y=\"{}\" class=\"{}\">{}</text>", percent, y, kind, escaped(text));
}

std::string line_between(double left, double top, double right, double bottom, std::string_view kind) {
  return fmt::format("<line x1=\"{:.2f}%\" y1=\"{}\" x2=\"{:.2f}%\" y2=\"{}\" class=\"{}\"/>", left, top,
                     right, bottom, kind);
}

std::string bar_at(double left, double top, double width, double height, bool missed) {
  return fmt::format("<rect x=\"{}%\" y=\"{}\" width=\"{:.2f}%\" height=\"{}\" fill=\"{}\"/>", left, top,
                     width, height, inks[missed ? 1 : 0]);
}

std::string named_bar(double top, std::string_view name, double width, bool missed) {
  return bar_at(bars_left, top + 18, width, 10, missed) + label_at(bars_left, top + 14, "over", name) + "\n";
}

}  // namespace

Drawing draw(Ranking ranking) {
  auto& entries = ranking.entries;
  std::erase_if(entries, [](const auto& entry) { return !(entry.second > 0); });
  std::stable_sort(entries.begin(), entries.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  const std::size_t all = entries.size();
  entries.resize(std::min<std::size_t>(all, 10));
  if (entries.empty())
    return {.height = 24, .body = text_at(8, 16, "", "Nothing contributes."), .stretches = true};
  Drawing drawing{.stretches = true};
  if (all > entries.size())
    drawing.legend = fmt::format("These are the largest {} of {}.", entries.size(), all);
  for (const auto& [name, value] : entries) {
    drawing.body += named_bar(drawing.height, shortened(name, 34) + ": " + rounded(value, 3),
                              98 * (value / entries.front().second), false);
    drawing.height += bar_row;
  }
  return drawing;
}

Drawing draw(Margins margins) {
  constexpr double to_limit = 72;
  constexpr double longest = 1.3;
  auto& entries = margins.entries;
  std::ranges::stable_sort(entries, std::greater{},
                           [](const Margins::Entry& one) { return std::pair(one.missed, one.share); });
  const std::size_t all = entries.size();
  entries.resize(std::min<std::size_t>(all, 20));
  constexpr double limit = bars_left + to_limit;
  Drawing drawing{.height = 20, .body = label_at(limit, 13, "mid", margins.limit), .stretches = true};
  drawing.body += line_between(limit, 18, limit, 24 + bar_row * static_cast<double>(entries.size()), "limit");
  for (const Margins::Entry& entry : entries) {
    drawing.body +=
        named_bar(drawing.height, (entry.missed ? "✗ " : "") + shortened(entry.name, 24) + ": " + entry.text,
                  to_limit * std::fmin(entry.share, longest), entry.missed);
    if (entry.share > longest)
      drawing.body += label_at(bars_left + to_limit * longest + 0.5, drawing.height + 27, "", "»");
    drawing.height += bar_row;
  }
  drawing.height += 4;
  drawing.legend =
      "A bar that ends left of the line is within its limit. ✗ and orange mark one that is not shown to be.";
  if (all > entries.size())
    drawing.legend += fmt::format(" These are the tightest {} of {}.", entries.size(), all);
  return drawing;
}

Drawing draw(const Gauge& gauge) {
  constexpr double left = 9;
  constexpr double width = 82;
  double low = gauge.figure > 0 ? gauge.figure : INFINITY;
  double high = gauge.figure;
  std::vector<Gauge::Limit> limits = gauge.limits;
  std::erase_if(limits, [](const Gauge::Limit& limit) { return !(limit.value > 0); });
  std::ranges::stable_sort(limits, {}, &Gauge::Limit::value);
  low = std::floor(std::log10(std::min(low, limits.front().value))) - 1;
  high = std::floor(std::log10(std::max(high, limits.back().value))) + 1;
  const auto x = [&](double value) {
    return left + width * std::max(0.0, std::log10(value) - low) / (high - low);
  };
  const double axis = 20 * static_cast<double>(limits.size()) + 32;
  Drawing drawing{.height = axis + 40, .stretches = true};
  // Few enough for a phone.
  const int step = static_cast<int>(std::ceil((high - low) / 4));
  for (int power = static_cast<int>(low); power <= high; power += step) {
    const double value = std::pow(10.0, power);
    drawing.body += line_between(x(value), axis, x(value), axis + 4, "frame") +
                    label_at(x(value), axis + 16, "mid", fmt::format("1e{}/h", power)) +
                    label_at(x(value), axis + 32, "mid", rounded(value * 1e9) + " FIT");
  }
  const bool missed = std::ranges::any_of(
      limits, [&](const Gauge::Limit& limit) { return limit.is_goal && gauge.figure > limit.value; });
  drawing.body += line_between(left, axis, left + width, axis, "frame") +
                  bar_at(left, axis - 22, x(gauge.figure) - left, 18, missed);
  // Each name stands on a line that leads to its limit. With the largest on top, no two lines cross.
  std::ranges::stable_sort(limits, std::greater{}, &Gauge::Limit::value);
  double top = 0;
  std::string names;
  for (const Gauge::Limit& limit : limits) {
    const double at = x(limit.value);
    const std::string_view kind = limit.is_goal ? "limit" : "landmark";
    top += 20;
    drawing.body += line_between(left, top, at, top, kind) + line_between(at, top, at, axis, kind);
    names += label_at(left, top - 5, "over", limit.name);
  }
  drawing.body += names;
  drawing.legend = fmt::format(
      "The bar ends at this design's {}; shorter is safer. A dashed line is what a standard allows a whole "
      "system, sensors and actuators included.",
      per_hour_text(gauge.figure));
  return drawing;
}

}  // namespace ninefold::output
