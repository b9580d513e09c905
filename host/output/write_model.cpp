#include <algorithm>

#include "host/core/spellings.hpp"
#include "host/output/json_writer.hpp"
#include "host/output/model_output.hpp"
#include "host/output/table.hpp"
#include "ninefold/write.hpp"

namespace ninefold {
namespace output {
namespace {

class ModelWriter {
 public:
  ModelWriter(const Model& model, JsonWriter::Syntax syntax) : model_(model), out_(syntax) {}

  std::string write() {
    out_.open_object();
    out_.field("format", 1);
    if (!model_.name.empty()) out_.field("name", model_.name);
    if (model_.time_unit) out_.field("time_unit", to_string(*model_.time_unit));
    out_.field_if("period", model_.period).field_if("min_fault_interval", model_.min_fault_interval);
    if (model_.criticality_levels != 2) out_.field("criticality_levels", model_.criticality_levels);
    if (model_.fpga) fpga(*model_.fpga);
    list("processors", model_.processors, [&](const Processor& processor) {
      out_.field("name", processor.name).field_if("failure_rate", processor.failure_rate);
      if (processor.speed != 1) out_.field("speed", processor.speed);
    });
    links();
    list("resources", model_.resources, [&](const Resource& resource) {
      out_.field("name", resource.name)
          .field_if("failure_rate", resource.failure_rate)
          .field_if("permanent_rate", resource.permanent_rate);
      out_.field_if("activation_energy", resource.activation_energy);
      temperature("reference_temperature", resource.reference_temperature);
    });
    list("operating_points", model_.operating_points,
         [&](const OperatingPoint& point) { operating_point(point); });
    list("tasks", model_.tasks, [&](const Task& each) { task(each); });
    list("edges", model_.edges, [&](const Edge& edge) {
      out_.field("from", model_.tasks[edge.from].name)
          .field("to", model_.tasks[edge.to].name)
          .field_if("data", edge.data);
      timing("time", edge.time, model_.links);
    });
    if (model_.tables) {
      out_.key("tables").open_object();
      write_windows(out_, model_, *model_.tables);
    }
    return out_.finish();
  }

 private:
  template <class Items, class Write>
  void list(std::string_view key, const Items& items, const Write& write) {
    if (!items.empty()) out_.records(key, items, write);
  }

  template <class Write>
  void map(std::string_view key, const Write& write) {
    out_.key(key).open_object(JsonWriter::Layout::one_line);
    write();
    out_.close();
  }

  template <class Place>
  void timing(std::string_view key, const Timing& times, const std::vector<Place>& places) {
    out_.field_if(key, times.everywhere());
    if (times.entries().empty()) return;
    map(key, [&] {
      for (const Timing::Entry& entry : times.entries()) out_.field(places[entry.resource].name, entry.time);
    });
  }

  void link_figures(const Link& link) {
    out_.field_if("failure_rate", link.failure_rate);
    if (link.bandwidth != 1) out_.field("bandwidth", link.bandwidth);
  }

  void links() {
    if (model_.links.empty()) return;
    const Link& first = model_.links.front();
    Model regular{.processors = model_.processors};
    for (const Topology topology : {Topology::complete, Topology::bus, Topology::ring}) {
      connect(regular, topology, first.failure_rate, first.bandwidth);
      const auto same = [](const Link& a, const Link& b) {
        return a.name == b.name && a.connects == b.connects && a.failure_rate == b.failure_rate &&
               a.bandwidth == b.bandwidth;
      };
      if (!std::equal(regular.links.begin(), regular.links.end(), model_.links.begin(), model_.links.end(),
                      same))
        continue;
      return map("links", [&] {
        out_.field("topology", topology_names[topology]);
        link_figures(first);
      });
    }
    list("links", model_.links, [&](const Link& link) {
      out_.field("name", link.name).key("connects").open_array();
      for (const std::size_t processor : link.connects) out_.value(model_.processors[processor].name);
      out_.close();
      link_figures(link);
    });
  }

  void fpga(const FpgaDevice& device) {
    map("fpga", [&] {
      out_.field("rows", device.rows).field("columns", device.columns).field("group_size", device.group_size);
      out_.field("group_delay", device.group_delay)
          .field("group_bits", device.group_bits)
          .field_if("upset_rate", device.upset_rate);
    });
  }

  void task(const Task& task) {
    out_.field("name", task.name);
    timing("wcet", task.wcet, model_.processors);
    if (task.asil != Asil::D || !task.levels.empty()) out_.field("asil", asil_names[task.asil]);
    if (!task.levels.empty()) map("levels", [&] { levels(task); });
    out_.field_if("clbs", task.clbs).field_if("sensitive", task.sensitive);
    out_.field_if("config_delay", task.config_delay).field_if("config_bits", task.config_bits);
    if (task.criticality) out_.field("criticality", criticality_names[*task.criticality]);
    out_.field_if("wcet_hi", task.wcet_hi).field_if("overrun_probability", task.overrun_probability);
    if (task.firm) map("firm", [&] { out_.field("m", task.firm->m).field("k", task.firm->k); });
    if (task.output) out_.field("output", true);
    if (task.voted_replicas != 1) out_.field("replicas", task.voted_replicas);
    if (task.voter) out_.field("voter", true);
    if (task.processor) out_.field("processor", model_.processors[*task.processor].name);
    out_.field_if("priority", task.priority);
    if (task.offset > 0) out_.field("offset", task.offset);
    if (task.jitter > 0) out_.field("jitter", task.jitter);
    if (task.fault_tolerance) map("fault_tolerance", [&] { tolerance(*task.fault_tolerance); });
    out_.field_if("period", task.period).field_if("deadline", task.deadline);
    out_.field_if("failure_per_hour", task.failure_per_hour)
        .field_if("max_failure_per_hour", task.max_failure_per_hour);
    if (!task.uses.empty()) map("uses", [&] { uses(task); });
  }

  void tolerance(const FaultTolerance& own) {
    out_.field("kind", tolerance_names[own.kind])
        .field_if("count", own.count)
        .field_if("checkpoints", own.checkpoints)
        .field_if("wcet", own.wcet);
    if (own.overhead > 0) out_.field("overhead", own.overhead);
    if (own.coverage < 1) out_.field("coverage", own.coverage);
    if (own.voter_failure > 0) out_.field("voter_failure", own.voter_failure);
  }

  void temperature(std::string_view key, const std::optional<double>& kelvin) {
    if (kelvin) out_.field(key, exact(*kelvin) + " K");
  }

  void operating_point(const OperatingPoint& point) {
    out_.field("name", point.name).field("speed", point.speed);
    temperature("temperature", point.temperature);
    if (point.transient_rates.empty()) return;
    map("transient_rate", [&] {
      for (std::size_t i = 0; i < point.transient_rates.size(); ++i)
        out_.field_if(model_.resources[i].name, point.transient_rates[i]);
    });
  }

  void levels(const Task& task) {
    for (const AsilLevel& level : task.levels) {
      map(asil_names[level.asil], [&] {
        out_.field("cost", level.cost);
        timing("wcet", level.wcet, model_.processors);
      });
    }
  }

  void uses(const Task& task) {
    for (const ResourceUse& use : task.uses) {
      map(model_.resources[use.resource].name,
          [&] { out_.field("active", use.active).field("inactive", use.inactive); });
    }
  }

  const Model& model_;
  JsonWriter out_;
};

}  // namespace

void write_windows(JsonWriter& json, const Model& model, const ModeTables& tables) {
  const auto window = [&](const Window& each) {
    json.field("task", model.tasks[each.task].name).field("processor", model.processors[each.processor].name);
    json.field("start", each.start).field("end", each.end);
  };
  json.records("LO", tables.lo, window);
  json.records("HI", tables.hi, window);
}

}  // namespace output

std::string render(const Model& model, ModelFormat format) {
  validate(model);
  if (format == ModelFormat::dot) return output::dot_text(model);
  return output::ModelWriter(model, format == ModelFormat::yaml ? output::JsonWriter::Syntax::yaml
                                                                : output::JsonWriter::Syntax::json)
      .write();
}

}  // namespace ninefold
