#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/output/charts.hpp"
#include "host/output/palette.hpp"
#include "host/output/svg_text.hpp"

namespace ninefold::output {

Drawing draw(Ranking ranking) {
  auto& entries = ranking.entries;
  std::erase_if(entries, [](const auto& entry) { return !(entry.second > 0); });
  std::stable_sort(entries.begin(), entries.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  const std::size_t all = entries.size();
  entries.resize(std::min<std::size_t>(all, 10));
  if (entries.empty()) return {24, text_at(8, 16, "", "Nothing contributes.")};
  Drawing drawing;
  if (all > entries.size())
    drawing.legend = fmt::format("These are the largest {} of {}.", entries.size(), all);
  for (const auto& [name, value] : entries) {
    const double width = 600 * (value / entries.front().second);
    drawing.body += text_at(220, drawing.height + 14, "end", shortened(name, 30)) +
                    fmt::format("<rect x=\"230\" y=\"{}\" width=\"{:.1f}\" height=\"15\" fill=\"{}\"/>",
                                drawing.height + 2, width, inks[0]) +
                    text_at(238 + width, drawing.height + 14, "", rounded(value, 3)) + "\n";
    drawing.height += 20;
  }
  return drawing;
}

Drawing draw(Margins margins) {
  constexpr double left = 200;
  constexpr double to_limit = 380;
  constexpr double longest = 1.3;
  auto& entries = margins.entries;
  std::ranges::stable_sort(entries, std::greater{},
                           [](const Margins::Entry& one) { return std::pair(one.missed, one.share); });
  const std::size_t all = entries.size();
  entries.resize(std::min<std::size_t>(all, 20));
  Drawing drawing{20, text_at(left + to_limit, 13, "mid", margins.limit)};
  for (const Margins::Entry& entry : entries) {
    drawing.body +=
        text_at(left - 10, drawing.height + 14, "end",
                (entry.missed ? "✗ " : "") + shortened(entry.name, 24)) +
        fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{:.1f}\" height=\"15\" fill=\"{}\"/>", left,
                    drawing.height + 2, to_limit * std::fmin(entry.share, longest),
                    inks[entry.missed ? 1 : 0]) +
        (entry.share > longest ? text_at(left + to_limit * longest + 2, drawing.height + 14, "", "»") : "") +
        text_at(left + to_limit * longest + 16, drawing.height + 14, "", entry.text) + "\n";
    drawing.height += 20;
  }
  drawing.body += fmt::format("<path d=\"M{} 18V{}\" stroke=\"#000\" stroke-width=\"2\"/>", left + to_limit,
                              drawing.height += 4);
  drawing.legend =
      "A bar that ends left of the line is within its limit. ✗ and orange mark one that is not shown to be.";
  if (all > entries.size())
    drawing.legend += fmt::format(" These are the tightest {} of {}.", entries.size(), all);
  return drawing;
}

Drawing draw(const Gauge& gauge) {
  // In per cent of the width.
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
  const auto label = [](double at, double y, std::string_view kind, std::string_view text, int shift = 0) {
    return fmt::format("<text x=\"{:.2f}%\" dx=\"{}\" y=\"{}\" class=\"{}\">{}</text>", at, shift, y, kind,
                       escaped(text));
  };
  const double axis = 16 * static_cast<double>(limits.size()) + 40;
  Drawing drawing{.height = axis + 40, .stretches = true};
  // Few enough for a phone.
  const int step = static_cast<int>(std::ceil((high - low) / 4));
  for (int power = static_cast<int>(low); power <= high; power += step) {
    const double value = std::pow(10.0, power);
    drawing.body +=
        fmt::format("<line class=\"frame\" x1=\"{0:.2f}%\" x2=\"{0:.2f}%\" y1=\"{1}\" y2=\"{2}\"/>", x(value),
                    axis, axis + 4) +
        label(x(value), axis + 16, "mid", fmt::format("1e{}/h", power)) +
        label(x(value), axis + 32, "mid", rounded(value * 1e9) + " FIT");
  }
  const bool missed = std::ranges::any_of(
      limits, [&](const Gauge::Limit& limit) { return limit.is_goal && gauge.figure > limit.value; });
  drawing.body += fmt::format(
      "<line class=\"frame\" x1=\"{0}%\" x2=\"{1}%\" y1=\"{2}\" y2=\"{2}\"/><rect x=\"{0}%\" y=\"{3}\" "
      "width=\"{4:.2f}%\" height=\"18\" fill=\"{5}\"/>",
      left, left + width, axis, axis - 22, x(gauge.figure) - left, inks[missed ? 1 : 0]);
  // A name points towards the middle. In this order, it crosses no line of its own half.
  const auto right =
      std::ranges::find_if(limits, [&](const Gauge::Limit& limit) { return x(limit.value) > 50; });
  std::ranges::stable_sort(right, limits.end(), std::greater{}, &Gauge::Limit::value);
  double top = 0;
  std::string names;
  for (const Gauge::Limit& limit : limits) {
    const double at = x(limit.value);
    top += 16;
    drawing.body += fmt::format(
        "<line x1=\"{0:.2f}%\" x2=\"{0:.2f}%\" y1=\"{1}\" y2=\"{2}\" stroke=\"#000\" stroke-width=\"{3}\" "
        "stroke-dasharray=\"{4}\"/>",
        at, top - 10, axis, limit.is_goal ? 2.5 : 0.7, limit.is_goal ? "none" : "3 3");
    names += at > 50 ? label(at, top, "over end", limit.name, -5) : label(at, top, "over", limit.name, 5);
  }
  drawing.body += names;
  drawing.legend = fmt::format(
      "The bar ends at this design's {}; shorter is safer. A dashed line is what a standard allows a whole "
      "system, sensors and actuators included.",
      per_hour_text(gauge.figure));
  return drawing;
}

}  // namespace ninefold::output
