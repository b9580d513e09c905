#include "host/formats/graphs/attributed_graph.hpp"

#include <algorithm>
#include <array>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/graphs/graph_labels.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

using Values = std::vector<Attributes::Value>;

constexpr auto node_attribute_keys =
    std::to_array<std::string_view>({"wcet", "period", "deadline", "offset", "jitter", "priority"});
constexpr auto edge_attribute_keys = std::to_array<std::string_view>({"time", "data"});
constexpr auto graph_attribute_keys = std::to_array<std::string_view>({"period", "deadline"});

/// Attributes as columns, of which each has its values.
class AttributeTable {
 public:
  AttributeTable(Attributes&& attributes, Listing listing, const Source& source, const Given& given)
      : listing_(listing) {
    constexpr std::size_t most = 40'000;
    if (attributes.by_name.size() > most) source.fail(0, limits::exceeded(most, "names of attributes"));
    for (auto& [name, values] : attributes.by_name) {
      Column column = column_named(name, parse_title(name), listing, given.columns);
      if (!column.flagged && same_word(name, "label")) {
        labels = std::move(values);
      } else {
        add(std::move(column), std::move(values));
      }
    }
    settle_columns(columns, listing, source, 0);
    if (given.columns != nullptr && column_for(columns, "priority") != nullptr)
      given.columns->has_read_priorities = true;
  }

  std::vector<Column> columns;
  Values labels;

  /// Reads `key` from the labels: as their figure, or else as a figure that they name.
  void read_labels(std::string_view key, Values weights) {
    if (!weights.empty())
      add({"label", {"label"}, {.fit = Fit::loose, .rank = label_rank}, {std::string(key)}},
          std::move(weights));
    for (auto& [name, values] : figures_in(labels).by_name) {
      Column column = column_named(name, parse_title(name), listing_, nullptr);
      const bool readable =
          std::find(listing_.keys.begin(), listing_.keys.end(), column.meaning.key) != listing_.keys.end();
      if (!readable || among(lower(name), "p i") || column_for(columns, column.meaning.key) != nullptr)
        continue;
      column.written = column.title.stem = name + " in label";
      add(std::move(column), std::move(values));
    }
  }

  [[nodiscard]] const Values& values(const Column& column) const { return values_[&column - columns.data()]; }

  void tally(UnitTally& units) const {
    for (const Column& column : columns) {
      if (!column.holds_times()) continue;
      for (const auto& value : values(column)) units.see(column, column.with_unit(value.text));
    }
  }

  /// Calls `read(key, element, text)` for each value that is taken, and `place(element)` if that throws.
  template <class Place, class Read>
  void read(const Place& place, const Read& read) const {
    for (const Column& column : columns) {
      if (column.path.empty()) continue;
      for (const Attributes::Value& value : values(column)) {
        in_context([&] { return place(value.element) + ": " + printable(column.written); },
                   [&] {
                     if (value.text == Attributes::compound)
                       throw InputError("a single value is expected here, not a list or a map");
                     read(column.path[0], value.element, column.with_unit(value.text));
                   });
      }
    }
  }

  void add_to(ColumnReport& report) const { report.add(columns, listing_); }

 private:
  static constexpr int label_rank = 10'000;

  void add(Column column, Values values) {
    // Generators write -1, and some write 0, where there is no period, deadline or data.
    const bool positive = column.is("period") || column.is("deadline");
    std::erase_if(values, [&](const Attributes::Value& value) {
      return (column.is("data") && value.text == "-1") || (positive && among(value.text, "-1 -1.0 0 0.0")) ||
             among(value.text, "None null");
    });
    if (values.empty()) return;
    for (const auto& value : values) column.see(value.text);
    // Under a name of many uses, only numbers are what we look for.
    const bool many_uses = column.meaning.fit == Fit::loose || column.is("priority") ||
                           column.written.size() == 1 || column.is("data");
    const auto is_numeric = [](const Attributes::Value& value) {
      return value.text.find_first_of("0123456789+-.") == 0;
    };
    if (many_uses && !column.flagged && std::none_of(values.begin(), values.end(), is_numeric))
      column.leave_unread(column.meaning.bearing);
    columns.push_back(std::move(column));
    values_.push_back(std::move(values));
  }

  Listing listing_;
  std::vector<Values> values_;
};

/// A lone node `i` with a period or a deadline and no work gives those of its graph.
std::optional<std::size_t> frame_node(const AttributedGraph& graph, const Task* tasks) {
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const std::string& name = graph.nodes[i].name;
    if (name != "i" || !tasks[i].wcet.empty() || !(tasks[i].period || tasks[i].deadline)) continue;
    const auto touches = [&](const AttributedGraph::Arc& arc) { return arc.from == i || arc.to == i; };
    if (std::none_of(graph.edges.begin(), graph.edges.end(), touches)) return i;
  }
  return std::nullopt;
}

class GraphReader {
 public:
  GraphReader(AttributedGraph& graph, const Source& source, const Given& given, Model& model)
      : graph_(graph),
        source_(source),
        model_(model),
        first_(model.tasks.size()),
        nodes_(std::move(graph.of_nodes), {"tasks", node_attribute_keys, true}, source, given),
        edges_(std::move(graph.of_edges), {"edges", edge_attribute_keys, true}, source, given),
        whole_(Attributes(graph.of_graph), {"tasks", graph_attribute_keys, true}, source, given) {}

  void read() {
    if (column_for(nodes_.columns, "wcet") == nullptr)
      nodes_.read_labels("wcet", weights_in(nodes_.labels, &graph_.nodes));
    choose_for_edges();
    // The rest of what is said of a whole graph is its drawing, or follows from its nodes.
    for (Column& column : whole_.columns) {
      if (column.path.empty()) column.leave_unread(Bearing::none);
    }
    read_time_unit();
    read_tasks();
    read_edges();
    ColumnReport report(source_, 0, model_.source_keys);
    for (const AttributeTable* table : {&nodes_, &whole_, &edges_}) table->add_to(report);
    report.warn();
  }

 private:
  void choose_for_edges() {
    Column* time = column_for(edges_.columns, "time");
    Column* data = column_for(edges_.columns, "data");
    if (time == nullptr && data == nullptr) {
      Values weights = weights_in(edges_.labels, nullptr);
      if (!repeat_their_sources(weights)) return edges_.read_labels("time", std::move(weights));
      return source_.warn(0,
                          "each edge's label repeats the WCET of its source, so it is not read as a time; "
                          "--column time=label overrides that");
    }
    if (time == nullptr || data == nullptr) return;
    std::vector<bool> timed(graph_.edges.size());
    for (const auto& value : edges_.values(*time)) timed[value.element] = true;
    const Values& sizes = edges_.values(*data);
    if (std::none_of(sizes.begin(), sizes.end(),
                     [&](const Attributes::Value& size) { return timed[size.element]; }))
      return;
    // An edge has one or the other.
    const bool by_data = !time->flagged && (data->flagged || time->written == "weight");
    (by_data ? time : data)->leave_unread(time->flagged || data->flagged ? Bearing::none : Bearing::unknown);
  }

  /// As dag-gen-rnd writes them, to find longest paths.
  bool repeat_their_sources(const Values& labels) {
    const Column* wcet = column_for(nodes_.columns, "wcet");
    if (wcet == nullptr || wcet->written == "label" || labels.size() < 2) return false;
    std::vector<std::string_view> wcets(graph_.nodes.size());
    for (const auto& value : nodes_.values(*wcet)) wcets[value.element] = value.text;
    const auto repeats = [&](const Attributes::Value& label) {
      return label.text == wcets[graph_.edges[label.element].from];
    };
    const auto differs = [&](const Attributes::Value& label) { return label.text != labels[0].text; };
    return std::all_of(labels.begin(), labels.end(), repeats) &&
           std::any_of(labels.begin(), labels.end(), differs);
  }

  void read_time_unit() {
    for (const auto& [name, values] : graph_.of_graph.by_name) {
      if (model_.time_unit || !same_word(name, "time_unit")) continue;
      const std::string& unit = values[0].text;
      model_.time_unit = in_context([&] { return place(model_); }, [&] { return parse_time_unit(unit); });
    }
    UnitTally units;
    for (const AttributeTable* table : {&nodes_, &whole_, &edges_}) table->tally(units);
    model_.time_unit = units.unit(model_.time_unit, source_, 0);
  }

  void set(Task& task, std::string_view key, std::string_view text) const {
    if (key == "priority") {
      task.priority = parse_integer(text, -limits::count, limits::count);
      return;
    }
    const Time time = parse_time(text, model_.time_unit);
    if (key == "wcet") task.wcet = time;
    if (key == "period") task.period = time;
    if (key == "deadline") task.deadline = time;
    if (key == "offset") task.offset = time;
    if (key == "jitter") task.jitter = time;
  }

  void read_tasks() {
    for (const auto& node : graph_.nodes) model_.tasks.push_back({.name = node.name, .line = node.line});
    nodes_.read([&](std::size_t i) { return place(model_, model_.tasks[first_ + i]); },
                [&](std::string_view key, std::size_t i, std::string_view text) {
                  set(model_.tasks[first_ + i], key, text);
                });
    Task frame;
    frame_ = frame_node(graph_, model_.tasks.data() + first_);
    if (frame_) {
      frame = model_.tasks[first_ + *frame_];
      model_.tasks.erase(model_.tasks.begin() + static_cast<std::ptrdiff_t>(first_ + *frame_));
    }
    whole_.read(
        [&](std::size_t /*element*/) { return place(model_); },
        [&](std::string_view key, std::size_t /*element*/, std::string_view text) { set(frame, key, text); });
    for (std::size_t t = first_; t < model_.tasks.size(); ++t) {
      Task& task = model_.tasks[t];
      if (!task.period) task.period = frame.period;
      if (!task.deadline) task.deadline = frame.deadline;
      if (task.wcet.empty() && (task.name == "root" || task.name == "end")) task.wcet = Time(0);
    }
  }

  void read_edges() {
    const std::size_t first = model_.edges.size();
    const auto task = [&](std::size_t node) { return first_ + node - (frame_ && node > *frame_ ? 1 : 0); };
    for (const auto& arc : graph_.edges)
      model_.edges.push_back({.from = task(arc.from), .to = task(arc.to), .line = arc.line});
    edges_.read([&](std::size_t i) { return place(model_, model_.edges[first + i]); },
                [&](std::string_view key, std::size_t i, std::string_view text) {
                  Edge& edge = model_.edges[first + i];
                  if (key == "time") edge.time = parse_time(text, model_.time_unit);
                  if (key == "data" &&
                      !(text.starts_with('-') && parse_number(split_number(text).number, Range::any) == -1))
                    edge.data = parse_data(text);
                });
  }

  const AttributedGraph& graph_;
  const Source& source_;
  Model& model_;
  std::size_t first_;
  AttributeTable nodes_;
  AttributeTable edges_;
  AttributeTable whole_;
  std::optional<std::size_t> frame_;
};

}  // namespace

void Attributes::add(std::size_t element, std::string_view name, std::string_view text) {
  text = trim(text);
  if (text.empty()) return;
  auto found = by_name.find(name);
  if (found == by_name.end()) found = by_name.emplace(name, Values{}).first;
  Values& values = found->second;
  if (!values.empty() && values.back().element == element) {
    values.back().text = compound;
  } else {
    values.push_back({element, std::string(text)});
  }
}

std::size_t AttributedGraph::add_node(const Source& source, std::string name, int line) {
  // One of them may be no task.
  if (nodes.size() > limits::tasks) source.fail(line, limits::exceeded(limits::tasks, "tasks"));
  nodes.push_back({std::move(name), line});
  return nodes.size() - 1;
}

std::size_t AttributedGraph::add_edge(const Source& source, Arc arc) {
  if (edges.size() == limits::edges) source.fail(arc.line, limits::exceeded(limits::edges, "edges"));
  edges.push_back(arc);
  return edges.size() - 1;
}

void add_graph(AttributedGraph graph, const Source& source, const Given& given, Model& model) {
  GraphReader(graph, source, given, model).read();
}

Model graph_model(AttributedGraph graph, const Source& source, const Given& given) {
  Model model{.time_unit = given.time_unit, .source = source.name};
  add_graph(std::move(graph), source, given, model);
  return model;
}

}  // namespace ninefold::formats
