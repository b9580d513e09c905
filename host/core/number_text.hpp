#pragma once

#include <string>
#include <string_view>

// Numbers for people. JSON and CSV keep all digits.
namespace ninefold {

/// To so many digits, such as 5.026 or 1e-9. Below a million, the whole part keeps all of its own.
std::string rounded(double number, int digits = 4);
/// The fewest digits, from four, that tell the two apart. A miss must not read as "5 is over 5".
int digits_between(double a, double b);
/// The nearest number of so many digits. By default it drops only what sums and conversions have left.
double without_noise(double number, int digits = 13);

/// A share in per cent.
std::string percent(double share, int digits = 3);
/// Such as "1 task" or "2 tasks".
std::string counted(std::size_t count, std::string_view noun);
/// How far a figure is from its limit: "12% above", "3% below", "40 times", "1020 times below" or "just at".
std::string relative_to(double figure, double limit);

}  // namespace ninefold
