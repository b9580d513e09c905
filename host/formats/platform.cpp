#include "host/formats/platform.hpp"

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/model/name_index.hpp"
#include "host/model/parts.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

/// Calls `visit(task, timing)` for each of the model's WCETs that differs by processor.
template <class Visit>
void for_each_wcet_map(Model& model, const Visit& visit) {
  for (Task& task : model.tasks) {
    if (!task.wcet.entries().empty()) visit(task, task.wcet);
    for (AsilLevel& level : task.levels) {
      if (!level.wcet.entries().empty()) visit(task, level.wcet);
    }
  }
}

template <class Element>
Timing renumbered(const Timing& timing, const std::vector<Element>& old, const NameIndex& names) {
  std::vector<Timing::Entry> entries;
  for (const Timing::Entry& entry : timing.entries()) {
    if (const auto index = names.find(old[entry.resource].name)) entries.push_back({*index, entry.time});
  }
  if (entries.empty()) {
    throw InputError("its times are for names such as " + quote(old[timing.entries().front().resource].name) +
                     ", and the platform has none of them; use the same names in both files");
  }
  return Timing(std::move(entries));
}

Timing longest(const Timing& timing) {
  Time most;
  for (const Timing::Entry& entry : timing.entries()) most = std::max(most, entry.time);
  return most;
}

Rate resolve(const RateSetting& setting, const Model& model, std::string_view flag) {
  return in_context([&] { return flag; },
                    [&]() -> Rate {
                      if (const auto* text = std::get_if<std::string>(&setting))
                        return parse_rate(*text, model.time_unit);
                      return require(std::get<Rate>(setting).value(), Range::non_negative);
                    });
}

Time resolve(const TimeSetting& setting, const Model& model, std::string_view flag) {
  return in_context([&] { return flag; },
                    [&] {
                      const auto* text = std::get_if<std::string>(&setting);
                      const Time time =
                          text != nullptr ? parse_time(*text, model.time_unit) : std::get<Time>(setting);
                      return require(time.value(), Range::positive);
                    });
}

void add_or_replace(std::vector<CommonCause>& causes, CommonCause cause) {
  std::erase_if(causes, [&](const CommonCause& other) { return other.name == cause.name; });
  causes.push_back(std::move(cause));
}

template <class Part>
void override_parts(const Model& model, std::vector<Part>& parts, std::string_view kind,
                    const std::optional<RateSetting>& permanent_rate, std::optional<double> coverage) {
  const std::string flag = "--" + std::string(kind);
  if (permanent_rate) {
    const Rate rate = resolve(*permanent_rate, model, flag + "-permanent-rate");
    for (Part& part : parts) part.permanent_rate = rate;
  }
  if (coverage) require_option(flag + "-coverage", *coverage, Range::probability);
  for (Part& part : parts) part.coverage = coverage.value_or(part.coverage);
}

void override_mission(Model& model, const ReadOptions& options) {
  if (options.period) model.period = resolve(*options.period, model, "--period");
  if (options.mission_time) model.mission_time = resolve(*options.mission_time, model, "--mission-time");
  model.lost_cycles = options.lost_cycles.value_or(model.lost_cycles);
  override_parts(model, model.processors, "processor", options.processor_permanent_rate,
                 options.processor_coverage);
  override_parts(model, model.links, "link", options.link_permanent_rate, options.link_coverage);
  for (const CauseSetting& setting : options.common_causes) {
    CommonCause cause{setting.name};
    for (const std::string& name : setting.takes)
      cause.takes.push_back(
          in_context([] { return "--common-causes"; }, [&] { return part_named(model, name); }));
    if (setting.rate) cause.rate = resolve(*setting.rate, model, "--common-causes");
    add_or_replace(model.common_causes, std::move(cause));
  }
  if (options.not_safety_related.empty()) return;
  const NameIndex tasks(model, model.tasks, "task");
  for (const std::string& name : options.not_safety_related)
    model.tasks[in_context([] { return "--not-safety-related"; }, [&] { return tasks.at(name); })]
        .safety_related = false;
}

}  // namespace

void replace_platform(Model& model, const Model& platform, const Source& source) {
  const NameIndex processors(platform, platform.processors, "processor");
  const NameIndex links(platform, platform.links, "link");
  std::vector<bool> has_times(platform.processors.size());
  bool any_map = false;
  for_each_wcet_map(model, [&](const Task& task, Timing& wcet) {
    wcet = in_context([&] { return place(model, task); },
                      [&] { return renumbered(wcet, model.processors, processors); });
    for (const Timing::Entry& entry : wcet.entries()) has_times[entry.resource] = true;
    any_map = true;
  });
  for (std::size_t p = 0; any_map && p < has_times.size(); ++p) {
    if (has_times[p]) continue;
    source.warn(0, "no WCET table names the platform's processor " + quote(platform.processors[p].name) +
                       ", so tasks with such a table cannot run there");
  }
  for (Edge& edge : model.edges) {
    if (edge.time.entries().empty()) continue;
    edge.time = in_context([&] { return place(model, edge); },
                           [&] { return renumbered(edge.time, model.links, links); });
  }
  if (model.tables) {
    for (auto* table : {&model.tables->lo, &model.tables->hi}) {
      for (Window& window : *table) {
        window.processor =
            in_context([&] { return place(model.source, window.line, "tables, on the new platform"); },
                       [&] { return processors.at(model.processors[window.processor].name); });
      }
    }
  }
  for (Task& task : model.tasks) {
    if (!task.processor) continue;
    task.processor = in_context([&] { return place(model, task) + ", on the new platform"; },
                                [&] { return processors.at(model.processors[*task.processor].name); });
  }
  for (CommonCause& cause : model.common_causes) {
    for (PlatformPart& part : cause.takes) {
      part = in_context([&] { return place(model, cause) + ", on the new platform"; },
                        [&] { return part_named(platform, part_name(model, part)); });
    }
  }
  for (CommonCause cause : platform.common_causes) {
    cause.line = 0;
    add_or_replace(model.common_causes, std::move(cause));
  }
  if (!model.mission_time) model.mission_time = platform.mission_time;
  model.processors = platform.processors;
  model.links = platform.links;
  // Their lines are not those of the model's file.
  for (Processor& processor : model.processors) processor.line = 0;
  for (Link& link : model.links) link.line = 0;
}

void use_identical_processors(Model& model, int count, const Source& source) {
  if (count > static_cast<int>(limits::processors))
    fail("--processors", limits::exceeded(limits::processors, "processors"));
  require_option<std::int64_t>("--processors", count, 1, limits::processors);
  bool flattened = false;
  for_each_wcet_map(model, [&](const Task& /*task*/, Timing& wcet) {
    wcet = longest(wcet);
    flattened = true;
  });
  for (Edge& edge : model.edges) {
    if (edge.time.entries().empty()) continue;
    edge.time = longest(edge.time);
    flattened = true;
  }
  if (flattened) {
    source.warn(0,
                "--processors makes the processors identical, so each time given by processor or link "
                "becomes the longest of them, everywhere");
  }
  if (model.tables) source.warn(0, "--processors replaces the platform, so the mode tables are left out");
  model.tables.reset();
  if (!model.common_causes.empty())
    source.warn(0, "--processors replaces the platform, so the common causes are left out");
  model.common_causes.clear();
  bool bound = false;
  for (Task& task : model.tasks) bound = std::exchange(task.processor, std::nullopt).has_value() || bound;
  if (bound)
    source.warn(0, "--processors replaces the platform, so no task is bound to a processor any more");
  model.processors.clear();
  for (int i = 1; i <= count; ++i) model.processors.push_back({"P" + std::to_string(i)});
  connect(model, Topology::complete, std::nullopt);
}

void override_figures(Model& model, const ReadOptions& options) {
  if (options.processor_failure_rate) {
    const Rate rate = resolve(*options.processor_failure_rate, model, "--processor-failure-rate");
    for (Processor& processor : model.processors) processor.failure_rate = rate;
  }
  if (model.links.empty() && (options.link_failure_rate || options.link_permanent_rate))
    connect(model, Topology::complete, std::nullopt);
  if (options.link_failure_rate) {
    const Rate rate = resolve(*options.link_failure_rate, model, "--link-failure-rate");
    for (Link& link : model.links) link.failure_rate = rate;
  }
  override_mission(model, options);
  if (!options.bandwidth && !options.bandwidth_with_unit) return;
  const double bandwidth = in_context(
      [] { return "--bandwidth"; },
      [&] {
        if (options.bandwidth && options.bandwidth_with_unit) throw InputError("it is given twice");
        return options.bandwidth ? require(*options.bandwidth, Range::positive)
                                 : parse_bandwidth(options.bandwidth_with_unit.value_or(""), model.time_unit);
      });
  for (Link& link : model.links) link.bandwidth = bandwidth;
}

}  // namespace ninefold::formats
