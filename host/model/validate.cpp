#include "host/model/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"
#include "host/core/number_text.hpp"
#include "host/core/spellings.hpp"
#include "host/model/keys.hpp"
#include "host/model/name_index.hpp"
#include "host/model/parts.hpp"
#include "host/model/rates.hpp"

namespace ninefold {
namespace {

/// Holds each key to the range of its row.
class RangeChecker : public Fields {
 public:
  explicit RangeChecker(const Model& checked) : Fields(Purpose::inspect, checked) {}

 private:
  void check_index(const ValueType& type, std::size_t index) const {
    const std::size_t count =
        type.kind == ValueKind::choice
            ? type.choices.size()
            : with_elements(model(), type.element,
                            [](const auto& all, std::string_view /*word*/) { return all.size(); });
    if (index >= count) throw InputError(fmt::format("index {} is out of range; there are {}", index, count));
  }

  void check_timing(const ValueType& type, const Timing& timing) const {
    require(timing.everywhere().value_or(0).value(), Range::non_negative);
    const std::vector<Timing::Entry>& entries = timing.entries();
    if (!entries.empty()) check_index(type, entries.back().resource);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      require(entries[i].time.value(), Range::non_negative);
      if (i > 0 && entries[i - 1].resource == entries[i].resource)
        throw InputError("two times are given for one place");
    }
  }

  void check(const ValueType& type, const FieldValue& value) const {
    if (type.kind == ValueKind::timing) return check_timing(type, *value.timing);
    if (type.kind == ValueKind::choice || type.kind == ValueKind::reference)
      return check_index(type, value.integer);
    if (type.kind == ValueKind::integer) require(value.integer, type.least, type.most);
    if (type.range != Range::any) require(value.number, type.range);
  }

  /// The element's place stands for the list that it is in.
  [[nodiscard]] std::string where(std::string_view key) const {
    std::string path;
    for (std::size_t i = element_place != nullptr ? 1 : 0; i <= open_.size(); ++i) {
      const std::string_view name = i < open_.size() ? open_[i] : key;
      path.append(path.empty() || name.empty() ? "" : ".").append(name);
    }
    return (element_place != nullptr ? (*element_place)() : place(model())) + ": " + path;
  }

  void visit_value(const Field& field, FieldValue& value) override {
    if (value.present) in_context([&] { return where(field.name); }, [&] { check(field.type, value); });
  }
  void visit_group(const Field& field, bool /*present*/, FunctionRef<void()> rows) override {
    open_.push_back(field.name);
    rows();
    open_.pop_back();
  }
  void visit_items(const Field& field, bool /*keyed*/, std::size_t count,
                   FunctionRef<void(std::size_t)> item) override {
    visit_group(field, true, [&] {
      for (std::size_t i = 0; i < count; ++i) item(i);
    });
  }
  void visit_key(const ValueType& names, std::size_t& index) override {
    in_context([&] { return where(""); }, [&] { check_index(names, index); });
  }

  std::vector<std::string_view> open_;
};

// What follows are the rules that concern several keys at once.

bool has_repeats(std::vector<std::size_t> values) {
  std::sort(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end()) != values.end();
}

void validate_element(const Link& link) {
  if (link.connects.size() < 2 || has_repeats(link.connects))
    fail("connects", "it must list two or more processors, each once");
}

void validate_tolerance(const FaultTolerance& tolerance) {
  using enum ToleranceKind;
  if (tolerance.count && tolerance.kind == nmr)
    require_option<std::int64_t>("count", *tolerance.count, 1, limits::recoveries);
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

void validate_replicas(const Task& task) {
  if (task.min_replicas > task.max_replicas.value_or(limits::replicas))
    fail("min_replicas", "it is above max_replicas");
  const auto count = static_cast<int>(task.placement.size());
  if (count == 0) return;
  if (has_repeats(task.placement))
    fail("placement", "a processor is given twice; each runs one replica of a task");
  if (count > limits::replicas) fail("placement", limits::exceeded(limits::replicas, "replicas"));
  if (task.processor && task.placement != std::vector{*task.processor})
    fail("placement", "it contradicts processor; give one of them");
  if (count < task.min_replicas || count > task.max_replicas.value_or(count))
    fail("placement", "it has a number of processors that min_replicas or max_replicas forbids");
}

void validate_groups(const Model& model, const char* key,
                     const std::vector<std::vector<std::size_t>>& groups) {
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (groups[i].size() >= 2 && !has_repeats(groups[i])) continue;
    fail(place(model),
         fmt::format("{0}: group {1} must list two or more tasks, each once, as in {0}: [[a, b], [c, d]]",
                     key, i + 1));
  }
}

void validate_element(const Task& task) {
  validate_replicas(task);
  std::vector<std::size_t> seen;
  seen.reserve(task.levels.size());
  for (const AsilLevel& level : task.levels) seen.push_back(static_cast<std::size_t>(level.asil));
  if (has_repeats(seen)) fail("levels", "a level is given twice");
  seen.clear();
  for (const ResourceUse& use : task.uses) seen.push_back(use.resource);
  if (has_repeats(seen)) fail("uses", "a resource is given twice");
  if (task.firm) require_option("firm.m", task.firm->m, 0, task.firm->k);
  if (task.fault_tolerance)
    in_context([] { return "fault_tolerance"; }, [&] { validate_tolerance(*task.fault_tolerance); });
}

void validate_element(const Edge& edge) {
  if (edge.data && !edge.time.empty()) throw InputError("it has both time and data; give one of them");
}

void validate_element(const Window& window) {
  if (window.end < window.start) throw InputError("a window ends before it starts");
}

void validate_cause(const Model& model, std::size_t index) {
  const CommonCause& cause = model.common_causes[index];
  if (part_named(model, cause.name) != PlatformPart{PartKind::common_cause, index})
    throw InputError("a processor or a link has the same name; choose another");
  if (cause.rate && cause.beta) throw InputError("it has both rate and beta; give one of them");
  std::vector<std::size_t> taken;
  for (const PlatformPart part : cause.takes) {
    const bool processor = part.kind == PartKind::processor;
    if (part.kind == PartKind::common_cause ||
        part.index >= (processor ? model.processors.size() : model.links.size()))
      fail("takes", "it may list only processors and links of the model");
    taken.push_back(2 * part.index + (processor ? 1 : 0));
  }
  if (taken.empty() || has_repeats(taken))
    fail("takes", "it must list one or more processors or links, each once");
}

template <class Element>
void validate_each(const Model& model, const std::vector<Element>& elements) {
  for (const Element& element : elements)
    in_context([&] { return place(model, element); }, [&] { validate_element(element); });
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

void validate_rates(const Model& model, const Graph& graph) {
  const NameIndex distinct(model, model.chains, "chain");
  for (const Chain& chain : model.chains) {
    if (chain.tasks.empty()) fail(place(model, chain), "tasks: it must list one task or more");
    for (std::size_t i = 1; i < chain.tasks.size(); ++i) {
      if (graph.edge_between(model, chain.tasks[i - 1], chain.tasks[i]) < 0)
        fail(place(model, chain), "there is no edge " +
                                      edge_name(model, {chain.tasks[i - 1], chain.tasks[i]}) +
                                      "; add it, or list the tasks between the two");
    }
  }
  const auto waits = [](const Edge& edge) { return edge.sampled == false; };
  if (std::none_of(model.edges.begin(), model.edges.end(), waits)) return;
  const std::vector<double> periods = periods_of(model);
  for (const Edge& edge : model.edges) {
    if (waits(edge) && periods[edge.from] > 0 && !same_period(periods[edge.from], periods[edge.to]))
      fail(place(model, edge),
           fmt::format("sampled: its tasks have the periods {} and {}, so their jobs cannot wait for each "
                       "other one by one; leave the key out, or give both one period",
                       without_noise(periods[edge.from]), without_noise(periods[edge.to])));
  }
}

}  // namespace

void validate_parts(const Model& model) {
  in_context([&] { return place(model); },
             [&] {
               limits::enforce(model.processors.size(), limits::processors, "processors");
               limits::enforce(model.tasks.size(), limits::tasks, "tasks");
               limits::enforce(model.edges.size(), limits::edges, "edges");
             });
  using enum ElementKind;
  for (const ElementKind kind : {processor, link, resource, operating_point, task})
    with_elements(model, kind, [&](const auto& all, std::string_view word) {
      const NameIndex distinct(model, all, word);
    });
  const NameIndex causes(model, model.common_causes, "common cause");
  for (std::size_t i = 0; i < model.common_causes.size(); ++i)
    in_context([&] { return place(model, model.common_causes[i]); }, [&] { validate_cause(model, i); });
  RangeChecker ranges(model);
  visit_rows(ranges, model, model_keys);
  validate_each(model, model.links);
  validate_each(model, model.tasks);
  validate_each(model, model.edges);
  validate_groups(model, "apart", model.apart);
  validate_groups(model, "together", model.together);
  if (!model.tables) return;
  validate_each(model, model.tables->lo);
  validate_each(model, model.tables->hi);
}

Graph validated_with_cycles(const Model& model) {
  if (model.tasks.empty()) fail(place(model), "there are no tasks; a model needs at least one");
  validate_parts(model);
  Graph graph(model);
  refuse_repeated_edges(model, graph);
  validate_rates(model, graph);
  return graph;
}

Graph validated_graph(const Model& model) {
  Graph graph = validated_with_cycles(model);
  graph.require_acyclic(model);
  return graph;
}

void validate(const Model& model) { validated_with_cycles(model); }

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
