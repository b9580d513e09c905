#include "ninefold/asil.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <cmath>
#include <limits>

#include "host/analyses/asil/analysis.hpp"
#include "host/analyses/asil/check.hpp"
#include "host/analyses/asil/cost_scales.hpp"
#include "host/analyses/asil/deadline_search.hpp"
#include "host/analyses/asil/heuristics.hpp"
#include "host/analyses/asil/inputs.hpp"
#include "host/analyses/findings.hpp"
#include "host/analyses/shortfall.hpp"
#include "host/core/number.hpp"
#include "host/core/spellings.hpp"
#include "host/core/times.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "host/model/validate.hpp"
#include "kernels/common/numeric.hpp"

namespace ninefold {

namespace analyses::asil {
namespace {

/// 1 - R from R's decimal digits, so that 0.999999999999 means 1e-12 and not 0.99998e-12.
double complement(double reliability) {
  const std::string digits = fmt::format("{}", reliability);
  if (!digits.starts_with("0.") || digits.find('e') != std::string::npos || digits.size() > 20)
    return 1 - reliability;
  const std::size_t places = digits.size() - 2;
  std::int64_t whole = 1;
  for (std::size_t i = 0; i < places; ++i) whole *= 10;
  return parse_number(fmt::format("{}e-{}", whole - parse_integer(digits.substr(2), 0, whole), places),
                      Range::probability);
}

}  // namespace

std::optional<Probability> goal_of(const Model& model, const AsilOptions& options) {
  const int given = (options.reliability ? 1 : 0) + (options.max_failure_probability ? 1 : 0) +
                    (options.exposure ? 1 : 0) + (options.max_failure_per_hour ? 1 : 0);
  if (given > 1)
    throw InputError(
        "--reliability, --max-failure-probability, --max-failure-per-hour and --exposure exclude each other; "
        "give one");
  if (options.method != AsilMethod::exact && (options.front || options.deadline)) {
    throw InputError("--front and --deadline need --method exact");
  }
  if (options.deadline) require_option("deadline", options.deadline->value(), Range::non_negative);
  require_option("effort", options.effort, Range::positive);
  if (options.reliability)
    return complement(require_option("reliability", *options.reliability, Range::probability));
  if (options.max_failure_probability)
    return require_option("goal", options.max_failure_probability->value(), Range::probability);
  if (options.max_failure_per_hour) {
    const double goal =
        require_option("max_failure_per_hour", *options.max_failure_per_hour, Range::non_negative);
    return std::clamp(goal * period_in_hours(model), 0.0, 1.0);
  }
  // Table III asks for more than 0.99, for 0.99, for more than 0.9, and for at most 0.9.
  if (options.exposure)
    return std::array{0.01 * (1 - 1e-9), 0.01, 0.1 * (1 - 1e-9), 0.1}.at(
        static_cast<std::size_t>(*options.exposure));
  if (options.front || options.deadline || options.method == AsilMethod::mdc) return std::nullopt;
  throw InputError(
      "a goal is needed: give --reliability, --max-failure-probability, --max-failure-per-hour, --exposure, "
      "--deadline or --front");
}

namespace {

class Solver {
 public:
  Solver(const Model& model, const AsilOptions& options, const Run& run)
      : model_(model),
        options_(options),
        run_(run),
        graph_(validated_graph(model)),
        catalogue_(run_.context(), model),
        order_(rank_order(catalogue_, graph_, run.meter())) {}

  /// `request` has the method, the goal and the deadline.
  AsilResult solve(const AsilResult& request) {
    result_ = request;
    // Half the checker's tolerance, so that a goal copied from a result is met by that result.
    budget_ =
        kernels::hazard_of(std::min(result_.goal.value_or(1).value() * (1 + asil_goal_tolerance / 2), 1.0));
    const bool front_is_lost = options_.front && !finishes([&] { find_front(); });
    const Candidates& candidates =
        options_.method == AsilMethod::exact ? catalogue_.exact() : catalogue_.greedy();
    if (const auto stuck = task_without_build(candidates)) {
      result_.shortfall = {std::nullopt, *stuck,
                           fmt::format("RCS finds no ECUs for task {}; --method exact does",
                                       quote(model_.tasks[*stuck].name))};
    } else if (const Allocation safest = most_reliable(candidates); total_hazard(safest) > budget_) {
      report_unreachable(safest);
    } else {
      allocate();
    }
    if (front_is_lost) result_.optimal = false;
    return std::move(result_);
  }

 private:
  static std::optional<std::size_t> task_without_build(const Candidates& candidates) {
    const auto empty = std::find_if(candidates.begin(), candidates.end(),
                                    [](const std::vector<Build>& builds) { return builds.empty(); });
    return empty == candidates.end() ? std::nullopt : std::optional<std::size_t>(empty - candidates.begin());
  }

  /// Bounds the time and the memory that the lists take.
  [[nodiscard]] std::size_t longest_list() const {
    return std::clamp<std::size_t>(60'000'000 / model_.tasks.size(), 64, 500'000);
  }

  [[nodiscard]] double cost_of(const Allocation& allocation) const {
    return catalogue_.money(total_cost(allocation), total_price(allocation));
  }

  [[nodiscard]] std::optional<double> per_hour(double failure) const {
    return options_.max_failure_per_hour ? std::optional(failure / period_in_hours(model_)) : std::nullopt;
  }

  /// A figure per hour holds only for an allocation that ends within the period.
  [[nodiscard]] Time end_limit() const {
    const Time deadline = options_.deadline.value_or(kernels::infinity);
    return options_.max_failure_per_hour ? std::min(deadline, iteration_period(model_).value()) : deadline;
  }

  void find_front() {
    if (!options_.deadline) run_.begin_stage(1, static_cast<double>(model_.tasks.size()));
    const PricedFront front = front_at_any_scale(run_.dispensable(), catalogue_, longest_list());
    for (const PricedFront::Point& point : front.points) {
      const Probability failure = kernels::failure_of(point.hazard);
      // Near 1, distinct hazards round to one probability.
      if (result_.front.empty() || failure < result_.front.back().failure_probability)
        result_.front.push_back({point.price, failure});
    }
    result_.front_gap = front.gap;
  }

  void report_unreachable(const Allocation& safest) {
    const double failure = kernels::failure_of(total_hazard(safest));
    const auto worst = std::max_element(safest.begin(), safest.end(),
                                        [](const Build& a, const Build& b) { return a.hazard < b.hazard; });
    const auto task = static_cast<std::size_t>(worst - safest.begin());
    const char* const method = options_.method == AsilMethod::exact ? "" : " with RCS";
    if (const std::optional<double> hourly = per_hour(failure)) {
      result_.shortfall = {
          hourly, task,
          fmt::format("the goal is not met: the lowest figure{} is {}; the limiting task is {}", method,
                      hourly_text(*hourly), quote(model_.tasks[task].name))};
      return;
    }
    result_.shortfall = {failure, task,
                         fmt::format("the goal is not met: the highest reliability{} is {} (failure "
                                     "probability {}, which is {} the goal's); the limiting task is {}",
                                     method, complement_text(failure), rounded(failure),
                                     relative_to(failure, result_.goal.value_or(failure).value()),
                                     quote(model_.tasks[task].name))};
  }

  void allocate() {
    const PricedOptimum optimum = cheapest_at_any_scale(run_.context(), catalogue_, budget_, longest_list());
    const std::optional<Allocation> heuristic =
        task_without_build(catalogue_.greedy()) ? std::nullopt : mdcrg(catalogue_.greedy(), order_, budget_);
    if (heuristic && result_.goal) result_.mdcrg_cost = cost_of(*heuristic);
    Timed timed{optimum.allocation, order_};
    if (options_.method == AsilMethod::mdc) {
      timed.allocation = cheapest(catalogue_.greedy());
    } else if (options_.method == AsilMethod::mdcrg ||
               (heuristic && cost_of(*heuristic) < cost_of(timed.allocation))) {
      timed.allocation = heuristic.value();
    }
    Timetable timetable(catalogue_, graph_, run_.meter());
    timed.makespan = timetable.lay_out(timed.allocation, order_);
    const double deadline = std::min(latest_end(model_, end_limit()), std::numeric_limits<double>::max());
    if (timed.makespan > deadline && options_.method == AsilMethod::exact) {
      timed = search_in_time(run_, catalogue_, graph_, timed,
                             {budget_, deadline, optimum.bound, options_.effort, options_.seed});
      timetable.lay_out(timed.allocation, timed.order);
    }
    if (timed.makespan == kernels::infinity) return report_unjoined(timetable.unjoined(timed.allocation));
    write_out(timed.allocation, timetable);
    if (timed.makespan > deadline) return report_late(timed.makespan);
    result_.feasible = true;
    result_.figures = {cost_of(timed.allocation), kernels::failure_of(total_hazard(timed.allocation)),
                       timed.makespan};
    result_.figures.failure_per_hour = per_hour(result_.figures.failure_probability.value());
    result_.cost_lower_bound = std::min(optimum.least_price, result_.figures.cost);
    const bool at_bound = optimum.refined ? !clearly_differ(result_.figures.cost, result_.cost_lower_bound)
                                          : total_cost(timed.allocation) <= optimum.bound;
    result_.optimal = at_bound && result_.front_gap == 0;
    const AsilCheck checked = check_asil(model_, result_, run_.meter());
    insist_on(checked, "an allocation");
  }

  void write_out(const Allocation& allocation, const Timetable& timetable) {
    const WorkMeter meter = run_.meter();
    for (int task = 0; task < std::ssize(allocation); ++task) {
      meter.add(50);
      const Build& build = allocation[task];
      const Scheme scheme = catalogue_.scheme(task, build.slot);
      AsilTask entry{static_cast<std::size_t>(task), "", catalogue_.money(build.cost, build.price),
                     kernels::failure_of(build.hazard)};
      for (int i = 0; i < scheme.size(); ++i) {
        entry.replicas.push_back({build.ecu[i], catalogue_.asil(task, scheme.level(i)),
                                  timetable.start(task, i), timetable.end(task, i)});
        entry.scheme.append(i > 0 ? "+" : "").append(asil_names[entry.replicas.back().asil]);
      }
      result_.tasks.push_back(std::move(entry));
    }
  }

  void report_unjoined(const std::vector<int>& edges) {
    if (edges.empty())
      fail(place(model_), "the times of the edges add up to too much; use another time unit");
    const Edge& edge = model_.edges[edges.front()];
    result_.shortfall = {
        std::nullopt, edge.to,
        fmt::format(
            "no allocation was found whose ECUs are joined: the edge {} has no path of links that it can "
            "use; {}",
            edge_name(model_, edge),
            options_.method == AsilMethod::exact ? "add a link, or raise --effort"
                                                 : "--method exact searches for other ECUs")};
  }

  void report_late(double makespan) {
    const auto last = std::find_if(result_.tasks.begin(), result_.tasks.end(), [&](const AsilTask& task) {
      return std::any_of(task.replicas.begin(), task.replicas.end(),
                         [&](const AsilReplica& replica) { return replica.end == makespan; });
    });
    result_.shortfall = late_shortfall(model_, last->task, end_limit(), makespan,
                                       makespan_bound(catalogue_, graph_, run_.meter()),
                                       options_.deadline == end_limit() ? "deadline" : "period");
    if (options_.method != AsilMethod::exact)
      result_.shortfall->reason += "; --method exact searches for a shorter allocation";
    result_.tasks.clear();
  }

  const Model& model_;
  const AsilOptions& options_;
  const Run& run_;
  const Graph graph_;
  const Catalogue catalogue_;
  const std::vector<int> order_;
  double budget_ = 0;
  AsilResult result_;
};

}  // namespace
}  // namespace analyses::asil

AsilResult asil(const Model& model, const AsilOptions& options, const Executor& executor) {
  const std::optional<Probability> goal = analyses::asil::goal_of(model, options);
  const Run run(executor, options.control);
  AsilResult result{options.method, options.method == AsilMethod::mdc ? std::nullopt : goal,
                    options.deadline};
  if (result.goal) result.max_failure_per_hour = options.max_failure_per_hour;
  if (!finishes([&] { result = analyses::asil::Solver(model, options, run).solve(result); }))
    result.shortfall = analyses::stopped_shortfall("an allocation");
  result.ignored =
      analyses::asil::ignored_keys(model, {options.front, options.max_failure_per_hour.has_value()});
  result.complete = !run.cut_short();
  return result;
}

}  // namespace ninefold
