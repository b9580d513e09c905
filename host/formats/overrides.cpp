#include "host/formats/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/text.hpp"
#include "host/model/name_index.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

Rate resolve(const RateSetting& setting, const Model& model, std::string_view flag) {
  return in_context([&] { return flag; },
                    [&]() -> Rate {
                      if (const auto* text = std::get_if<std::string>(&setting))
                        return parse_rate(*text, model.time_unit);
                      return require(std::get<Rate>(setting).value(), Range::non_negative);
                    });
}

Time resolve(const TimeSetting& setting, const Model& model, std::string_view flag,
             decltype(&parse_time) parse = parse_time) {
  return in_context([&] { return flag; },
                    [&] {
                      const auto* text = std::get_if<std::string>(&setting);
                      const Time time =
                          text != nullptr ? parse(*text, model.time_unit) : std::get<Time>(setting);
                      return require(time.value(), Range::positive);
                    });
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

void scale_wcets(Model& model, double factor) {
  const auto scale = [&](Timing& wcet) {
    std::vector<Timing::Entry> entries = wcet.entries();
    for (Timing::Entry& entry : entries) entry.time = entry.time.value() * factor;
    if (!wcet.empty())
      wcet = wcet.everywhere() ? Timing(wcet.on(0).value_or(0).value() * factor) : Timing(std::move(entries));
  };
  for (Task& task : model.tasks) {
    scale(task.wcet);
    for (AsilLevel& level : task.levels) scale(level.wcet);
    if (task.wcet_hi) task.wcet_hi = task.wcet_hi->value() * factor;
    if (task.fault_tolerance && task.fault_tolerance->wcet)
      task.fault_tolerance->wcet = task.fault_tolerance->wcet->value() * factor;
  }
}

void override_safety_keys(Model& model, const ReadOptions& options, const Source& source) {
  if (options.period) model.period = resolve(*options.period, model, "--period", parse_period);
  if (options.mission_time) model.mission_time = resolve(*options.mission_time, model, "--mission-time");
  model.lost_cycles = options.lost_cycles.value_or(model.lost_cycles);
  override_parts(model, model.processors, "processor", options.processor_permanent_rate,
                 options.processor_coverage);
  override_parts(model, model.links, "link", options.link_permanent_rate, options.link_coverage);
  for (const CauseSetting& setting : options.common_causes) {
    if (std::ranges::count(options.common_causes, setting.name, &CauseSetting::name) > 1)
      throw InputError("--common-causes: " + quote(setting.name) +
                       " is given twice; give each cause a name of its own");
    CommonCause cause{setting.name};
    for (const std::string& name : setting.takes)
      cause.takes.push_back(
          in_context([] { return "--common-causes"; }, [&] { return part_named(model, name); }));
    if (setting.rate) cause.rate = resolve(*setting.rate, model, "--common-causes");
    add_or_replace(model.common_causes, std::move(cause), "--common-causes", source);
  }
  if (options.not_safety_related.empty()) return;
  const NameIndex tasks(model, model.tasks, "task");
  for (const std::string& name : options.not_safety_related)
    model.tasks[in_context([] { return "--not-safety-related"; }, [&] { return tasks.at(name); })]
        .safety_related = false;
}

}  // namespace

void add_or_replace(std::vector<CommonCause>& causes, CommonCause cause, std::string_view giver,
                    const Source& source) {
  // A second of that name stays, so that the model is still refused for it.
  if (const auto old = std::ranges::find(causes, cause.name, &CommonCause::name); old != causes.end()) {
    const bool same = old->takes == cause.takes && old->rate == cause.rate && old->beta == cause.beta;
    if (!same)
      source.warn(0, fmt::format("{} replaces the common cause {}; to count both, give it another name",
                                 giver, quote(cause.name)));
    causes.erase(old);
  }
  causes.push_back(std::move(cause));
}

void override_figures(Model& model, const ReadOptions& options, const Source& source) {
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
  override_safety_keys(model, options, source);
  if (options.wcet_factor)
    scale_wcets(model, require_option("--wcet-factor", *options.wcet_factor, Range::positive));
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
