#include "host/analyses/fpga/check.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include "host/analyses/findings.hpp"
#include "host/analyses/fpga/analysis.hpp"
#include "host/analyses/fpga/inputs.hpp"
#include "host/core/groups.hpp"
#include "host/model/validate.hpp"

namespace ninefold {

namespace analyses::fpga {
namespace {

class FpgaChecker {
 public:
  FpgaChecker(const Model& model, const FpgaResult& result, std::vector<Violation>& violations,
              const WorkMeter& meter)
      : model_(model),
        meter_(meter),
        result_(result),
        graph_(validated_graph(model)),
        tasks_(footprints(model)),
        order_(configuration_order(model, graph_, tasks_, meter)),
        columns_(model.fpga.value().columns),
        findings_(violations) {}

  /// Leaves the recomputed figures in `checked`.
  void check_study(const FpgaStudy& study, FpgaCheck& checked) {
    // A file that states no rate is for the model's.
    rate_ = study.upset_rate.value();
    if (std::isnan(rate_) && !model_.fpga.value().upset_rate)
      throw InputError("neither the result nor the model has an upset_rate");
    if (std::isnan(rate_)) rate_ = model_.fpga.value().upset_rate.value().value();
    for (const FpgaDesign& design : study.front) {
      const std::string label = fmt::format("design {} of the front", checked.front.size() + 1);
      checked.front.push_back(check_design(label, design, result_.max_replicas, result_.prefetch)
                                  .value_or(FpgaFigures{NAN, NAN, NAN}));
      if (checked.front.size() < 2) continue;
      const FpgaFigures& before = checked.front[checked.front.size() - 2];
      if (earlier(checked.front.back().makespan, before.makespan) ||
          checked.front.back().failure_probability >= before.failure_probability) {
        findings_.add("front", "{} is not longer and more reliable than the one before", label);
      }
    }
    for (const FpgaBaseline& baseline : study.baselines) {
      check_design("the baseline " + quote(baseline_names[baseline.kind]), baseline.design, 3,
                   result_.prefetch && baseline.kind != FpgaBaselineKind::none_without_prefetch);
    }
    if (study.shortfall || (!study.chosen && study.front.empty()))
      findings_.add("infeasible", "the result has no chosen design");
    if (study.chosen) checked.chosen = check_chosen(*study.chosen, study.time_table);
  }

 private:
  [[nodiscard]] std::string name(std::size_t task) const { return quote(model_.tasks[task].name); }

  bool check_counts(const std::string& label, const std::vector<int>& counts, int cap) {
    if (counts.size() != tasks_.size())
      throw InputError(fmt::format("{} has {} counts for {} tasks", label, counts.size(), tasks_.size()));
    const std::size_t before = findings_.count();
    for (std::size_t task = 0; task < counts.size(); ++task) {
      if (counts[task] < 1) {
        findings_.add("replica_missing", "{} has no replica of task {}", label, name(task));
      } else if (counts[task] * tasks_[task].columns > columns_) {
        findings_.add("area", "{}: the {} replicas of task {} are wider than the device", label, counts[task],
                      name(task));
      } else if (counts[task] > cap) {
        findings_.add("replica_cap", "{} has more than {} replicas of task {}", label, cap, name(task));
      }
    }
    return findings_.count() == before;
  }

  /// The schedule that the counts stand for. Fills `slots_`, by task.
  void schedule_asap(const std::vector<int>& counts, bool prefetch) {
    slots_.resize(counts.size());
    std::priority_queue<std::pair<double, std::int64_t>, std::vector<std::pair<double, std::int64_t>>,
                        std::greater<>>
        releases;
    std::int64_t free = columns_;
    double time = 0;
    for (const int task : order_) {
      double ready = 0;
      meter_.add(20 + graph_.in.of(task).size());
      for (const int edge : graph_.in.of(task))
        ready = std::max(ready, slots_[model_.edges[edge].from].end.value());
      if (!prefetch) time = std::max(time, ready);
      const std::int64_t columns = counts[task] * tasks_[task].columns;
      for (free -= columns; free < 0; releases.pop()) {
        time = std::max(time, releases.top().first);
        free += releases.top().second;
      }
      const double config_start = std::exchange(time, time + counts[task] * tasks_[task].config_delay);
      const double start = std::max(time, ready);
      slots_[task] = {static_cast<std::size_t>(task), columns, config_start, time, start,
                      start + tasks_[task].wcet};
      releases.emplace(slots_[task].end.value(), columns);
    }
  }

  [[nodiscard]] double task_failure(const FpgaSlot& slot, int count) const {
    const double residency =
        earlier(slot.config_end, slot.start) ? slot.start.value() - slot.config_end.value() : 0;
    const double hazard = rate_ * tasks_[slot.task].sensitive_bits * (residency + tasks_[slot.task].wcet);
    const double one = hazard > 0 ? -std::expm1(-hazard) : 0;
    double all = 1;
    for (int i = 0; i < count; ++i) all *= one;
    return all;
  }

  /// Of `slots_`.
  FpgaFigures compare_figures(const std::string& label, const FpgaDesign& design) {
    FpgaFigures figures;
    long double failure = 0;
    long double survival = 1;
    for (const FpgaSlot& slot : slots_) {
      meter_.add(15);
      const double own = task_failure(slot, design.replicas[slot.task]);
      failure += survival * own;
      survival *= 1 - static_cast<long double>(own);
      figures.makespan = std::max(figures.makespan, slot.end);
    }
    figures.failure_probability = static_cast<double>(failure);
    figures.mttf = failure > 0 ? figures.makespan.value() / figures.failure_probability.value() : INFINITY;
    findings_.compare(label + ": makespan", design.figures.makespan.value(), figures.makespan.value());
    findings_.compare(label + ": failure_probability", design.figures.failure_probability.value(),
                      figures.failure_probability.value());
    findings_.compare(label + ": mttf", design.figures.mttf.value(), figures.mttf.value());
    return figures;
  }

  std::optional<FpgaFigures> check_design(const std::string& label, const FpgaDesign& design, int cap,
                                          bool prefetch) {
    if (!check_counts(label, design.replicas, cap)) return std::nullopt;
    schedule_asap(design.replicas, prefetch);
    return compare_figures(label, design);
  }

  /// A time table need not be the earliest one, only a valid one.
  std::optional<FpgaFigures> check_chosen(const FpgaDesign& design, const std::vector<FpgaSlot>& table) {
    const std::string label = "the chosen design";
    if (!check_counts(label, design.replicas, result_.max_replicas)) return std::nullopt;
    schedule_asap(design.replicas, result_.prefetch);
    if (!table.empty() && !take_table(table)) return std::nullopt;
    for (const FpgaSlot& slot : table) check_slot(slot, design.replicas[slot.task]);
    check_port();
    check_area(design.replicas);
    const FpgaFigures figures = compare_figures(label, design);
    findings_.meet_deadline(model_, result_.deadline, figures.makespan);
    if (result_.goal && figures.failure_probability.value() > result_.goal->value() * (1 + 1e-12)) {
      findings_.add("goal", "failure_probability is {}, over the goal of {}",
                    figures.failure_probability.value(), result_.goal->value());
    }
    return figures;
  }

  bool take_table(const std::vector<FpgaSlot>& table) {
    for (const FpgaSlot& slot : table) require_index("task", slot.task, tasks_.size());
    const Groups<FpgaSlot> by_task(table, &FpgaSlot::task, tasks_.size());
    const std::size_t before = findings_.count();
    for (std::size_t task = 0; task < tasks_.size(); ++task) {
      if (by_task[task].size() != 1) {
        findings_.add("task_count", "task {} stands {} times in the time table instead of once", name(task),
                      by_task[task].size());
        continue;
      }
      const FpgaSlot& slot = slots_[task] = *by_task[task].front();
      if (!in_range(slot.config_start, slot.config_end) || !in_range(slot.start, slot.end)) {
        findings_.add("time_range", "task {} has a negative or infinite time", name(task));
      }
    }
    return findings_.count() == before;
  }

  void check_slot(const FpgaSlot& slot, int count) {
    const Footprint& own = tasks_[slot.task];
    meter_.add(100 + graph_.in.of(slot.task).size());
    if (!lasts(slot.config_start, slot.config_end, count * own.config_delay)) {
      findings_.add("config_duration", "task {} is configured from {} to {}, but that takes {}",
                    name(slot.task), slot.config_start.value(), slot.config_end.value(),
                    count * own.config_delay);
    }
    if (!lasts(slot.start, slot.end, own.wcet)) {
      findings_.add("replica_duration", "task {} runs from {} to {}, but its WCET is {}", name(slot.task),
                    slot.start.value(), slot.end.value(), own.wcet);
    }
    if (earlier(slot.start, slot.config_end))
      findings_.add("replica_early", "task {} starts before it is configured", name(slot.task));
    for (const int edge : graph_.in.of(slot.task)) {
      const FpgaSlot& before = slots_[model_.edges[edge].from];
      if (earlier(slot.start, before.end)) {
        findings_.add("replica_early", "task {} starts at {}, before {} ends at {}", name(slot.task),
                      slot.start.value(), name(before.task), before.end.value());
      } else if (!result_.prefetch && earlier(slot.config_start, before.end)) {
        findings_.add("prefetch", "task {} is configured before {} ends, but the result has no prefetch",
                      name(slot.task), name(before.task));
      }
    }
    if (slot.columns != 0)
      findings_.compare("the columns of task " + name(slot.task), static_cast<double>(slot.columns),
                        static_cast<double>(count * own.columns));
    findings_.compare("the failure probability of task " + name(slot.task), slot.failure_probability.value(),
                      task_failure(slot, count));
  }

  void check_port() {
    std::vector<Occupation> configurations;
    for (const FpgaSlot& slot : slots_)
      configurations.push_back({0, slot.config_start, slot.config_end, slot.task});
    for (const auto& [first, second] : overlaps(std::move(configurations), meter_)) {
      findings_.add("config_overlap",
                    "the configuration of task {} starts at {}, while that of {} lasts until {}",
                    name(second.owner), second.start.value(), name(first.owner), first.end.value());
    }
  }

  void check_area(const std::vector<int>& counts) {
    std::vector<FpgaSlot> by_start = slots_;
    std::vector<FpgaSlot> by_end = slots_;
    std::sort(by_start.begin(), by_start.end(), meter_.counting([](const FpgaSlot& a, const FpgaSlot& b) {
      return a.config_start < b.config_start;
    }));
    std::sort(by_end.begin(), by_end.end(),
              meter_.counting([](const FpgaSlot& a, const FpgaSlot& b) { return a.end < b.end; }));
    const auto width = [&](const FpgaSlot& slot) { return counts[slot.task] * tasks_[slot.task].columns; };
    std::int64_t used = 0;
    auto leaving = by_end.begin();
    for (const FpgaSlot& slot : by_start) {
      for (; leaving != by_end.end() && !earlier(slot.config_start, leaving->end); ++leaving)
        used -= width(*leaving);
      used += width(slot);
      if (used > columns_)
        findings_.add("area", "with task {} at {}, {} columns are in use, of {}", name(slot.task),
                      slot.config_start.value(), used, columns_);
    }
  }

  const Model& model_;
  WorkMeter meter_;
  const FpgaResult& result_;
  const Graph graph_;
  const std::vector<Footprint> tasks_;
  const std::vector<int> order_;
  std::int64_t columns_;
  Findings findings_;
  double rate_ = 0;
  std::vector<FpgaSlot> slots_;
};

}  // namespace

FpgaCheck check_fpga(const Model& model, const FpgaResult& result, const FpgaStudy& study,
                     const WorkMeter& meter) {
  FpgaCheck checked;
  FpgaChecker(model, result, checked.violations, meter).check_study(study, checked);
  return checked;
}

}  // namespace analyses::fpga

using namespace analyses::fpga;

FpgaCheck check(const Model& model, const FpgaResult& result) {
  FpgaCheck checked;
  FpgaChecker checker(model, result, checked.violations, {});
  checked.ignored = ignored_keys(model);
  checker.check_study(result, checked);
  for (const FpgaStudy& study : result.orbit) {
    FpgaCheck figures;
    const std::size_t before = checked.violations.size();
    checker.check_study(study, figures);
    for (std::size_t i = before; i < checked.violations.size(); ++i) {
      checked.violations[i].message.insert(0,
                                           fmt::format("at the upset rate {}: ", study.upset_rate.value()));
    }
  }
  return checked;
}

}  // namespace ninefold
