#pragma once

#include <compare>

namespace ninefold {

/// A number of one kind. It is made from a plain number, but never from a quantity of another kind.
template <class Kind>
class Quantity {
 public:
  constexpr Quantity() = default;
  constexpr Quantity(double value) : value_(value) {}

  [[nodiscard]] constexpr double value() const { return value_; }

  friend constexpr bool operator==(Quantity, Quantity) = default;
  friend constexpr std::partial_ordering operator<=>(Quantity a, Quantity b) { return a.value_ <=> b.value_; }

 private:
  double value_ = 0;
};

/// An instant or a duration, in the model's time unit.
using Time = Quantity<struct TimeKind>;
/// Events per time unit of the model.
using Rate = Quantity<struct RateKind>;
/// Always the chance of the bad event, so that 1e-30 keeps its digits.
using Probability = Quantity<struct ProbabilityKind>;

}  // namespace ninefold
