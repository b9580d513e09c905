#pragma once

#include <span>
#include <vector>

namespace ninefold::faults {

/// The chance that each part is dead, at the instants over which a mission is integrated. The last instant is
/// the mission's end, and has no weight.
class Mission {
 public:
  /// By instant.
  using Curve = std::vector<double>;

  /// By part: its permanent rate times the mission time.
  explicit Mission(const std::vector<double>& hazards);

  [[nodiscard]] int parts() const { return static_cast<int>(alive_.size()); }
  [[nodiscard]] std::size_t instants() const { return weights_.size(); }
  [[nodiscard]] const Curve& alive(int part) const { return alive_[part]; }
  [[nodiscard]] const Curve& dead(int part) const { return dead_[part]; }
  /// Of the parts from `first` on.
  [[nodiscard]] const Curve& all_alive(int first) const { return all_alive_[first]; }
  [[nodiscard]] const Curve& any_dead(int first) const { return any_dead_[first]; }

  /// The chance that of the parts up to the last of `members`, just those are dead. They must be in rising
  /// order.
  [[nodiscard]] Curve prefix(std::span<const int> members) const;
  /// The mean over the mission of the product of two curves.
  [[nodiscard]] double mean(const Curve& a, const Curve& b) const;

  static void multiply(Curve& curve, const Curve& factor);

 private:
  Curve weights_;
  std::vector<Curve> alive_;
  std::vector<Curve> dead_;
  std::vector<Curve> all_alive_;
  std::vector<Curve> any_dead_;
};

}  // namespace ninefold::faults
