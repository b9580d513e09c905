
#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"
#include "host/io/readers.hpp"

namespace ninefold::io {
namespace {

class NativeReader {
 public:
  NativeReader(const Node& root, const Given& given)
      : top_(root, {"format", "name", "time_unit", "processors", "links", "tasks", "edges", "fpga", "period",
                    "tables", "resources", "$schema"}) {
    model_.source = root.source().name;
    if (const auto name = top_.optional("name")) model_.name = name->text();
    read_time_unit(given);
    read_platform(given);
    for (const Node& node : top_.items("resources")) model_.resources.push_back(resource(node));
    read_graph();
    if (const auto node = top_.optional("fpga")) model_.fpga = fpga(*node);
    if (const auto node = top_.optional("period")) model_.period = time(*node);
  }

  Model take() { return std::move(model_); }

 private:
  [[nodiscard]] Time time(const Node& node) const { return node.time(model_.time_unit); }

  [[nodiscard]] std::optional<Rate> rate(const Fields& fields, std::string_view key = "failure_rate") const {
    const std::optional<Node> node = fields.optional(key);
    return node ? std::optional(node->rate(model_.time_unit)) : std::nullopt;
  }

  static double positive_or_one(const Fields& fields, std::string_view key) {
    const std::optional<Node> node = fields.optional(key);
    return node ? node->number(Range::positive) : 1;
  }

  void read_time_unit(const Given& given) {
    if (const auto node = top_.optional("time_unit")) {
      model_.time_unit = node->time_unit();
      if (given.time_unit && given.time_unit != model_.time_unit) {
        node->source().warn(node->line(), "--time-unit overrides time_unit, so bare numbers are read in " +
                                              std::string(to_string(*given.time_unit)));
      }
    }
    if (given.time_unit) model_.time_unit = given.time_unit;
    if (!model_.time_unit && given.platform != nullptr) model_.time_unit = given.platform->time_unit;
  }

  void read_platform(const Given& given) {
    for (const Node& node : top_.items("processors")) {
      const Fields fields(node, {"name", "failure_rate", "speed"});
      model_.processors.push_back({std::string(fields.required("name").text()), rate(fields),
                                   positive_or_one(fields, "speed"), node.line()});
    }
    const bool borrow = model_.processors.empty() && given.platform != nullptr;
    if (borrow) model_.processors = given.platform->processors;
    const NameIndex processors(model_, model_.processors, "processor");
    const std::optional<Node> links = top_.optional("links");
    if (links && links->is_map()) {
      const Fields fields(*links, {"topology", "failure_rate", "bandwidth"});
      connect(model_, fields.required("topology").choice(topology_names), rate(fields),
              positive_or_one(fields, "bandwidth"));
      for (Link& link : model_.links) link.line = links->line();
    } else if (links) {
      for (const Node& node : links->items()) model_.links.push_back(link(node, processors));
    } else if (borrow) {
      model_.links = given.platform->links;
    }
  }

  [[nodiscard]] Link link(const Node& node, const NameIndex& processors) const {
    const Fields fields(node, {"name", "connects", "failure_rate", "bandwidth"});
    Link link{{}, {}, rate(fields), positive_or_one(fields, "bandwidth"), node.line()};
    for (const Node& member : fields.required("connects").items()) {
      link.connects.push_back(member.index_in(processors));
      link.name += (link.name.empty() ? "" : "-") + std::string(member.text());
    }
    if (const auto name = fields.optional("name")) link.name = name->text();
    return link;
  }

  [[nodiscard]] Resource resource(const Node& node) const {
    const Fields fields(node, {"name", "failure_rate"});
    return {std::string(fields.required("name").text()), rate(fields), node.line()};
  }

  void read_graph() {
    const NameIndex processors(model_, model_.processors, "processor");
    const NameIndex links(model_, model_.links, "link");
    const NameIndex resources(model_, model_.resources, "resource");
    const std::vector<Node> task_nodes = top_.items("tasks");
    model_.tasks.reserve(task_nodes.size());
    for (const Node& node : task_nodes) model_.tasks.push_back(task(node, processors, resources));
    const NameIndex tasks(model_, model_.tasks, "task");
    const std::vector<Node> edge_nodes = top_.items("edges");
    model_.edges.reserve(edge_nodes.size());
    for (const Node& node : edge_nodes) model_.edges.push_back(edge(node, tasks, links));
    if (const auto node = top_.optional("tables")) {
      const Fields fields(*node, {"LO", "HI"});
      model_.tables = {windows(fields.required("LO").items(), tasks, processors),
                       windows(fields.items("HI"), tasks, processors)};
    }
  }

  [[nodiscard]] Timing timing(const Node& node, const NameIndex& places) const {
    if (!node.is_map()) return time(node);
    std::vector<Timing::Entry> entries;
    for (const Node& entry : node.entries()) {
      entries.push_back({entry.here([&] { return places.at(entry.key()); }), time(entry)});
    }
    if (entries.empty()) node.fail("the map is empty; give a time for at least one place");
    return Timing(std::move(entries));
  }

  [[nodiscard]] Task task(const Node& node, const NameIndex& processors, const NameIndex& resources) const {
    const Fields fields(node, {"name",
                               "wcet",
                               "asil",
                               "severity",
                               "exposure",
                               "controllability",
                               "levels",
                               "clbs",
                               "sensitive",
                               "config_delay",
                               "config_bits",
                               "criticality",
                               "wcet_hi",
                               "overrun_probability",
                               "firm",
                               "output",
                               "period",
                               "deadline",
                               "uses",
                               "failure_per_hour",
                               "max_failure_per_hour"});
    Task task{.name = std::string(fields.required("name").text()), .line = node.line()};
    if (const auto value = fields.optional("wcet")) task.wcet = timing(*value, processors);
    read_asil_keys(fields, processors, task);
    read_fpga_keys(fields, task);
    read_availability_keys(fields, task);
    read_periodic_keys(fields, resources, task);
    return task;
  }

  /// Each class is written like `S3`, or as the bare number.
  static Asil hazard_class(const Fields& fields) {
    const auto level = [&](std::string_view key, int most) {
      return fields.required(key).parsed([&](std::string_view text) {
        text = trim(text);
        return static_cast<int>(parse_integer(
            text.substr(equal_ignoring_case(text.substr(0, 1), key.substr(0, 1)) ? 1 : 0), 0, most));
      });
    };
    return asil_of(level("severity", 3), level("exposure", 4), level("controllability", 3));
  }

  void read_asil_keys(const Fields& fields, const NameIndex& processors, Task& task) const {
    const std::optional<Node> stated = fields.optional("asil");
    if (stated)
      task.asil = stated->is_map()
                      ? hazard_class(Fields(*stated, {"severity", "exposure", "controllability"}))
                      : stated->choice(asil_names);
    if (fields.optional("severity") || fields.optional("exposure") || fields.optional("controllability")) {
      const Asil derived = hazard_class(fields);
      if (stated && derived != task.asil)
        stated->fail("severity, exposure and controllability give ASIL " + std::string(asil_names[derived]) +
                     " instead");
      task.asil = derived;
    }
    const std::optional<Node> levels = fields.optional("levels");
    if (!levels) return;
    for (const Node& entry : levels->entries()) {
      const Fields level(entry, {"cost", "wcet"});
      task.levels.push_back({entry.here([&] { return asil_names.parse(entry.key()); }),
                             level.required("cost").number(Range::non_negative),
                             timing(level.required("wcet"), processors)});
    }
  }

  void read_fpga_keys(const Fields& fields, Task& task) const {
    if (const auto value = fields.optional("clbs")) task.clbs = value->integer(1, limits::count);
    if (const auto value = fields.optional("sensitive")) task.sensitive = value->number(Range::probability);
    if (const auto value = fields.optional("config_delay")) task.config_delay = time(*value);
    if (const auto value = fields.optional("config_bits"))
      task.config_bits = value->number(Range::non_negative);
  }

  void read_availability_keys(const Fields& fields, Task& task) const {
    if (const auto value = fields.optional("criticality"))
      task.criticality = value->choice(criticality_names);
    if (const auto value = fields.optional("wcet_hi")) task.wcet_hi = time(*value);
    if (const auto value = fields.optional("overrun_probability"))
      task.overrun_probability = value->number(Range::probability);
    if (const auto value = fields.optional("output")) task.output = value->flag();
    if (const auto value = fields.optional("firm")) {
      const Fields firm(*value, {"m", "k"});
      task.firm = {firm.required("m").integer(0, limits::count),
                   firm.required("k").integer(1, limits::count)};
    }
  }

  void read_periodic_keys(const Fields& fields, const NameIndex& resources, Task& task) const {
    if (const auto value = fields.optional("period")) task.period = time(*value);
    if (const auto value = fields.optional("deadline")) task.deadline = time(*value);
    if (const auto value = fields.optional("failure_per_hour"))
      task.failure_per_hour = value->number(Range::probability);
    if (const auto value = fields.optional("max_failure_per_hour"))
      task.max_failure_per_hour = value->number(Range::probability);
    const std::optional<Node> uses = fields.optional("uses");
    if (!uses) return;
    for (const Node& entry : uses->entries()) {
      const Fields use(entry, {"active", "inactive"});
      const std::optional<Node> inactive = use.optional("inactive");
      task.uses.push_back({entry.here([&] { return resources.at(entry.key()); }),
                           use.required("active").number(Range::probability),
                           inactive ? inactive->number(Range::probability) : 0});
    }
  }

  [[nodiscard]] Edge edge(const Node& node, const NameIndex& tasks, const NameIndex& links) const {
    const Fields fields(node, {"from", "to", "time", "data"});
    Edge edge{.from = fields.required("from").index_in(tasks),
              .to = fields.required("to").index_in(tasks),
              .line = node.line()};
    if (const auto value = fields.optional("time")) edge.time = timing(*value, links);
    if (const auto value = fields.optional("data")) edge.data = value->number(Range::non_negative);
    return edge;
  }

  [[nodiscard]] std::vector<Window> windows(const std::vector<Node>& nodes, const NameIndex& tasks,
                                            const NameIndex& processors) const {
    std::vector<Window> result;
    for (const Node& node : nodes) {
      const Fields fields(node, {"task", "processor", "start", "end"});
      result.push_back({fields.required("task").index_in(tasks),
                        fields.required("processor").index_in(processors), time(fields.required("start")),
                        time(fields.required("end")), node.line()});
    }
    return result;
  }

  [[nodiscard]] FpgaDevice fpga(const Node& node) const {
    const Fields fields(node, {"rows", "columns", "group_size", "group_delay", "group_bits", "upset_rate"});
    return {fields.required("rows").integer(1, limits::count),
            fields.required("columns").integer(1, limits::count),
            fields.required("group_size").integer(1, limits::count),
            time(fields.required("group_delay")),
            fields.required("group_bits").number(Range::non_negative),
            rate(fields, "upset_rate"),
            node.line()};
  }

  Fields top_;
  Model model_;
};

}  // namespace

Model read_native(const Node& root, const Given& given) {
  if (!root.is_map()) {
    root.fail(
        "this is not a model: expected keys such as 'processors' and 'tasks', or one of the formats of "
        "--format");
  }
  require_format_version(root);
  if (root.find("kind")) root.fail("this is a result, since it has a 'kind'; a model is expected here");
  return NativeReader(root, given).take();
}

}  // namespace ninefold::io
