#include <algorithm>
#include <map>
#include <set>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/formats/documents/xml.hpp"

namespace ninefold::formats {
namespace {

class McDagReader {
 public:
  explicit McDagReader(const Xml& xml) : xml_(xml) {
    model_.source = xml.source.name;
    const std::vector<pugi::xml_node> graphs = Xml::children(xml.root(), "mcdag");
    std::set<std::string_view> names;
    bool names_repeat = false;
    for (const pugi::xml_node graph : graphs) {
      std::set<std::string_view> own;
      for (const pugi::xml_node actor : Xml::children(graph, "actor"))
        own.insert(xml.required(actor, "name"));
      names.merge(own);
      names_repeat = names_repeat || !own.empty();
    }
    for (const pugi::xml_node graph : graphs)
      read_graph(graph, names_repeat ? std::string(xml.required(graph, "name")) + "/" : "");
    if (graphs.size() == 1) model_.name = Xml::attribute(graphs[0], "name").value_or("");
    for (const pugi::xml_node levels : Xml::children(xml.root(), "levels")) {
      model_.criticality_levels =
          std::max(model_.criticality_levels,
                   xml.integer(levels, "number", Xml::attribute(levels, "number"), 1, limits::count));
    }
    if (model_.criticality_levels > 2)
      xml.source.warn(
          0, "there are more than two criticality levels; only the budgets of the lowest two are kept");
    for (const pugi::xml_node cores : Xml::children(xml.root(), "cores")) {
      const int count = xml.integer(cores, "number", Xml::attribute(cores, "number"), 1, limits::processors);
      for (int i = 0; i < count; ++i)
        model_.processors.push_back({.name = "core" + std::to_string(i), .line = xml.line(cores)});
    }
  }

  Model take() { return std::move(model_); }

 private:
  void read_graph(pugi::xml_node graph, const std::string& prefix) {
    by_name_.clear();
    const double period = xml_.number(graph, "deadline", xml_.required(graph, "deadline"), Range::positive);
    for (const pugi::xml_node actor : Xml::children(graph, "actor")) add_task(actor, prefix, period);
    for (const pugi::xml_node ftm : Xml::children(graph, "ftm")) {
      const std::size_t task =
          task_named(ftm, xml_.child_text(ftm, "vtask").value_or(xml_.required(ftm, "name")));
      const std::string type = lower(xml_.required(ftm, "type"));
      if (type == "mkfirm") {
        add_firm(ftm, model_.tasks[task]);
      } else if (type == "voter") {
        if (model_.tasks[task].voted_replicas > 1) fail(xml_.place(ftm), "its task has a voter already");
        model_.tasks[task].voted_replicas =
            xml_.integer(ftm, "replicas", xml_.child_text(ftm, "replicas"), 1, limits::replicas);
        add_task(ftm, prefix, period).voter = true;
      } else {
        fail(xml_.place(ftm), "the type " + quote(type) + " is not known; expected mkfirm or voter");
      }
    }
    std::vector<pugi::xml_node> holders = Xml::children(graph, "ports");
    holders.push_back(graph);
    for (const pugi::xml_node holder : holders) {
      for (const pugi::xml_node port : Xml::children(holder, "port")) {
        model_.edges.push_back({.from = task_named(port, xml_.required(port, "srcActor")),
                                .to = task_named(port, xml_.required(port, "dstActor")),
                                .line = xml_.line(port)});
      }
    }
  }

  Task& add_task(pugi::xml_node node, const std::string& prefix, double period) {
    std::map<int, double> budgets;
    const auto budget = [&](pugi::xml_node at, int level, std::string_view text) {
      if (!budgets.emplace(level, xml_.number(at, "budget", text, Range::non_negative)).second)
        fail(xml_.place(node), "a level has two budgets");
      model_.criticality_levels = std::max(model_.criticality_levels, level + 1);
    };
    if (const auto text = xml_.child_text(node, "clo")) budget(node, 0, *text);
    if (const auto text = xml_.child_text(node, "chi")) budget(node, 1, *text);
    for (const pugi::xml_node wcet : Xml::children(node, "wcet"))
      budget(wcet, xml_.integer(wcet, "number", Xml::attribute(wcet, "number"), 0, 1000), wcet.child_value());
    by_name_.emplace(xml_.required(node, "name"), model_.tasks.size());
    Task& task = model_.tasks.emplace_back(Task{.name = prefix + std::string(xml_.required(node, "name")),
                                                .period = period,
                                                .line = xml_.line(node)});
    if (budgets.contains(0)) task.wcet = budgets[0];
    if (budgets[1] > 0) task.wcet_hi = budgets[1];
    task.criticality = task.wcet_hi ? Criticality::HI : Criticality::LO;
    if (const auto text = xml_.child_text(node, "fprob"))
      task.overrun_probability = xml_.number(node, "fprob", *text, Range::probability);
    return task;
  }

  void add_firm(pugi::xml_node ftm, Task& task) const {
    const Firm firm{xml_.integer(ftm, "m", xml_.child_text(ftm, "m"), 0, limits::count),
                    xml_.integer(ftm, "k", xml_.child_text(ftm, "k"), 1, limits::count)};
    if (task.firm && (task.firm->m != firm.m || task.firm->k != firm.k))
      fail(xml_.place(ftm), "task " + quote(task.name) + " has another (m,k) constraint already");
    if (task.firm) {
      xml_.source.warn(xml_.line(ftm), "the ftm " + quote(xml_.required(ftm, "name")) + " names the vtask " +
                                           quote(task.name) +
                                           ", as an earlier one does; no other task is made firm by it");
    }
    task.firm = firm;
  }

  [[nodiscard]] std::size_t task_named(pugi::xml_node node, std::string_view name) const {
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) fail(xml_.place(node), "its graph has no actor " + quote(name));
    return found->second;
  }

  const Xml& xml_;
  Model model_;
  /// Of the graph in hand.
  std::map<std::string_view, std::size_t> by_name_;
};

}  // namespace

Model read_mcdag(const Xml& xml) { return McDagReader(xml).take(); }

}  // namespace ninefold::formats
