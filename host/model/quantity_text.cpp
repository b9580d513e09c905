#include "host/model/quantity_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/model/unit_conversion.hpp"

namespace ninefold {
namespace {

int significant_digits(double number) {
  int digits = 1;
  while (digits < 13 && without_noise(number, digits) != without_noise(number)) ++digits;
  return digits;
}

}  // namespace

std::string with_unit(const Model& model, Time time, int digits) {
  const std::string number = rounded(time.value(), digits);
  return model.time_unit && std::isfinite(time.value())
             ? fmt::format("{} {}", number, to_string(*model.time_unit))
             : number;
}

std::string long_time_text(const Model& model, Time time) {
  if (!model.time_unit || !std::isfinite(time.value())) return with_unit(model, time);
  const double hours = convert_time(time.value(), *model.time_unit, TimeUnit::h);
  if (hours >= 2 * 8760) return rounded(hours / 8760) + " years";
  if (hours >= 1 && model.time_unit < TimeUnit::h) return rounded(hours) + " h";
  return hours >= 1.0 / 360 && model.time_unit < TimeUnit::s ? rounded(3600 * hours) + " s"
                                                             : with_unit(model, time);
}

std::string time_title(const Model& model, std::string_view title) {
  return model.time_unit ? fmt::format("{} ({})", title, to_string(*model.time_unit)) : std::string(title);
}

RateUnit::RateUnit(const Model& model, std::optional<double> typed) : own_(model.time_unit), shown_(own_) {
  if (!own_) return;
  std::vector<double> rates;
  if (typed > 0) rates.push_back(*typed);
  for (std::size_t p = 0; !(typed > 0) && p < std::min<std::size_t>(model.processors.size(), 4); ++p)
    rates.push_back(model.processors[p].failure_rate.value_or(0).value());
  const auto digits_in = [&](TimeUnit unit) {
    int sum = 0;
    for (const double rate : rates) sum += significant_digits(convert_time(rate, unit, *own_));
    return sum;
  };
  for (const TimeUnit unit : {TimeUnit::h, TimeUnit::s, TimeUnit::day}) {
    // 2.5e-7/h happens to be 6e-6/day, and the hour is far the likelier to have been meant.
    const bool likely = unit == TimeUnit::h || digits_in(*shown_) > 6 * std::ssize(rates);
    if (likely && digits_in(unit) < digits_in(*shown_)) shown_ = unit;
  }
}

double RateUnit::operator()(Rate rate) const {
  return own_ && shown_ ? convert_time(rate.value(), *shown_, *own_) : rate.value();
}

std::string RateUnit::text(Rate rate, int digits) const {
  return rounded((*this)(rate), digits) + (shown_ ? fmt::format("/{}", to_string(*shown_)) : "");
}

std::string RateUnit::title(std::string_view name) const {
  return shown_ ? fmt::format("{} (/{})", name, to_string(*shown_)) : std::string(name);
}

std::string per_hour_text(double failures, int digits) {
  return fmt::format("{}/h ({} FIT)", rounded(failures, digits), rounded(failures * 1e9, digits));
}

std::string complement_text(Probability bad) {
  if (bad == 0) return "1";
  if (!(bad >= 1e-9)) return "1 - " + rounded(bad.value());
  std::string text =
      fmt::format("{:.{}f}", 1 - bad.value(), 3 - static_cast<int>(std::floor(std::log10(bad.value()))));
  text.erase(text.find_last_not_of('0') + 1);
  return text.back() == '.' ? text.substr(0, 1) : text;
}

}  // namespace ninefold
