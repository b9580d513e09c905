#include "host/model/validate.hpp"

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/spellings.hpp"
#include "host/model/name_index.hpp"

namespace ninefold {
namespace {

void field(std::string_view key, double value, Range range) { require_option(key, value, range); }

template <class Kind>
void field(std::string_view key, Quantity<Kind> value, Range range) {
  field(key, value.value(), range);
}

template <class T>
void field(std::string_view key, const std::optional<T>& value, Range range) {
  if (value) field(key, *value, range);
}

void index_field(std::string_view key, std::size_t index, std::size_t count) {
  if (index >= count) {
    fail(std::string(key),
         "index " + std::to_string(index) + " is out of range; there are " + std::to_string(count));
  }
}

void timing_field(std::string_view key, const Timing& timing, std::size_t resources) {
  field(key, timing.everywhere(), Range::non_negative);
  const std::vector<Timing::Entry>& entries = timing.entries();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    index_field(key, entries[i].resource, resources);
    field(key, entries[i].time, Range::non_negative);
    if (i > 0 && entries[i - 1].resource == entries[i].resource)
      fail(std::string(key), "two times are given for one place");
  }
}

bool has_repeats(std::vector<std::size_t> values) {
  std::sort(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end()) != values.end();
}

void validate_element(const Model& /*model*/, const Processor& processor) {
  field("failure_rate", processor.failure_rate, Range::non_negative);
  field("speed", processor.speed, Range::positive);
}

void validate_element(const Model& model, const Link& link) {
  field("failure_rate", link.failure_rate, Range::non_negative);
  field("bandwidth", link.bandwidth, Range::positive);
  for (const std::size_t processor : link.connects)
    index_field("connects", processor, model.processors.size());
  if (link.connects.size() < 2 || has_repeats(link.connects)) {
    fail("connects", "it must list two or more processors, each once");
  }
}

void validate_element(const Model& /*model*/, const Resource& resource) {
  field("failure_rate", resource.failure_rate, Range::non_negative);
  field("permanent_rate", resource.permanent_rate, Range::non_negative);
  field("activation_energy", resource.activation_energy, Range::non_negative);
  field("reference_temperature", resource.reference_temperature, Range::positive);
}

void validate_element(const Model& model, const OperatingPoint& point) {
  field("speed", point.speed, Range::positive);
  field("temperature", point.temperature, Range::positive);
  if (!point.transient_rates.empty())
    index_field("transient_rate", point.transient_rates.size() - 1, model.resources.size());
  for (const std::optional<Rate>& rate : point.transient_rates)
    field("transient_rate", rate, Range::non_negative);
}

void validate_tolerance(const FaultTolerance& tolerance) {
  using enum ToleranceKind;
  if (tolerance.count)
    require_option<std::int64_t>("count", *tolerance.count, tolerance.kind == nmr ? 1 : 0,
                                 limits::recoveries);
  if (tolerance.checkpoints)
    require_option<std::int64_t>("checkpoints", *tolerance.checkpoints, 1, 1'000'000);
  field("overhead", tolerance.overhead, Range::non_negative);
  field("wcet", tolerance.wcet, Range::non_negative);
  field("coverage", tolerance.coverage, Range::probability);
  field("voter_failure", tolerance.voter_failure, Range::probability);
  const auto only_for = [&](const char* key, bool given, bool applies) {
    if (given && !applies)
      fail(key, "it does not apply to the kind " + std::string(tolerance_names[tolerance.kind]));
  };
  only_for("checkpoints", tolerance.checkpoints.has_value(), tolerance.kind == checkpoint);
  only_for("wcet", tolerance.wcet.has_value(), tolerance.kind == recovery_block);
  only_for("voter_failure", tolerance.voter_failure > 0, tolerance.kind == nmr);
  only_for("coverage", tolerance.coverage < 1, tolerance.kind != nmr && tolerance.kind != none);
  only_for("count", tolerance.count > 0, tolerance.kind != none);
  only_for("overhead", tolerance.overhead > 0, tolerance.kind != none);
  if (tolerance.kind == recovery_block && !tolerance.wcet)
    throw InputError("a recovery block needs the wcet of its alternate");
  if (tolerance.kind == checkpoint && !tolerance.checkpoints && tolerance.overhead == 0) {
    throw InputError(
        "checkpoints that cost nothing have no best count; give their overhead, or their number");
  }
}

void validate_element(const Model& model, const Task& task) {
  timing_field("wcet", task.wcet, model.processors.size());
  std::vector<std::size_t> seen;
  for (const AsilLevel& level : task.levels) {
    field("cost", level.cost, Range::non_negative);
    timing_field("wcet", level.wcet, model.processors.size());
    seen.push_back(static_cast<std::size_t>(level.asil));
  }
  if (has_repeats(seen)) fail("levels", "a level is given twice");

  if (task.clbs) require_option("clbs", *task.clbs, 1, limits::count);
  field("sensitive", task.sensitive, Range::probability);
  field("config_delay", task.config_delay, Range::non_negative);
  field("config_bits", task.config_bits, Range::non_negative);

  field("wcet_hi", task.wcet_hi, Range::non_negative);
  field("overrun_probability", task.overrun_probability, Range::probability);
  if (task.firm) {
    require_option("firm.k", task.firm->k, 1, limits::count);
    require_option("firm.m", task.firm->m, 0, task.firm->k);
  }

  require_option<std::int64_t>("replicas", task.voted_replicas, 1, limits::replicas);

  if (task.processor) index_field("processor", *task.processor, model.processors.size());
  field("offset", task.offset, Range::non_negative);
  field("jitter", task.jitter, Range::non_negative);
  if (task.fault_tolerance)
    in_context([] { return "fault_tolerance"; }, [&] { validate_tolerance(*task.fault_tolerance); });
  field("period", task.period, Range::positive);
  field("deadline", task.deadline, Range::positive);
  field("failure_per_hour", task.failure_per_hour, Range::probability);
  field("max_failure_per_hour", task.max_failure_per_hour, Range::probability);
  seen.clear();
  for (const ResourceUse& use : task.uses) {
    index_field("uses", use.resource, model.resources.size());
    field("active", use.active, Range::probability);
    field("inactive", use.inactive, Range::probability);
    seen.push_back(use.resource);
  }
  if (has_repeats(seen)) fail("uses", "a resource is given twice");
}

void validate_element(const Model& model, const Edge& edge) {
  index_field("from", edge.from, model.tasks.size());
  index_field("to", edge.to, model.tasks.size());
  timing_field("time", edge.time, model.links.size());
  field("data", edge.data, Range::non_negative);
  if (edge.data && !edge.time.empty()) throw InputError("it has both time and data; give one of them");
}

template <class Element>
void validate_each(const Model& model, const std::vector<Element>& elements) {
  for (const Element& element : elements) {
    in_context([&] { return place(model, element); }, [&] { validate_element(model, element); });
  }
}

template <class Element>
void validate_named(const Model& model, const std::vector<Element>& elements, std::string_view kind) {
  const NameIndex distinct(model, elements, kind);
  validate_each(model, elements);
}

void validate_fpga(const FpgaDevice& device) {
  require_option("rows", device.rows, 1, limits::count);
  require_option("columns", device.columns, 1, limits::count);
  require_option("group_size", device.group_size, 1, limits::count);
  field("group_delay", device.group_delay, Range::non_negative);
  field("group_bits", device.group_bits, Range::non_negative);
  field("upset_rate", device.upset_rate, Range::non_negative);
}

void validate_windows(const Model& model, const std::vector<Window>& windows) {
  for (const Window& window : windows) {
    in_context([&] { return place(model.source, window.line, "tables"); },
               [&] {
                 index_field("task", window.task, model.tasks.size());
                 index_field("processor", window.processor, model.processors.size());
                 field("start", window.start, Range::non_negative);
                 field("end", window.end, Range::non_negative);
                 if (window.end < window.start) throw InputError("a window ends before it starts");
               });
  }
}

void refuse_repeated_edges(const Model& model, const Graph& graph) {
  std::vector<int> last_into(model.tasks.size(), -1);
  for (const int e : graph.out.edges) {
    const Edge& edge = model.edges[e];
    const int earlier = std::exchange(last_into[edge.to], e);
    if (earlier < 0 || model.edges[earlier].from != edge.from) continue;
    const int line = model.edges[earlier].line;
    fail(place(model, edge), "it is given twice" +
                                 (line > 0 ? ", first on line " + std::to_string(line) : "") +
                                 "; merge the two into one");
  }
}

}  // namespace

void validate_platform(const Model& model) {
  if (model.processors.size() > limits::processors)
    fail(place(model), limits::exceeded(limits::processors, "processors"));
  validate_named(model, model.processors, "processor");
  validate_named(model, model.links, "link");
}

Graph validated_graph(const Model& model) {
  in_context([&] { return place(model); },
             [&] {
               limits::enforce(model.tasks.size(), limits::tasks, "tasks");
               limits::enforce(model.edges.size(), limits::edges, "edges");
               if (model.tasks.empty()) throw InputError("there are no tasks; a model needs at least one");
               field("period", model.period, Range::positive);
               field("min_fault_interval", model.min_fault_interval, Range::positive);
               require_option<std::int64_t>("criticality_levels", model.criticality_levels, 1, limits::count);
             });
  validate_platform(model);
  validate_named(model, model.resources, "resource");
  validate_named(model, model.operating_points, "operating point");
  validate_named(model, model.tasks, "task");
  validate_each(model, model.edges);
  if (model.fpga) {
    in_context([&] { return place(model.source, model.fpga->line, "fpga"); },
               [&] { validate_fpga(*model.fpga); });
  }
  if (model.tables) {
    validate_windows(model, model.tables->lo);
    validate_windows(model, model.tables->hi);
  }
  Graph graph(model);
  refuse_repeated_edges(model, graph);
  return graph;
}

void validate(const Model& model) { validated_graph(model); }

void require_processor_rates(const Model& model) {
  if (model.processors.empty()) {
    fail(place(model),
         "there are no processors; list them in the model, or pass --processors N or --platform FILE");
  }
  for (const Processor& processor : model.processors) {
    if (!processor.failure_rate) {
      fail(place(model, processor),
           "it has no failure_rate; give one in the model, or pass --processor-failure-rate");
    }
  }
}

}  // namespace ninefold
