#include "host/output/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/output/palette.hpp"
#include "host/output/svg_text.hpp"

namespace ninefold::output {
namespace {

// Series also differ in shape, for print without colour.
constexpr std::array<std::string_view, 4> marks{"m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0", "m-4-4h8v8h-8z",
                                                "m0-6l6 10h-12z", "m0-6l6 6l-6 6l-6-6z"};
constexpr std::array<std::string_view, 3> dashes{"none", "6 4", "2 3"};

/// 1, 2 or 5 times a power of ten, so that `span` holds at most eight.
double tick_step(double span) {
  const double power = std::pow(10.0, std::floor(std::log10(span / 8)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (span <= 8 * factor * power) return factor * power;
  }
  return 10 * power;
}

/// Maps values to 0 to 1.
class Scale {
 public:
  Scale(const Plot& plot, double Point::*coordinate, bool log) : log_(log) {
    for (const Series& series : plot.series) {
      for (const Point& point : series.points) {
        const double value = log ? std::log10(point.*coordinate) : point.*coordinate;
        if (!std::isfinite(value)) continue;
        low_ = std::min(low_, value);
        high_ = std::max(high_, value);
      }
    }
    if (low_ > high_) low_ = high_ = 0;
    if (coordinate == &Point::x && !plot.categories.empty()) {
      categories_ = &plot.categories;
      low_ = -0.5;
      high_ = static_cast<double>(plot.categories.size()) - 0.5;
      step_ = std::ceil((high_ - low_) / 12);
      return;
    }
    if (high_ - low_ <= 1e-9 * std::abs(high_)) {
      const double margin = log || high_ == 0 ? 0.5 : std::abs(high_) / 10;
      low_ -= margin;
      high_ += margin;
    }
    step_ = std::max(tick_step(high_ - low_), log ? 1.0 : 0.0);
    low_ = std::floor(low_ / step_) * step_;
    high_ = std::ceil(high_ / step_) * step_;
  }

  [[nodiscard]] double operator()(double value) const {
    const double share = ((log_ ? std::log10(value) : value) - low_) / (high_ - low_);
    return std::isnan(share) ? 0 : std::clamp(share, 0.0, 1.0);
  }

  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks() const {
    std::vector<std::pair<double, std::string>> all;
    const double first = std::ceil(low_ / step_ - 1e-6);
    for (int i = 0; i < 20 && (first + i) * step_ <= high_ + 1e-6 * step_; ++i) {
      const double at = (first + i) * step_ + 0.0;
      all.emplace_back((at - low_) / (high_ - low_),
                       categories_ != nullptr ? shortened((*categories_)[static_cast<std::size_t>(at)], 14)
                       : log_                 ? fmt::format("1e{}", at)
                                              : fmt::format("{:.9g}", at));
    }
    return all;
  }

 private:
  bool log_;
  const std::vector<std::string>* categories_ = nullptr;
  double low_ = INFINITY;
  double high_ = -INFINITY;
  double step_ = 1;
};

constexpr double plot_left = 100;
constexpr double plot_width = page_width - plot_left - 30;
constexpr double plot_top = 10;
constexpr double plot_height = 280;

double plot_x(double share) { return plot_left + plot_width * share; }
double plot_y(double share) { return plot_top + plot_height * (1 - share); }

std::string axes_of(const Plot& plot, const Scale& x, const Scale& y) {
  std::string text;
  for (const auto& [at, label] : x.ticks())
    text += fmt::format("<path class=\"grid\" d=\"M{:.1f} {}v{}\"/>", plot_x(at), plot_top, plot_height) +
            text_at(plot_x(at), plot_y(0) + 18, "mid", label);
  for (const auto& [at, label] : y.ticks())
    text += fmt::format("<path class=\"grid\" d=\"M{} {:.1f}h{}\"/>", plot_left, plot_y(at), plot_width) +
            text_at(plot_left - 8, plot_y(at) + 4, "end", label);
  return text +
         fmt::format("<rect class=\"frame\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"/>", plot_left,
                     plot_top, plot_width, plot_height) +
         text_at(plot_x(0.5), plot_y(0) + 38, "mid", plot.x_title) + "<g transform=\"rotate(-90)\">" +
         text_at(-plot_y(0.5), 16, "mid", plot.y_title) + "</g>\n";
}

std::string series_of(const Plot& plot, std::size_t index, const Scale& x, const Scale& y) {
  const Series& series = plot.series[index];
  const std::string_view ink = inks[index % inks.size()];
  std::string line;
  std::string points;
  for (const Point& point : series.points) {
    const double px = plot_x(x(point.x));
    const double py = plot_y(y(point.y));
    line += line.empty()                         ? fmt::format("M{:.1f} {:.1f}", px, py)
            : series.join == Series::Join::steps ? fmt::format("H{:.1f}V{:.1f}", px, py)
                                                 : fmt::format("L{:.1f} {:.1f}", px, py);
    // Marks that would hide the line are left out.
    if (series.points.size() > 80 && !point.choice && series.join != Series::Join::none) continue;
    const std::string pick = point.choice
                                 ? fmt::format(" class=\"pick{}\" tabindex=\"0\" data-choice=\"{}\"",
                                               point.choice == plot.chosen ? " chosen" : "", *point.choice)
                                 : "";
    points +=
        fmt::format("<path d=\"M{:.1f} {:.1f}{}\" fill=\"{}\"{}><title>{}, {}</title></path>\n", px, py,
                    marks[index % marks.size()], ink, pick,
                    plot.categories.empty() ? rounded(point.x)
                                            : escaped(plot.categories[static_cast<std::size_t>(point.x)]),
                    rounded(point.y));
  }
  if (series.join == Series::Join::none) return points;
  return fmt::format(
             "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"2\" stroke-dasharray=\"{}\"/>\n",
             line, ink, dashes[index % dashes.size()]) +
         points;
}

constexpr double row_height = 24;

std::string bar_of(const Bar& bar, double span) {
  const double width = 100 * std::max(bar.end - bar.start, 0.0) / span;
  const double top = static_cast<double>(bar.row) * row_height + (bar.thin ? 7 : 2);
  const std::string common = fmt::format(
      "class=\"bar t{}{}\" x=\"{:.4f}%\" y=\"{}\" width=\"{:.4f}%\" height=\"{}\" fill=\"{}\"><title>{}: {} "
      "to {}</title>",
      bar.task,
      bar.receiver ? fmt::format(" t{}", *bar.receiver)
      : bar.alarm  ? " alarm"
                   : "",
      100 * bar.start / span, top, width, bar.thin ? 10 : 20, tints[bar.task % tints.size()],
      escaped(bar.label + bar.detail), rounded(bar.start), rounded(bar.end));
  if (bar.thin) return "<rect " + common + "</rect>\n";
  // An inner svg cuts off a label that is too long.
  return fmt::format(
      "<svg {}<rect width=\"100%\" height=\"100%\"/><text x=\"3\" y=\"14\"{}>{}</text></svg>\n", common,
      width < 2.5 ? " class=\"tiny\"" : "", escaped(bar.label));
}

}  // namespace

Drawing draw(const Plot& plot) {
  const Scale x(plot, &Point::x, plot.log_x);
  const Scale y(plot, &Point::y, plot.log_y);
  Drawing drawing{plot_y(0) + 60, axes_of(plot, x, y)};
  // The first series is drawn last, on top.
  for (std::size_t i = plot.series.size(); i-- > 0;) drawing.body += series_of(plot, i, x, y);
  double left = plot_left;
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const std::string name = shortened(plot.series[i].name, 100);
    if (name.empty()) continue;
    const double width = 40 + 7 * static_cast<double>(name.size());
    if (left > plot_left && left + width > page_width) {
      left = plot_left;
      drawing.height += 18;
    }
    drawing.body += fmt::format("<path d=\"M{} {}{}\" fill=\"{}\"/>", left + 6, drawing.height - 4,
                                marks[i % marks.size()], inks[i % inks.size()]) +
                    text_at(left + 18, drawing.height, "", name);
    left += width;
  }
  drawing.height += 8;
  return drawing;
}

Drawing draw(const Gantt& gantt) {
  double span = gantt.horizon;
  for (const Bar& bar : gantt.bars) span = std::max(span, bar.end);
  span = span > 0 && span < 1e300 ? span * 1.01 : 1;
  const double bottom = row_height * static_cast<double>(gantt.rows.size());
  Drawing drawing{bottom + 24, "", text_at(side_width - 10, bottom + 16, "end", gantt.time_title)};
  for (std::size_t row = 0; row < gantt.rows.size(); ++row) {
    const double top = row_height * static_cast<double>(row);
    drawing.side += text_at(side_width - 10, top + 16, "end", shortened(gantt.rows[row], 16));
    if (row % 2 == 0)
      drawing.body +=
          fmt::format("<rect class=\"stripe\" y=\"{}\" width=\"100%\" height=\"{}\"/>", top, row_height);
  }
  const double step = tick_step(span);
  for (int i = 0; i <= 8 && i * step < 0.98 * span; ++i) {
    drawing.body += fmt::format(
        "<line class=\"grid\" x1=\"{0:.3f}%\" x2=\"{0:.3f}%\" y2=\"{1}\"/><text x=\"{0:.3f}%\" y=\"{2}\" "
        "class=\"{3}\">{4:.9g}</text>",
        100 * i * step / span, bottom + 3, bottom + 16, i > 0 ? "mid" : "", i * step);
  }
  drawing.body += gantt.bars.size() > 1000 ? "<g class=\"dense\">\n" : "<g>\n";
  for (const Bar& bar : gantt.bars) drawing.body += bar_of(bar, span);
  drawing.body += "</g>";
  drawing.legend = "A bar is a task while it runs, and each task keeps its colour.";
  if (std::ranges::any_of(gantt.bars, [](const Bar& bar) { return bar.task >= tints.size(); }))
    drawing.legend += fmt::format(" There are {} colours, so some tasks share one.", tints.size());
  if (std::ranges::any_of(gantt.bars, &Bar::thin))
    drawing.legend += " A thin bar is data on a link, in the colour of its sender.";
  if (std::ranges::any_of(gantt.bars, &Bar::alarm))
    drawing.legend += " A red frame marks a task that is not shown to meet its deadline.";
  return drawing;
}

}  // namespace ninefold::output
