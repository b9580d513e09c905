#pragma once

#include "host/output/page.hpp"

namespace ninefold::output {

struct Point {
  double x = 0;
  double y = 0;
  std::optional<std::size_t> choice{};
};

struct Series {
  std::string name;
  std::vector<Point> points{};
  /// `steps` holds each value until the next point.
  enum class Join { lines, steps, none } join = Join::lines;
};

struct Plot {
  std::string x_title{};
  std::string y_title{};
  /// On a log axis, 0 is drawn at the lower end.
  bool log_x = false;
  bool log_y = false;
  std::vector<Series> series{};
  /// If there are any, x is a position in this list.
  std::vector<std::string> categories{};
  std::optional<std::size_t> chosen{};
};

Drawing draw(const Plot& plot);

struct Bar {
  std::size_t row = 0;
  double start = 0;
  double end = 0;
  /// Gives the colour. Pointing at the bar lights up all that belong to this task.
  std::size_t task = 0;
  std::string label{};
  std::string detail{};
  /// A transfer is thin, and also belongs to the task that receives it.
  bool thin = false;
  std::optional<std::size_t> receiver{};
  /// It is framed in red.
  bool alarm = false;
};

struct Gantt {
  std::string time_title{};
  std::vector<std::string> rows{};
  std::vector<Bar> bars{};
  /// The time axis runs at least this far.
  double horizon = 0;
};

Drawing draw(const Gantt& gantt);

/// The largest few, as bars by falling value.
struct Ranking {
  std::vector<std::pair<std::string, double>> entries{};
};

Drawing draw(Ranking ranking);

/// The few that use most of their limits, as bars against a line at 100%.
struct Margins {
  struct Entry {
    std::string name;
    /// May be infinite.
    double share = 0;
    std::string text{};
    bool missed = false;
  };
  std::string limit{};
  std::vector<Entry> entries{};
};

Drawing draw(Margins margins);

/// A figure and its limits, on a logarithmic scale.
struct Gauge {
  struct Limit {
    std::string name;
    double value = 0;
    bool is_goal = false;
  };
  double figure = 0;
  std::vector<Limit> limits{};
};

/// Of failures per hour, with a second scale in FIT.
Drawing draw(const Gauge& gauge);

}  // namespace ninefold::output
