#include "host/model/keys.hpp"

#include <algorithm>
#include <array>

#include "host/core/spellings.hpp"
#include "host/model/parts.hpp"
#include "host/model/place.hpp"

namespace ninefold {
namespace {

using enum Presence;

// Why a key cannot bear on an analysis that does not read it.
constexpr std::string_view is_label = "It is a label, and describes nothing of the system.";
constexpr std::string_view of_asil =
    "It concerns how a task is developed, which only an ASIL decomposition chooses.";
constexpr std::string_view of_fpga = "It describes an FPGA, and the other analyses run tasks on processors.";
constexpr std::string_view of_modes =
    "It serves the mode tables of `availability`, and sets no time and no rate.";

constexpr Field name_key{"name", types::text, "Distinct within its list", required, is_label};

/// A list whose items know their line, so that messages can name them.
template <class Element>
void elements(Fields& row, const Field& field, std::vector<Element>& all, Rows<Element> keys) {
  row.list(field, all, [&](Fields& /*row*/, Element& element) {
    if (row.reading()) element.line = row.line();
    const auto where = [&] { return place(row.model(), element); };
    const FunctionRef<std::string()> place_of_element = where;
    row.element_place = &place_of_element;
    keys(row, element);
    row.element_place = nullptr;
  });
}

template <class Part>
void permanent_fault_keys(Fields& row, Part& part) {
  row({"permanent_rate", types::rate, "Of permanent faults"}, part.permanent_rate);
  row({"coverage", types::coverage, "The share of its faults on which it falls silent"}, part.coverage, 1);
}

void processor_keys(Fields& row, Processor& processor) {
  row(name_key, processor.name);
  row({"failure_rate", types::rate, "Of transient faults"}, processor.failure_rate);
  row({"speed", types::positive, "Divides a WCET that is one number"}, processor.speed, 1);
  permanent_fault_keys(row, processor);
}

void link_figure_keys(Fields& row, Link& link) {
  row({"failure_rate", types::rate, "Of transient faults"}, link.failure_rate);
  row({"bandwidth", types::bandwidth, "Data per time unit, or such as 500 kbit/s"}, link.bandwidth, 1);
  permanent_fault_keys(row, link);
}

void link_keys(Fields& row, Link& link) {
  std::optional<std::string_view> name =
      row.reading() ? std::nullopt : std::optional<std::string_view>(link.name);
  row({"name", types::text, "By default its processors' names, joined by hyphens", optional, is_label}, name);
  row.values({"connects", types::processor, "Two processors, or more for a bus", required}, link.connects);
  link_figure_keys(row, link);
  if (!row.reading()) return;
  link.name = name.value_or("");
  for (std::size_t i = 0; !name && i < link.connects.size(); ++i)
    link.name += (i > 0 ? "-" : "") + row.model().processors[link.connects[i]].name;
}

/// Links that are all alike, and that `connect` would make.
struct RegularLinks {
  Topology topology = Topology::complete;
  Link each{};
};

void connect_alike(Model& model, Topology topology, const Link& each) {
  connect(model, topology, each.failure_rate, each.bandwidth);
  for (Link& link : model.links) {
    link.permanent_rate = each.permanent_rate;
    link.coverage = each.coverage;
  }
}

std::optional<RegularLinks> as_regular(const Model& model) {
  if (model.links.empty()) return std::nullopt;
  const auto same = [](const Link& a, const Link& b) {
    return a.name == b.name && a.connects == b.connects && a.failure_rate == b.failure_rate &&
           a.bandwidth == b.bandwidth && a.permanent_rate == b.permanent_rate && a.coverage == b.coverage;
  };
  Model made{.processors = model.processors};
  for (const Topology topology : {Topology::complete, Topology::bus, Topology::ring}) {
    connect_alike(made, topology, model.links[0]);
    if (std::equal(made.links.begin(), made.links.end(), model.links.begin(), model.links.end(), same))
      return RegularLinks{topology, model.links[0]};
  }
  return std::nullopt;
}

void links_key(Fields& row, Model& model) {
  std::optional<RegularLinks> regular = row.writing() ? as_regular(model) : std::nullopt;
  if (!regular) elements(row, {"links", types::lines, "Links and buses"}, model.links, link_keys);
  row.group({"links", types::one_line, "Equal links, named A-B in processor order, or bus"}, regular,
            [&](Fields& /*row*/, RegularLinks& links) {
              row({"topology",
                   types::choice(topology_names),
                   "Which processors are connected",
                   required,
                   {},
                   "connects"},
                  links.topology);
              link_figure_keys(row, links.each);
              if (!row.reading()) return;
              connect_alike(model, links.topology, links.each);
              for (Link& link : model.links) link.line = row.line();
            });
}

void common_cause_keys(Fields& row, CommonCause& cause) {
  row(name_key, cause.name);
  part_list(row, {"takes", types::text, "The processors and links that it silences", required}, cause.takes);
  row({"rate", types::rate, "Of its occurrence"}, cause.rate);
  row({"beta", types::probability, "The same, as a share of the largest permanent_rate among what it takes"},
      cause.beta);
}

void resource_keys(Fields& row, Resource& resource) {
  row(name_key, resource.name);
  row({"failure_rate", types::rate, "Of transient faults"}, resource.failure_rate);
  row({"permanent_rate", types::rate, "Of permanent faults, at the reference temperature"},
      resource.permanent_rate);
  row({"activation_energy", types::amount, "In eV, for the Arrhenius factor"}, resource.activation_energy);
  row({"reference_temperature", types::temperature, "At which permanent_rate holds"},
      resource.reference_temperature);
}

void transient_rate_key(Fields& row, OperatingPoint& point) {
  struct OfResource {
    std::size_t resource = 0;
    Rate rate{};
  };
  std::optional<Rate> of_all;
  std::vector<OfResource> of_some;
  for (std::size_t i = 0; i < point.transient_rates.size(); ++i) {
    if (const std::optional<Rate>& rate = point.transient_rates[i]) of_some.push_back({i, *rate});
  }
  row({"transient_rate", types::rate, "Replaces the failure_rate of every resource"}, of_all);
  row.map(
      {"transient_rate", types::one_line, "Replaces that of each resource named",
       point.transient_rates.empty() ? optional : always},
      types::resource, of_some, &OfResource::resource,
      [](Fields& item, OfResource& one) {
        item({"", types::rate, "", required}, one.rate);
      },
      false);
  if (!row.reading() || (!of_all && of_some.empty())) return;
  if (row.model().resources.empty())
    row.refuse("transient_rate", "it replaces the failure rates of resources, but the model has none");
  point.transient_rates.assign(row.model().resources.size(), of_all);
  for (const OfResource& one : of_some) point.transient_rates[one.resource] = one.rate;
}

void operating_point_keys(Fields& row, OperatingPoint& point) {
  row(name_key, point.name);
  row({"speed", types::positive, "Multiplies that of every processor", always}, point.speed);
  row({"temperature", types::temperature, "Scales the permanent rates"}, point.temperature);
  transient_rate_key(row, point);
}

void edge_keys(Fields& row, Edge& edge) {
  row({"from", types::task, "The task that sends", required}, edge.from);
  row({"to", types::task, "The task that receives", required}, edge.to);
  row({"data", types::data, "Divided by a link's bandwidth, it gives the time"}, edge.data);
  row({"time", types::time_by_link, "On any link, or on each that can be used"}, edge.time);
  row({"sampled", types::flag,
       "The reader takes the latest value and never waits; the default between different periods"},
      edge.sampled);
}

void chain_keys(Fields& row, Chain& chain) {
  row(name_key, chain.name);
  row.values({"tasks", types::task, "From the first reader to the last writer, joined by edges", required},
             chain.tasks);
  row({"max_latency", types::positive_time, "The most that its reaction may take"}, chain.max_latency);
}

constexpr auto communication_names = names_of<Communication>("implicit", "let");

void fpga_keys(Fields& row, FpgaDevice& device) {
  if (row.reading()) device.line = row.line();
  row({"rows", types::integer(1), "Logic blocks in a column", required}, device.rows);
  row({"columns", types::integer(1), "The width of the device", required}, device.columns);
  row({"group_size", types::integer(1), "Logic blocks that are configured together", required},
      device.group_size);
  row({"group_delay", types::time, "To configure one group", required}, device.group_delay);
  row({"group_bits", types::amount, "Configuration bits of one group", required}, device.group_bits);
  row({"upset_rate", types::rate, "Of one configuration bit"}, device.upset_rate);
}

void table_keys(Fields& row, ModeTables& tables) {
  elements(row, {"LO", types::lines, "The windows of LO mode", required}, tables.lo, window_keys);
  elements(row, {"HI", types::lines, "The windows after a mode switch", always}, tables.hi, window_keys);
}

/// A class of hazard is written like `S3`, or as the bare number.
template <const auto& names>
constexpr ValueType hazard_class() {
  ValueType type = types::choice(names, [](std::string_view text) {
    text = trim(text);
    const bool lettered = equal_ignoring_case(text.substr(0, 1), names.spellings[0].substr(0, 1));
    return parse_integer(text.substr(lettered ? 1 : 0), 0, std::ssize(names.spellings) - 1);
  });
  type.most = std::ssize(names.spellings) - 1;
  return type;
}

constexpr auto severity_classes = names_of<int>("S0", "S1", "S2", "S3");
constexpr auto exposure_classes = names_of<int>("E0", "E1", "E2", "E3", "E4");
constexpr auto controllability_classes = names_of<int>("C0", "C1", "C2", "C3");

/// Gives the ASIL, if the keys are there.
std::optional<Asil> hazard_keys(Fields& row, Presence presence) {
  std::optional<int> severity;
  std::optional<int> exposure;
  std::optional<int> controllability;
  row({"severity", hazard_class<severity_classes>(), "Of the hazard", presence, of_asil, "asil"}, severity);
  row({"exposure", hazard_class<exposure_classes>(), "To the hazard", presence, of_asil, "asil"}, exposure);
  row({"controllability", hazard_class<controllability_classes>(), "Of the hazard", presence, of_asil,
       "asil"},
      controllability);
  if (severity && exposure && controllability) return asil_of(*severity, *exposure, *controllability);
  if (severity || exposure || controllability)
    row.refuse("", "the key " +
                       quote(!severity   ? "severity"
                             : !exposure ? "exposure"
                                         : "controllability") +
                       " is missing");
  return std::nullopt;
}

void asil_key(Fields& row, Task& task) {
  std::optional<Asil> stated;
  if (!row.reading() && (task.asil != Asil::D || !task.levels.empty())) stated = task.asil;
  row({"asil", types::choice(asil_names), "The level that it must reach; D by default", optional, of_asil},
      stated);
  if (!row.shows(false)) return;
  row.group({"asil", types::one_line, "The same, from its hazard", optional, of_asil},
            [&] { stated = hazard_keys(row, required); });
  const std::optional<Asil> derived = hazard_keys(row, optional);
  if (stated && derived && stated != derived)
    row.refuse("asil", "severity, exposure and controllability give ASIL " +
                           std::string(asil_names[*derived]) + " instead");
  task.asil = stated.value_or(derived.value_or(Asil::D));
}

void level_keys(Fields& row, AsilLevel& level) {
  row({"cost", types::amount, "Of developing the task to this level", required}, level.cost);
  row({"wcet", types::time_by_processor, "When it is developed to this level", required}, level.wcet);
}

void firm_keys(Fields& row, Firm& firm) {
  row({"m", types::integer(0), "The jobs that must be good", required}, firm.m);
  row({"k", types::integer(1), "Among this many in a row", required}, firm.k);
}

void tolerance_keys(Fields& row, FaultTolerance& tolerance) {
  row({"kind", types::choice(tolerance_names), "How the task survives a fault", required}, tolerance.kind);
  row({"count", types::integer(0, limits::recoveries), "Retries, spares, alternates or copies"},
      tolerance.count);
  row({"checkpoints", types::integer(1, 1'000'000), "By default the number that costs least"},
      tolerance.checkpoints);
  row({"wcet", types::time, "Of a recovery block's alternate"}, tolerance.wcet);
  row({"overhead", types::time, "Of one check, checkpoint, vote or switch"}, tolerance.overhead);
  row({"coverage", types::probability, "The share of faults that are detected"}, tolerance.coverage, 1);
  row({"voter_failure", types::probability, "In one vote"}, tolerance.voter_failure);
}

void fault_tolerance_key(Fields& row, Task& task) {
  std::optional<ToleranceKind> kind;
  row({"fault_tolerance", types::choice(tolerance_names),
       "How it survives a fault: the kind alone, or a map"},
      kind);
  if (kind) task.fault_tolerance = FaultTolerance{*kind};
  row.group({"fault_tolerance", types::one_line, "How it survives a fault"}, task.fault_tolerance,
            tolerance_keys);
}

constexpr auto assurance_levels = names_of<std::size_t>("A", "B", "C", "D", "E");

void dal_key(Fields& row, Task& task) {
  std::optional<std::size_t> level;
  row({"dal",
       types::choice(assurance_levels),
       "The same, as a design assurance level",
       optional,
       {},
       "max_failure_per_hour"},
      level);
  if (level && task.max_failure_per_hour)
    row.refuse("dal", "dal and max_failure_per_hour say the same thing; give one");
  if (level && *level < 4) task.max_failure_per_hour = std::array{1e-9, 1e-7, 1e-5, 1e-3}.at(*level);
}

void use_keys(Fields& row, ResourceUse& use) {
  row({"active", types::probability, "The share that the task holds while it runs", required}, use.active);
  row({"inactive", types::probability, "The share that it holds otherwise", always}, use.inactive);
}

void task_keys(Fields& row, Task& task) {
  row(name_key, task.name);
  row({"wcet", types::time_by_processor, "On any processor, or on each where it can run"}, task.wcet);
  asil_key(row, task);
  row.map({"levels", types::one_line, "Cost and WCET at each ASIL", optional, of_asil},
          types::choice(asil_names), task.levels, &AsilLevel::asil, level_keys);
  row({"clbs", types::integer(1), "Its size in logic blocks", optional, of_fpga}, task.clbs);
  row({"sensitive", types::probability, "The share of its bits whose upset is harmful", optional, of_fpga},
      task.sensitive);
  row({"config_delay", types::time, "To configure one replica", optional, of_fpga}, task.config_delay);
  row({"config_bits", types::amount, "Of one replica", optional, of_fpga}, task.config_bits);
  row({"criticality", types::choice(criticality_names), "HI tasks go on after a mode switch", optional,
       of_modes},
      task.criticality);
  row({"wcet_hi", types::time, "Its budget in HI mode"}, task.wcet_hi);
  row({"overrun_probability", types::probability, "That a job exceeds its wcet"}, task.overrun_probability);
  row.group({"firm", types::one_line, "m of any k jobs in a row must be good"}, task.firm, firm_keys);
  row({"output", types::flag, "Its availability is wanted", optional, of_modes}, task.output);
  row({"replicas", types::integer(1, limits::replicas), "Under a majority vote"}, task.voted_replicas, 1);
  row({"voter", types::flag, "It takes time, but is not counted as a task", optional, of_modes}, task.voter);
  row({"processor", types::processor, "The one that it is bound to"}, task.processor);
  row.values({"placement", types::processor, "Exactly those that its replicas run on"}, task.placement);
  row({"min_replicas", types::integer(1, limits::replicas), "The fewest that it may have in a schedule"},
      task.min_replicas);
  row({"max_replicas", types::integer(1, limits::replicas), "The most that it may have in a schedule"},
      task.max_replicas);
  row({"priority", types::integer(-limits::count), "Lower is more urgent"}, task.priority);
  row({"offset", types::time, "Its first release, and so its earliest start"}, task.offset);
  row({"jitter", types::time, "How late a release may be"}, task.jitter);
  row({"blocking", types::time, "The longest wait for less urgent work"}, task.blocking);
  row({"safety_related", types::flag, "If false, its loss does not count"}, task.safety_related, true);
  fault_tolerance_key(row, task);
  row({"period", types::period, "The time between two releases"}, task.period);
  row({"deadline", types::positive_time, "Counted from its release"}, task.deadline);
  row({"failure_per_hour", types::hourly, "Replaces the figure from the rates"}, task.failure_per_hour);
  row({"max_failure_per_hour", types::hourly, "Its requirement"}, task.max_failure_per_hour);
  dal_key(row, task);
  row.map({"uses", types::one_line, "Its shares of the resources"}, types::resource, task.uses,
          &ResourceUse::resource, use_keys);
}

}  // namespace

void format_keys(Fields& row) {
  int version = 1;
  std::string_view schema;
  row({"format", types::integer(1, 1), "The version of this format", always, is_label}, version);
  row({"$schema", types::text, "For an editor", optional, is_label}, schema);
}

namespace {

PlatformPart read_part(Fields& row, const Field& field, std::string_view name) {
  try {
    return part_named(row.model(), name);
  } catch (const InputError& error) {
    row.refuse(field.name, error.what());
    throw;
  }
}

}  // namespace

void part_field(Fields& row, const Field& field, PlatformPart& part) {
  std::string name = row.writing() ? part_name(row.model(), part) : "";
  row(field, name);
  if (row.reading()) part = read_part(row, field, name);
}

void part_list(Fields& row, const Field& field, std::vector<PlatformPart>& parts) {
  std::vector<std::string> names;
  for (std::size_t i = 0; !row.reading() && i < parts.size(); ++i)
    names.push_back(part_name(row.model(), parts[i]));
  row.values(field, names);
  for (std::size_t i = 0; row.reading() && i < names.size(); ++i)
    parts.push_back(read_part(row, field, names[i]));
}

void window_keys(Fields& row, Window& window) {
  if (row.reading()) window.line = row.line();
  row({"task", types::task, "What runs", required}, window.task);
  row({"processor", types::processor, "Where it runs", required}, window.processor);
  row({"start", types::time, "From the start of the hyperperiod", required}, window.start);
  row({"end", types::time, "From the start of the hyperperiod", required}, window.end);
}

void model_keys(Fields& row, Model& model) {
  format_keys(row);
  row({"name", types::text, "For titles", optional, is_label}, model.name);
  row({"time_unit", types::time_unit, "Of bare times and rates; without it they are abstract"},
      model.time_unit);
  row({"period", types::period, "The cycle time; that of each task that has none of its own"}, model.period);
  row({"mission_time", types::positive_time, "The longest time until a dead part is found and repaired"},
      model.mission_time);
  row({"lost_cycles", types::integer(0), "How many cycles in a row may be lost without harm"},
      model.lost_cycles);
  row({"min_fault_interval", types::positive_time, "The least time between two faults"},
      model.min_fault_interval);
  row({"criticality_levels", types::integer(1), "As a source file states them", optional, of_modes},
      model.criticality_levels, 2);
  row.group({"fpga", types::one_line, "The device", optional, of_fpga}, model.fpga, fpga_keys);
  elements(row, {"processors", types::lines, "Where tasks run"}, model.processors, processor_keys);
  links_key(row, model);
  elements(row, {"common_causes", types::lines, "Faults that take several parts at once"},
           model.common_causes, common_cause_keys);
  elements(row, {"resources", types::lines, "Hardware that periodic tasks use"}, model.resources,
           resource_keys);
  elements(row, {"operating_points", types::lines, "Settings of voltage and frequency"},
           model.operating_points, operating_point_keys);
  elements(row, {"tasks", types::lines, "The work to be done"}, model.tasks, task_keys);
  elements(row, {"edges", types::lines, "Dependencies between tasks"}, model.edges, edge_keys);
  elements(row, {"chains", types::lines, "Paths of data whose latency matters"}, model.chains, chain_keys);
  row({"communication", types::choice(communication_names),
       "Jobs read and write at their start and end, or at their release and deadline"},
      model.communication);
  row.lists({"apart", types::task, "Groups of tasks that share no processor"}, model.apart);
  row.lists({"together", types::task, "Groups of tasks that have the same processors"}, model.together);
  row.group({"tables", types::lines, "The mode tables, if they are not to be built", optional, of_modes},
            model.tables, table_keys);
}

const Declared& declared_model() {
  static const Declared keys = declare(model_keys);
  return keys;
}

}  // namespace ninefold
