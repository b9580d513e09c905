
#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"
#include "host/formats/read_task.hpp"
#include "host/formats/readers.hpp"
#include "host/formats/tables/csv_list.hpp"

namespace ninefold::formats {
namespace {

constexpr auto processor_keys = std::to_array<std::string_view>({"name", "failure_rate", "speed"});
constexpr auto link_keys = std::to_array<std::string_view>({"name", "connects", "failure_rate", "bandwidth"});
constexpr auto resource_keys = std::to_array<std::string_view>(
    {"name", "failure_rate", "permanent_rate", "activation_energy", "reference_temperature"});
constexpr auto point_keys =
    std::to_array<std::string_view>({"name", "speed", "temperature", "transient_rate"});
constexpr auto edge_keys = std::to_array<std::string_view>({"from", "to", "time", "data"});
constexpr auto window_keys = std::to_array<std::string_view>({"task", "processor", "start", "end"});

template <class Element>
std::vector<std::string_view> names_in(const std::vector<Element>& elements) {
  std::vector<std::string_view> names;
  names.reserve(elements.size());
  for (const Element& element : elements) names.emplace_back(element.name);
  return names;
}

class NativeReader {
 public:
  NativeReader(const Node& root, const Given& given)
      : top_(root, {"format", "name", "time_unit", "processors", "links", "tasks", "edges", "fpga", "period",
                    "tables", "resources", "criticality_levels", "min_fault_interval", "operating_points",
                    "$schema"}) {
    model_.source = root.source().name;
    if (const auto name = top_.optional("name")) model_.name = name->text();
    read_time_unit(given);
    read_platform(given);
    for (const Node& node : items("resources", resource_keys)) model_.resources.push_back(resource(node));
    read_graph();
    if (const auto node = top_.optional("fpga")) model_.fpga = fpga(*node);
    if (const auto node = top_.optional("period")) model_.period = time(*node);
    if (const auto node = top_.optional("min_fault_interval")) model_.min_fault_interval = time(*node);
    if (const auto node = top_.optional("criticality_levels"))
      model_.criticality_levels = static_cast<int>(node->integer(1, limits::count));
    for (const Node& node : items("operating_points", point_keys))
      model_.operating_points.push_back(operating_point(node));
  }

  Model take() {
    forget_foreign_lines("processors", model_.processors);
    forget_foreign_lines("links", model_.links);
    forget_foreign_lines("resources", model_.resources);
    forget_foreign_lines("operating_points", model_.operating_points);
    forget_foreign_lines("tasks", model_.tasks);
    forget_foreign_lines("edges", model_.edges);
    return std::move(model_);
  }

 private:
  /// A row of a CSV file has no line in the model's, so later messages point at the file's name there.
  template <class Element>
  void forget_foreign_lines(std::string_view key, std::vector<Element>& elements) const {
    const std::optional<Node> list = top_.optional(key);
    if (!list || list->is_list() || list->is_map()) return;
    for (Element& element : elements) element.line = list->line();
  }

  /// The names of elements that were read from `nodes`. A repeated one is reported in their own file.
  template <class Element>
  static NameIndex index_of(const std::vector<Element>& elements, const std::vector<Node>& nodes,
                            std::string_view kind) {
    return NameIndex(Model{.source = nodes.empty() ? "" : nodes.front().source().name}, elements, kind);
  }

  std::vector<Node> items(std::string_view name, std::span<const std::string_view> keys) {
    return lists_.items(top_.optional(name), {name, keys});
  }

  [[nodiscard]] Time time(const Node& node) const { return node.time(model_.time_unit); }

  [[nodiscard]] std::optional<Rate> rate(const KnownKeys& fields,
                                         std::string_view key = "failure_rate") const {
    const std::optional<Node> node = fields.optional(key);
    return node ? std::optional(node->rate(model_.time_unit)) : std::nullopt;
  }

  static double positive_or_one(const KnownKeys& fields, std::string_view key) {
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
    const std::vector<Node> processor_nodes = items("processors", processor_keys);
    for (const Node& node : processor_nodes) {
      const KnownKeys fields(node, processor_keys);
      model_.processors.push_back({std::string(fields.required("name").text()), rate(fields),
                                   positive_or_one(fields, "speed"), node.line()});
    }
    const bool borrow = model_.processors.empty() && given.platform != nullptr;
    if (borrow) model_.processors = given.platform->processors;
    const NameIndex processors = index_of(model_.processors, processor_nodes, "processor");
    const std::optional<Node> links = top_.optional("links");
    if (links && links->is_map()) {
      const KnownKeys fields(*links, {"topology", "failure_rate", "bandwidth"});
      connect(model_, fields.required("topology").choice(topology_names), rate(fields),
              positive_or_one(fields, "bandwidth"));
      for (Link& link : model_.links) link.line = links->line();
    } else if (links) {
      for (const Node& node : items("links", link_keys)) model_.links.push_back(link(node, processors));
    } else if (borrow) {
      model_.links = given.platform->links;
    }
  }

  [[nodiscard]] Link link(const Node& node, const NameIndex& processors) const {
    const KnownKeys fields(node, link_keys);
    Link link{{}, {}, rate(fields), positive_or_one(fields, "bandwidth"), node.line()};
    const Node members = fields.required("connects");
    if (members.is_list()) {
      for (const Node& member : members.items()) link.connects.push_back(member.index_in(processors));
    } else {
      // One cell of a table holds them all.
      std::string text(members.text());
      std::replace_if(
          text.begin(), text.end(), [](char c) { return c == ',' || c == ';' || c == '|'; }, ' ');
      for (const std::string_view name : words(text))
        link.connects.push_back(members.here([&] { return processors.at(name); }));
    }
    for (const std::size_t member : link.connects)
      link.name += (link.name.empty() ? "" : "-") + model_.processors[member].name;
    if (const auto name = fields.optional("name")) link.name = name->text();
    return link;
  }

  /// A bare number could be either scale, so the unit is required.
  static std::optional<double> kelvin(const KnownKeys& fields, std::string_view key) {
    const std::optional<Node> node = fields.optional(key);
    if (!node) return std::nullopt;
    return node->parsed([](std::string_view text) {
      const auto [number, unit] = split_number(text);
      const bool celsius = equal_ignoring_case(unit, "C") || unit == "\u00B0C";
      if (!celsius && !equal_ignoring_case(unit, "K"))
        throw InputError(quote(text) + " needs its unit, like 85 C or 358 K");
      return require(parse_number(number, Range::any) + (celsius ? 273.15 : 0), Range::positive);
    });
  }

  [[nodiscard]] Resource resource(const Node& node) const {
    const KnownKeys fields(node, resource_keys);
    const std::optional<Node> energy = fields.optional("activation_energy");
    return {std::string(fields.required("name").text()),
            rate(fields),
            rate(fields, "permanent_rate"),
            energy ? std::optional(energy->number(Range::non_negative)) : std::nullopt,
            kelvin(fields, "reference_temperature"),
            node.line()};
  }

  [[nodiscard]] OperatingPoint operating_point(const Node& node) const {
    const KnownKeys fields(node, point_keys);
    OperatingPoint point{std::string(fields.required("name").text()),
                         positive_or_one(fields, "speed"),
                         kelvin(fields, "temperature"),
                         {},
                         node.line()};
    const std::optional<Node> rates = fields.optional("transient_rate");
    if (!rates) return point;
    if (model_.resources.empty())
      rates->fail("it replaces the failure rates of resources, but the model has none");
    point.transient_rates.assign(model_.resources.size(),
                                 rates->is_map() ? std::nullopt : rate(fields, "transient_rate"));
    if (!rates->is_map()) return point;
    const NameIndex resources(model_, model_.resources, "resource");
    for (const Node& entry : rates->entries()) {
      point.transient_rates[entry.here([&] { return resources.at(entry.key()); })] =
          entry.rate(model_.time_unit);
    }
    return point;
  }

  void read_graph() {
    const NameIndex processors(model_, model_.processors, "processor");
    const NameIndex links(model_, model_.links, "link");
    const NameIndex resources(model_, model_.resources, "resource");
    const std::vector<Node> task_nodes =
        lists_.items(top_.optional("tasks"), {"tasks", task_keys(), names_in(model_.processors), "wcet"});
    model_.tasks.reserve(task_nodes.size());
    for (const Node& node : task_nodes)
      model_.tasks.push_back(read_task(node, {model_.time_unit, processors, resources}));
    const NameIndex tasks = index_of(model_.tasks, task_nodes, "task");
    const std::vector<Node> edge_nodes =
        lists_.items(top_.optional("edges"), {"edges", edge_keys, names_in(model_.links), "time"});
    model_.edges.reserve(edge_nodes.size());
    for (const Node& node : edge_nodes) model_.edges.push_back(edge(node, tasks, links));
    if (const auto node = top_.optional("tables")) {
      const KnownKeys fields(*node, {"LO", "HI"});
      model_.tables = {
          windows(lists_.items(fields.required("LO"), {"windows", window_keys}), tasks, processors),
          windows(lists_.items(fields.optional("HI"), {"windows", window_keys}), tasks, processors)};
    }
  }

  [[nodiscard]] Edge edge(const Node& node, const NameIndex& tasks, const NameIndex& links) const {
    const KnownKeys fields(node, edge_keys);
    Edge edge{.from = fields.required("from").index_in(tasks),
              .to = fields.required("to").index_in(tasks),
              .line = node.line()};
    if (const auto value = fields.optional("time")) edge.time = read_timing(*value, links, model_.time_unit);
    if (const auto value = fields.optional("data")) edge.data = value->number(Range::non_negative);
    return edge;
  }

  [[nodiscard]] std::vector<Window> windows(const std::vector<Node>& nodes, const NameIndex& tasks,
                                            const NameIndex& processors) const {
    std::vector<Window> result;
    for (const Node& node : nodes) {
      const KnownKeys fields(node, window_keys);
      result.push_back({fields.required("task").index_in(tasks),
                        fields.required("processor").index_in(processors), time(fields.required("start")),
                        time(fields.required("end")), node.line()});
    }
    return result;
  }

  [[nodiscard]] FpgaDevice fpga(const Node& node) const {
    const KnownKeys fields(node,
                           {"rows", "columns", "group_size", "group_delay", "group_bits", "upset_rate"});
    return {fields.required("rows").integer(1, limits::count),
            fields.required("columns").integer(1, limits::count),
            fields.required("group_size").integer(1, limits::count),
            time(fields.required("group_delay")),
            fields.required("group_bits").number(Range::non_negative),
            rate(fields, "upset_rate"),
            node.line()};
  }

  KnownKeys top_;
  Lists lists_;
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

}  // namespace ninefold::formats
