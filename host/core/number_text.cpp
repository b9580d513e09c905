#include "host/core/number_text.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

namespace ninefold {

std::string rounded(double number, int digits) {
  if (!std::isfinite(number)) return std::isinf(number) ? "unbounded" : "-";
  const double size = std::abs(without_noise(number, digits));
  if (size >= std::pow(10.0, digits - 1) && size < 1e6) return fmt::format("{:.0f}", number);
  if (size == 0 || (size >= 1e-3 && size < 1e6)) return fmt::format("{:.{}g}", number, digits);
  // Small probabilities compare better by exponent than by counting zeros.
  std::string text = fmt::format("{:.{}e}", number, digits - 1);
  const std::size_t mark = text.find('e');
  const int exponent = std::stoi(text.substr(mark + 1));
  text.erase(text.find_last_not_of('0', mark - 1) + 1);
  if (text.back() == '.') text.pop_back();
  return fmt::format("{}e{}", text, exponent);
}

int digits_between(double a, double b) {
  for (int digits = 4; digits <= 17; ++digits) {
    if (rounded(a, digits) != rounded(b, digits)) return digits;
  }
  return 4;
}

double without_noise(double number, int digits) {
  if (!std::isfinite(number)) return number;
  std::array<char, 40> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), number, std::chars_format::scientific, digits - 1).ptr;
  std::from_chars(text.data(), end, number);
  return number;
}

std::string percent(double share, int digits) { return rounded(100 * share, digits) + "%"; }

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string relative_to(double figure, double limit) {
  const double ratio = figure / limit;
  if (figure == limit || std::abs(ratio - 1) < 1e-13) return "just at";
  if (!(ratio > 1e-15 && ratio < 1e15)) return figure < limit ? "far below" : "far above";
  if (ratio >= 2) return rounded(without_noise(ratio, 3)) + " times";
  if (ratio <= 0.1) return rounded(without_noise(1 / ratio, 3)) + " times below";
  return rounded(100 * std::abs(ratio - 1), 2) + (ratio > 1 ? "% above" : "% below");
}

}  // namespace ninefold
