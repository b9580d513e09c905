#include "ninefold/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/generators/graphs.hpp"

namespace ninefold {
namespace generators {
namespace {

enum Part : std::uint32_t { platform, structure, task_figures, edge_figures };

/// Hands out the options, and afterwards refuses those that nothing asked for.
class Generator {
 public:
  explicit Generator(const GenerateOptions& options) : left_(options) {}

  Model make() {
    using Maker = void (Generator::*)();
    constexpr std::array<Maker, 5> makers{&Generator::schedule, &Generator::asil, &Generator::fpga,
                                          &Generator::availability, &Generator::periodic};
    (this->*makers.at(static_cast<std::size_t>(left_.kind)))();
    const std::array<std::pair<bool, const char*>, 11> unused{
        {{left_.processors.has_value(), "--processors"},
         {left_.preset.has_value(), "--preset"},
         {left_.shape.has_value(), "--shape"},
         {left_.edge_probability.has_value(), "--edge-probability"},
         {left_.wcet.has_value(), "--wcet"},
         {left_.communication_ratio.has_value(), "--communication-ratio"},
         {left_.topology.has_value(), "--topology"},
         {left_.processor_failure_rate.has_value(), "--processor-failure-rate"},
         {left_.link_failure_rate.has_value(), "--link-failure-rate"},
         {left_.clbs.has_value(), "--clbs"},
         {left_.utilization.has_value(), "--utilization"}}};
    for (const auto& [given, flag] : unused) {
      if (given)
        throw InputError(std::string(flag) +
                         " does not apply to this kind of model, or to the other options");
    }
    validate(model_);
    return std::move(model_);
  }

 private:
  template <class T>
  static T take(std::optional<T>& option, std::type_identity_t<T> fallback) {
    return std::exchange(option, std::nullopt).value_or(fallback);
  }

  static Span take_span(std::string_view flag, std::optional<Span>& option, Span fallback) {
    const Span span = take(option, fallback);
    require_option(flag, span.least, Range::non_negative);
    if (!(require_option(flag, span.most, Range::any) >= span.least))
      throw InputError(std::string(flag) + ": the range ends before it starts");
    return span;
  }

  [[nodiscard]] Draw draw(Part part) const { return {left_.seed, part}; }

  void add_tasks(int fallback) {
    const auto count = require_option<std::int64_t>("--tasks", take(left_.tasks, fallback), 1, limits::tasks);
    model_.tasks.resize(count);
    for (int i = 0; i < count; ++i) model_.tasks[i].name = fmt::format("t{}", i);
  }

  void add_processors(int fallback) {
    const auto count =
        require_option<std::int64_t>("--processors", take(left_.processors, fallback), 1, limits::processors);
    for (int i = 1; i <= count; ++i) model_.processors.push_back({fmt::format("P{}", i)});
  }

  void add_graph(GraphShape fallback) {
    const GraphShape shape = take(left_.shape, fallback);
    // About 1.2 edges a task at 10 tasks, and never more than 1.5 a task.
    const double sparse = std::min(0.25, 3.0 / static_cast<double>(model_.tasks.size()));
    const double probability = shape == GraphShape::p_method ? take(left_.edge_probability, sparse) : 0;
    add_edges(model_, shape, require_option("--edge-probability", probability, Range::probability),
              draw(structure));
  }

  void add_edge_times(const Span& wcet) {
    const double ratio =
        require_option("--communication-ratio", take(left_.communication_ratio, 1), Range::non_negative);
    Draw times = draw(edge_figures);
    for (Edge& edge : model_.edges)
      edge.time = ratio == 1 ? times.from(wcet) : six_digits(ratio * times.from(wcet));
  }

  /// Section 6 of Girault and Kalla (2009).
  void schedule() {
    const std::optional<Preset> preset = std::exchange(left_.preset, std::nullopt);
    const int count = preset ? std::array{4, 6, 10}.at(static_cast<std::size_t>(*preset)) : 10;
    const bool table_1 = preset && preset != Preset::bsh_10;
    if (preset && left_.processors)
      throw InputError("--preset and --processors exclude each other; give one");
    model_.time_unit = TimeUnit::ms;
    add_processors(count);
    const std::optional<Rate> rate = std::exchange(left_.processor_failure_rate, std::nullopt);
    const std::size_t processors = model_.processors.size();
    for (std::size_t p = 0; p < processors; ++p) {
      model_.processors[p].failure_rate = rate.value_or(table_1 ? std::array{1e-4, 1e-5, 5e-5}.at(p / 2)
                                                        : 2 * p + 1 < processors ? 1e-4
                                                                                 : 1e-5);
    }
    connect(model_, take(left_.topology, Topology::complete),
            take(left_.link_failure_rate, table_1 ? 1e-3 : 5e-4));
    add_tasks(table_1 ? 50 : 100);
    const Span wcet = take_span("--wcet", left_.wcet, {5, 15});
    Draw figures = draw(task_figures);
    for (Task& task : model_.tasks) {
      std::vector<Timing::Entry> entries(processors);
      for (std::size_t p = 0; p < processors; ++p) entries[p] = {p, figures.from(wcet)};
      task.wcet = Timing(std::move(entries));
    }
    add_graph(GraphShape::random);
    add_edge_times(wcet);
  }

  /// Section VII of Xie et al. (2018). Times and costs rise with the level.
  void asil() {
    model_.time_unit = TimeUnit::us;
    add_processors(16);
    const std::optional<Rate> rate = std::exchange(left_.processor_failure_rate, std::nullopt);
    Draw rates = draw(platform);
    for (Processor& processor : model_.processors)
      processor.failure_rate = rate.value_or(rates.from({1e-5, 1e-4}));
    add_tasks(50);
    const Span wcet = take_span("--wcet", left_.wcet, {100, 1600});
    Draw figures = draw(task_figures);
    const auto rising = [&](const Span& span) {
      std::array<double, 4> values{};
      for (double& value : values) value = figures.from(span);
      std::sort(values.begin(), values.end());
      return values;
    };
    for (Task& task : model_.tasks) {
      std::array<std::vector<Timing::Entry>, 4> entries;
      for (std::size_t p = 0; p < model_.processors.size(); ++p) {
        const std::array<double, 4> times = rising(wcet);
        for (std::size_t level = 0; level < 4; ++level) entries[level].push_back({p, times[level]});
      }
      const std::array<double, 4> costs = rising({5, 30});
      for (std::size_t level = 0; level < 4; ++level)
        task.levels.push_back(
            {static_cast<Asil>(level + 1), costs[level], Timing(std::move(entries[level]))});
    }
    add_graph(GraphShape::random);
    add_edge_times(wcet);
  }

  /// Section V-A of Ramezani et al.: a Virtex-5 at the highest upset rate of the paper.
  void fpga() {
    model_.time_unit = TimeUnit::ms;
    model_.fpga = {160, 54, 20, 3.53, 46080, parse_rate("5e-3/day", TimeUnit::ms)};
    add_tasks(10);
    const Span wcet = take_span("--wcet", left_.wcet, {10, 500});
    const bool sized = left_.clbs.has_value();
    const Span clbs = take_span("--clbs", left_.clbs, {});
    if (clbs.most > 160 * 54) throw InputError("--clbs: the device has 8640");
    Draw figures = draw(task_figures);
    for (Task& task : model_.tasks) {
      task.wcet = figures.from(wcet);
      const int width = figures.between(7, 42);
      const int area = width * figures.between(7, 42);
      task.clbs = sized ? std::llround(figures.from(clbs)) : area;
      task.sensitive = figures.between(7, 35) / 100.0;
    }
    add_graph(GraphShape::p_method);
  }

  /// The first tasks are HI, so that none waits for a LO task. The period leaves room for tables.
  void availability() {
    model_.time_unit = TimeUnit::ms;
    add_processors(2);
    add_tasks(8);
    const Span wcet = take_span("--wcet", left_.wcet, {1, 6});
    add_graph(GraphShape::random);
    Draw figures = draw(task_figures);
    std::vector<double> ends(model_.tasks.size());
    double work = 0;
    for (std::size_t t = 0; t < model_.tasks.size(); ++t) {
      Task& task = model_.tasks[t];
      const double budget = figures.from(wcet);
      task.wcet = budget;
      task.criticality = 5 * t < 2 * model_.tasks.size() ? Criticality::HI : Criticality::LO;
      if (task.criticality == Criticality::HI) task.wcet_hi = budget * figures.between(1, 2);
      task.overrun_probability = six_digits(std::array{1e-2, 1e-3, 1e-4, 1e-5}.at(figures.between(0, 3)) *
                                            std::min(1.0, 40.0 / static_cast<double>(ends.size())));
      if (const int window = figures.between(-6, 5); window >= 2 && !task.wcet_hi)
        task.firm = {figures.between(1, window - 1), window};
      work += ends[t] = task.wcet_hi.value_or(budget).value();
    }
    const std::vector<double> lengths = ends;
    for (const Edge& edge : model_.edges)
      ends[edge.to] = std::max(ends[edge.to], ends[edge.from] + lengths[edge.to]);
    model_.period = std::ceil(work / static_cast<double>(model_.processors.size()) +
                              *std::max_element(ends.begin(), ends.end()) + 1);
  }

  /// UUniFast (Bini and Buttazzo), drawn again if a task gets more than one processor's worth.
  void periodic() {
    model_.time_unit = TimeUnit::us;
    add_tasks(10);
    if (left_.processors) add_processors(1);
    const auto processors = static_cast<double>(std::max<std::size_t>(model_.processors.size(), 1));
    const double total =
        require_option("--utilization", take(left_.utilization, 0.7 * processors), Range::positive);
    model_.resources.push_back(
        {"CPU", take(left_.processor_failure_rate, parse_rate("1e-4/h", TimeUnit::us))});
    Draw figures = draw(task_figures);
    std::vector<double> shares(model_.tasks.size(), 2);
    for (int tries = 0; *std::max_element(shares.begin(), shares.end()) > 1; ++tries) {
      if (tries == 1000) throw InputError("--utilization is too high for so few tasks");
      double left = total;
      for (std::size_t i = 0; i < shares.size(); ++i) {
        const std::size_t later = shares.size() - 1 - i;
        const double rest =
            later == 0 ? 0 : left * std::pow(figures.uniform(), 1.0 / static_cast<double>(later));
        shares[i] = std::exchange(left, rest) - rest;
      }
    }
    // The periods of automotive software, which keep the hyperperiod at one second.
    constexpr std::array<double, 9> periods{1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 2e5, 1e6};
    std::vector<double> loads(model_.processors.size());
    for (std::size_t t = 0; t < shares.size(); ++t) {
      Task& task = model_.tasks[t];
      const double period = periods.at(figures.between(0, 8));
      task.period = period;
      task.wcet = std::max(1.0, std::round(shares[t] * period));
      task.uses = {{0, 1, 0}};
      task.max_failure_per_hour = std::array{1e-9, 1e-7, 1e-5, 1e-3}.at(figures.between(0, 3));
      if (loads.empty()) continue;
      task.processor = std::min_element(loads.begin(), loads.end()) - loads.begin();
      loads[*task.processor] += task.wcet.everywhere()->value() / period;
    }
  }

  GenerateOptions left_;
  Model model_;
};

}  // namespace
}  // namespace generators

Model generate(const GenerateOptions& options) { return generators::Generator(options).make(); }

}  // namespace ninefold
