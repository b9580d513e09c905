#pragma once

#include "host/core/number_text.hpp"
#include "ninefold/model.hpp"

// Times, rates and probabilities for people, in the user's own units.
namespace ninefold {

/// Rounded, with the model's unit: "16 ms".
std::string with_unit(const Model& model, Time time, int digits = 4);
/// For times such as a mission or an MTTF: in the largest of the model's unit, s, h and years that they fill.
std::string long_time_text(const Model& model, Time time);
/// A column title with the model's unit: "makespan (ms)".
std::string time_title(const Model& model, std::string_view title);

/// The unit in which rates are shown. A model holds them per its own time unit, however they were written;
/// but one that was written per hour, or in FIT, has fewer digits per hour.
class RateUnit {
 public:
  /// That in which `typed` has the fewest digits, or without it, the model's own failure rates.
  explicit RateUnit(const Model& model, std::optional<double> typed = {});

  [[nodiscard]] double operator()(Rate rate) const;
  /// Such as "1e-9/h".
  [[nodiscard]] std::string text(Rate rate, int digits = 4) const;
  /// Such as "goal (/h)".
  [[nodiscard]] std::string title(std::string_view name) const;
  [[nodiscard]] bool is_models() const { return shown_ == own_; }

 private:
  std::optional<TimeUnit> own_;
  std::optional<TimeUnit> shown_;
};

/// Such as "6e-7/h (600 FIT)".
std::string per_hour_text(double failures, int digits = 4);
/// 1 minus a probability, with enough digits to show what it lacks to 1.
std::string complement_text(Probability bad);

}  // namespace ninefold
