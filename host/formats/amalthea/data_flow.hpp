#pragma once

#include "host/formats/amalthea/steps.hpp"

namespace ninefold::formats::amalthea {

/// Follows a chain's data from label to label. A latency takes the data to pass each task in one job, so
/// what counts is whether it gets somewhere only in a later one. Where no label leads on, the task itself
/// is taken to hold the data from the moment that it has read it.
class DataFlow {
 public:
  /// `contested` are the labels that several tasks write.
  explicit DataFlow(const std::set<std::size_t>& contested) : contested_(contested) {}

  /// Goes on to the next task, whose job has these steps. False if the data is late for it.
  bool enter(const std::vector<Step>& steps);

  /// What an event names within a task, by their numbers.
  struct Point {
    std::optional<std::size_t> runnable;
    std::optional<std::size_t> label;
    /// Which accesses to the label it may mean.
    bool read = true;
    bool write = true;

    [[nodiscard]] bool is_in(const Step& step) const;
  };
  /// Goes on to that point. False if the data is late for it.
  bool reach(const Point& point);

  /// Whether it has come to some point by no label.
  [[nodiscard]] bool has_gap() const { return has_gap_; }
  /// A label on its way in which another write could replace it before it is read.
  [[nodiscard]] std::optional<std::size_t> overwritten() const { return overwritten_; }

 private:
  /// The labels that hold the data, and the steps that have read one.
  struct Spread {
    std::set<std::size_t> labels;
    std::set<std::size_t> steps{};
  };

  void run_eventual_job();
  /// It also notes where the data can get lost.
  void run_prompt_job(std::size_t first);
  void doubt_if_contested(std::size_t label);
  void pass(std::size_t step);
  void run_jobs(std::size_t first);
  void start_from(std::size_t step);
  [[nodiscard]] std::size_t first_holder() const;
  [[nodiscard]] std::set<std::size_t> writes_from(std::size_t first) const;

  const std::set<std::size_t>& contested_;
  const std::vector<Step>* steps_ = nullptr;
  /// Within one job of each task, and within any number.
  Spread prompt_;
  Spread eventual_;
  /// For each label or step of `prompt_` that the data is not sure to reach, the label where it can get lost.
  std::map<std::size_t, std::size_t> doubted_labels_;
  std::map<std::size_t, std::size_t> doubted_steps_;
  std::optional<std::size_t> overwritten_;
  bool has_gap_ = false;
};

}  // namespace ninefold::formats::amalthea
