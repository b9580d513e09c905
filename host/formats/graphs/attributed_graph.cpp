#include "host/formats/graphs/attributed_graph.hpp"

#include <algorithm>
#include <array>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/graphs/attribute_table.hpp"
#include "host/formats/graphs/graph_labels.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

using Values = std::vector<Attributes::Value>;

constexpr auto node_attribute_keys = std::to_array<std::string_view>(
    {"wcet", "period", "deadline", "offset", "jitter", "blocking", "priority"});
constexpr auto edge_attribute_keys = std::to_array<std::string_view>({"time", "data"});
constexpr auto graph_attribute_keys =
    std::to_array<std::string_view>({"period", "deadline", "jitter", "blocking"});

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
        whole_(std::move(graph.of_graph), {"tasks", graph_attribute_keys, true}, source, given),
        parts_(std::move(graph.of_subgraphs), {"tasks", {}, true}, source, given, " of a subgraph") {}

  void read() {
    choose_for_edges();
    for (AttributeTable* table : {&nodes_, &edges_, &whole_, &parts_}) table->fill_gaps();
    nodes_.read_weights("wcet", weights_in(nodes_.labels, &graph_.nodes));
    read_edge_labels();
    weigh_the_unread();
    read_time_unit();
    read_tasks();
    read_edges();
    ColumnReport report(source_, 0, model_.source_keys);
    // Other tools leave so much on graphs and edges that this only qualifies an answer.
    for (const AttributeTable* table : {&nodes_, &whole_, &parts_, &edges_})
      table->add_to(report, table == &nodes_ || table == &parts_);
    report.warn();
  }

 private:
  void weigh_the_unread() {
    for (AttributeTable* table : {&whole_, &parts_}) {
      for (Column& column : table->columns) {
        if (!column.path.empty()) continue;
        if (only_describes_graph(column.title.stem)) column.leave_unread(Bearing::none);
        // An edge within a subgraph puts both its ends there, so it is not clear which tasks are meant.
        if (column.meaning.fit != Fit::loose && table == &parts_ &&
            among(column.meaning.key, "wcet period deadline jitter blocking"))
          column.leave_unread(Bearing::timing);
      }
    }
  }

  void read_edge_labels() {
    Values weights = weights_in(edges_.labels, nullptr);
    if (column_for(edges_.columns, "time") == nullptr && column_for(edges_.columns, "data") == nullptr &&
        repeat_their_sources(weights)) {
      weights.clear();
      source_.warn(0,
                   "each edge's label repeats the WCET of its source, so it is not read as a time; "
                   "--column time=label overrides that");
    }
    edges_.read_weights("time", std::move(weights));
  }

  void choose_for_edges() {
    Column* time = column_for(edges_.columns, "time");
    Column* data = column_for(edges_.columns, "data");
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
    std::optional<TimeUnit> own;
    for (Column& column : whole_.columns) {
      const std::string& text = whole_.values(column)[0].text;
      const bool names_unit = among(squeezed(column.written), "unit units timeunit timeunits");
      if (column.flagged || !names_unit) continue;
      const std::optional<TimeUnit> unit =
          same_word(column.written, "time_unit") && !model_.time_unit
              ? in_context([&] { return place(model_); }, [&] { return parse_time_unit(text); })
              : time_unit_named(text);
      const bool taken = unit && own.value_or(*unit) == unit;
      if (taken) own = unit;
      column.leave_unread(taken || is_abstract_unit(text) ? Bearing::none : Bearing::unknown);
    }
    if (!model_.time_unit) model_.time_unit = own;
    // The model may have another unit, from a flag or from an earlier graph.
    for (AttributeTable* table : {&nodes_, &whole_, &edges_}) {
      for (Column& column : table->columns) {
        if (own && own != model_.time_unit && column.holds_times() && column.title.unit.empty())
          column.title.unit = to_string(*own);
      }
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
    const Time time = (key == "period" ? parse_period : parse_time)(text, model_.time_unit);
    if (key == "wcet") task.wcet = time;
    if (key == "period") task.period = time;
    if (key == "deadline") task.deadline = time;
    if (key == "offset") task.offset = time;
    if (key == "jitter") task.jitter = time;
    if (key == "blocking") task.blocking = time;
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
      if (!task.priority) task.priority = frame.priority;
      if (task.offset == Time(0)) task.offset = frame.offset;
      if (task.jitter == Time(0)) task.jitter = frame.jitter;
      if (task.blocking == Time(0)) task.blocking = frame.blocking;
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
  AttributeTable parts_;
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
