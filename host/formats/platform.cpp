#include "host/formats/platform.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/formats/overrides.hpp"
#include "host/model/keys.hpp"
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

/// Names the figures that the model's processors or links have, and that neither `next` nor a flag gives.
void warn_of_lost_figures(const Model& model, const Model& next, const ReadOptions& options,
                          const Source& source) {
  std::vector<std::string_view> lost;
  const auto note = [&](std::string_view key, auto parts, bool by_flag, const auto& is_set) {
    const auto sets = [&](const Model& one) { return std::ranges::any_of(one.*parts, is_set); };
    if (!by_flag && sets(model) && !sets(next)) lost.push_back(key);
  };
  const auto transient = [](const auto& part) { return part.failure_rate.has_value(); };
  const auto permanent = [](const auto& part) { return part.permanent_rate.has_value(); };
  const auto covered = [](const auto& part) { return part.coverage != 1; };
  note("processors' failure_rate", &Model::processors, options.processor_failure_rate.has_value(), transient);
  note("processors' permanent_rate", &Model::processors, options.processor_permanent_rate.has_value(),
       permanent);
  note("processors' coverage", &Model::processors, options.processor_coverage.has_value(), covered);
  note("processors' speed", &Model::processors, false, [](const Processor& one) { return one.speed != 1; });
  note("links' failure_rate", &Model::links, options.link_failure_rate.has_value(), transient);
  note("links' permanent_rate", &Model::links, options.link_permanent_rate.has_value(), permanent);
  note("links' coverage", &Model::links, options.link_coverage.has_value(), covered);
  note("links' bandwidth", &Model::links, options.bandwidth || options.bandwidth_with_unit,
       [](const Link& one) { return one.bandwidth != 1; });
  if (!model.links.empty() && next.links.empty() && next.processors.size() > 1) lost.emplace_back("links");
  if (lost.empty()) return;
  source.warn(0, fmt::format("{} replaces the platform, and so leaves out the {}",
                             options.platform ? "--platform" : "--processors", list_of(lost, " and the ")));
}

void replace_resources(Model& model, const Model& platform) {
  if (!platform.operating_points.empty()) model.operating_points.clear();
  if (!platform.resources.empty()) {
    const NameIndex old_names(model, model.resources, "resource");
    const NameIndex names(platform, platform.resources, "resource");
    for (Task& task : model.tasks) {
      for (ResourceUse& use : task.uses)
        use.resource = in_context([&] { return place(model, task) + ", on the new platform"; },
                                  [&] { return names.at(model.resources[use.resource].name); });
    }
    for (OperatingPoint& point : model.operating_points) {
      const std::vector<std::optional<Rate>> old = std::exchange(point.transient_rates, {});
      for (std::size_t r = 0; !old.empty() && r < platform.resources.size(); ++r) {
        point.transient_rates.push_back(in_context(
            [&] { return place(model, point) + ", whose transient_rate must cover the new platform"; },
            [&] { return old[old_names.at(platform.resources[r].name)]; }));
      }
    }
    model.resources = platform.resources;
    for (Resource& resource : model.resources) resource.line = 0;
  }
  for (const OperatingPoint& point : platform.operating_points)
    model.operating_points.emplace_back(point).line = 0;
}

}  // namespace

void warn_of_keys_not_taken(const Node& platform) {
  constexpr std::string_view taken =
      "format $schema name time_unit processors links common_causes resources operating_points fpga "
      "mission_time min_fault_interval";
  for (const std::string_view key : declared_model().names) {
    const std::optional<Node> value = platform.find(key);
    if (value && std::ranges::count(words(taken), key) == 0)
      platform.source().warn(value->line(),
                             quote(key) + " is no part of a platform, so --platform leaves it out");
  }
}

void replace_platform(Model& model, const Model& platform, const ReadOptions& options, const Source& source) {
  warn_of_lost_figures(model, platform, options, source);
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
    const auto renumber = [&](std::size_t& processor) {
      processor = in_context([&] { return place(model, task) + ", on the new platform"; },
                             [&] { return processors.at(model.processors[processor].name); });
    };
    if (task.processor) renumber(*task.processor);
    std::for_each(task.placement.begin(), task.placement.end(), renumber);
  }
  for (CommonCause& cause : model.common_causes) {
    for (PlatformPart& part : cause.takes) {
      part = in_context([&] { return place(model, cause) + ", on the new platform"; },
                        [&] { return part_named(platform, part_name(model, part)); });
    }
  }
  for (CommonCause cause : platform.common_causes) {
    cause.line = 0;
    add_or_replace(model.common_causes, std::move(cause), "the platform file", source);
  }
  const auto fill_in = [&](const char* key, std::optional<Time>& own, const std::optional<Time>& offered) {
    if (!own) own = offered;
    if (offered && own != offered)
      source.warn(0, fmt::format("the platform file has another {}; that of the model is taken", key));
  };
  fill_in("mission_time", model.mission_time, platform.mission_time);
  fill_in("min_fault_interval", model.min_fault_interval, platform.min_fault_interval);
  replace_resources(model, platform);
  if (platform.fpga) model.fpga.emplace(*platform.fpga).line = 0;
  model.processors = platform.processors;
  model.links = platform.links;
  // Their lines are not those of the model's file.
  for (Processor& processor : model.processors) processor.line = 0;
  for (Link& link : model.links) link.line = 0;
}

void use_identical_processors(Model& model, const ReadOptions& options, const Source& source) {
  const int count = options.processors.value_or(1);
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
  for (Task& task : model.tasks) {
    bound = bound || task.processor || !task.placement.empty();
    task.processor.reset();
    task.placement.clear();
  }
  if (bound)
    source.warn(0, "--processors replaces the platform, so no task is bound to a processor any more");
  Model identical;
  for (int i = 1; i <= count; ++i) identical.processors.push_back({"P" + std::to_string(i)});
  connect(identical, Topology::complete, std::nullopt);
  warn_of_lost_figures(model, identical, options, source);
  model.processors = std::move(identical.processors);
  model.links = std::move(identical.links);
}

}  // namespace ninefold::formats
