#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ninefold/quantity.hpp"
#include "ninefold/units.hpp"

// Elements refer to each other by index. `line` is where an element stands in its file, for
// messages; it is 0 in a model built in code. docs/formats.md describes every field.
namespace ninefold {

/// How long something takes: one time for all processors (or links), or a time on each of some.
class Timing {
 public:
  struct Entry {
    std::size_t resource = 0;
    Time time{};
  };

  /// No time is given.
  Timing() = default;
  Timing(double everywhere) : everywhere_(everywhere) {}
  Timing(Time everywhere) : everywhere_(everywhere) {}
  /// A resource without an entry cannot be used.
  explicit Timing(std::vector<Entry> entries);

  [[nodiscard]] bool empty() const { return !everywhere_ && entries_.empty(); }
  [[nodiscard]] const std::optional<Time>& everywhere() const { return everywhere_; }
  /// By rising resource.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// The time as written, before any speed is applied.
  [[nodiscard]] std::optional<Time> on(std::size_t resource) const {
    const Time* time = find(resource);
    if (time == nullptr) return std::nullopt;
    return *time;
  }
  /// The same, or null. In a loop this is much faster, since compilers copy an optional through memory.
  [[nodiscard]] const Time* find(std::size_t resource) const {
    if (everywhere_) return &*everywhere_;
    const bool in_place = resource < entries_.size() && entries_[resource].resource == resource;
    return in_place ? &entries_[resource].time : search(resource);
  }

 private:
  [[nodiscard]] const Time* search(std::size_t resource) const;

  std::optional<Time> everywhere_;
  std::vector<Entry> entries_;
};

struct Processor {
  std::string name{};
  std::optional<Rate> failure_rate{};
  double speed = 1;
  int line = 0;

  std::optional<Rate> permanent_rate{};
  /// The share of its faults on which it falls silent.
  double coverage = 1;
};

/// A link between two processors, or a bus between more.
struct Link {
  std::string name{};
  std::vector<std::size_t> connects{};
  std::optional<Rate> failure_rate{};
  double bandwidth = 1;
  int line = 0;

  std::optional<Rate> permanent_rate{};
  /// The share of its faults on which it falls silent.
  double coverage = 1;
};

enum class PartKind { processor, link, common_cause };

/// Something that can fail for good.
struct PlatformPart {
  PartKind kind = PartKind::processor;
  std::size_t index = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a defaulted comparison for a pointer.
  friend auto operator<=>(const PlatformPart&, const PlatformPart&) = default;
};

/// One fault that silences several processors and links, such as that of their power supply.
struct CommonCause {
  std::string name{};
  std::vector<PlatformPart> takes{};
  std::optional<Rate> rate{};
  /// In place of `rate`: a share of the largest permanent rate among what it takes.
  std::optional<double> beta{};
  int line = 0;
};

enum class Asil { QM, A, B, C, D };

/// The ASIL of a hazard of severity S0 to S3, exposure E0 to E4 and controllability C0 to C3, as
/// ISO 26262 has it. Throws InputError.
Asil asil_of(int severity, int exposure, int controllability);

/// A task as it would be if developed to one ASIL.
struct AsilLevel {
  Asil asil = Asil::D;
  double cost = 0;
  Timing wcet{};
};

enum class Criticality { LO, HI };

/// At least `m` of any `k` consecutive executions must be good.
struct Firm {
  std::int64_t m = 1;
  std::int64_t k = 1;
};

/// The shares of a resource that a task holds while it runs and while it does not.
struct ResourceUse {
  std::size_t resource = 0;
  double active = 0;
  double inactive = 0;
};

enum class ToleranceKind { none, reexecution, checkpoint, nmr, standby, recovery_block };

/// How a periodic task survives faults. docs/periodic.md gives the formulas.
struct FaultTolerance {
  ToleranceKind kind = ToleranceKind::reexecution;
  /// Of retries, spares or alternates; for `nmr`, of copies. If absent, the least that meets the requirement.
  std::optional<int> count{};
  /// If absent, the number that costs the least time.
  std::optional<int> checkpoints{};
  /// Of one check, checkpoint, vote or switch.
  Time overhead{};
  /// Of a recovery block's alternate.
  std::optional<Time> wcet{};
  /// The share of faults that are detected.
  double coverage = 1;
  Probability voter_failure{};
};

struct Task {
  std::string name{};
  Timing wcet{};

  Asil asil = Asil::D;
  std::vector<AsilLevel> levels{};

  std::optional<std::int64_t> clbs{};
  std::optional<double> sensitive{};
  std::optional<Time> config_delay{};
  std::optional<double> config_bits{};

  std::optional<Criticality> criticality{};
  std::optional<Time> wcet_hi{};
  std::optional<Probability> overrun_probability{};
  std::optional<Firm> firm{};
  bool output = false;
  /// If above 1, the task is good when most of this many replicas are. `wcet` is for all of them.
  int voted_replicas = 1;
  /// It is the voter of another task: it takes time, but is not counted as a task.
  bool voter = false;

  std::optional<Time> period{};
  std::optional<Time> deadline{};
  /// The one processor that it is bound to.
  std::optional<std::size_t> processor{};
  /// Lower is more urgent.
  std::optional<std::int64_t> priority{};
  Time offset{};
  Time jitter{};
  std::optional<FaultTolerance> fault_tolerance{};
  std::vector<ResourceUse> uses{};
  std::optional<Probability> failure_per_hour{};
  std::optional<Probability> max_failure_per_hour{};

  int line = 0;

  /// The longest that a periodic job can wait for less urgent work, as for a lock.
  Time blocking{};
  /// If false, its loss does not count, unless a safety-related task needs it.
  bool safety_related = true;

  /// If not empty, it runs on exactly these processors.
  std::vector<std::size_t> placement{};
  std::optional<int> min_replicas{};
  std::optional<int> max_replicas{};
};

/// A dependency. It has a `time`, or `data` to divide by a link's bandwidth, or takes no time.
struct Edge {
  std::size_t from = 0;
  std::size_t to = 0;
  Timing time{};
  std::optional<double> data{};
  int line = 0;

  /// The reader takes the latest value that has arrived, and never waits. If absent, that holds between
  /// different periods.
  std::optional<bool> sampled{};
};

/// Tasks that data flows through, each joined to the next by an edge.
struct Chain {
  std::string name{};
  std::vector<std::size_t> tasks{};
  /// Of the reaction: from an event just after a read of the first task, to the first write of the last that
  /// reflects it.
  std::optional<Time> max_latency{};
  int line = 0;
};

/// When a job reads and writes: at its start and end, or at its release and deadline.
enum class Communication { implicit, let };

struct FpgaDevice {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t group_size = 0;
  Time group_delay{};
  double group_bits = 0;
  std::optional<Rate> upset_rate{};
  int line = 0;
};

struct Resource {
  std::string name{};
  /// Of transient faults.
  std::optional<Rate> failure_rate{};
  /// Of permanent faults, at the reference temperature.
  std::optional<Rate> permanent_rate{};
  /// In electronvolts and in kelvin, for the Arrhenius factor.
  std::optional<double> activation_energy{};
  std::optional<double> reference_temperature{};
  int line = 0;
};

/// One setting of voltage and frequency.
struct OperatingPoint {
  std::string name{};
  /// Multiplies that of every processor.
  double speed = 1;
  /// In kelvin.
  std::optional<double> temperature{};
  /// By resource, or empty. Each that is given replaces the resource's `failure_rate`.
  std::vector<std::optional<Rate>> transient_rates{};
  int line = 0;
};

/// One slot of a mode table.
struct Window {
  std::size_t task = 0;
  std::size_t processor = 0;
  Time start{};
  Time end{};
  int line = 0;
};

struct ModeTables {
  std::vector<Window> lo{};
  std::vector<Window> hi{};
};

/// A key, column or attribute that a file does not spell as the model format does.
struct SourceKey {
  std::string written{};
  /// The key that it was taken for, such as `tasks.wcet`. If empty, it was not read although it could bear on
  /// an answer, and every analysis names it as ignored.
  std::string key{};
  /// If not empty, no answer would be sound without it, and every analysis throws InputError with this
  /// message.
  std::string refusal{};
  /// Of one that was not read: its file and line. If empty, it is the model's file.
  std::string place{};
};

/// A task graph and a platform. One model serves every analysis; each reads the fields it needs.
struct Model {
  std::string name{};
  /// Without it, times are abstract.
  std::optional<TimeUnit> time_unit{};
  std::vector<Processor> processors{};
  std::vector<Link> links{};
  std::vector<Task> tasks{};
  std::vector<Edge> edges{};

  std::optional<FpgaDevice> fpga{};
  std::optional<Time> period{};
  std::optional<ModeTables> tables{};
  int criticality_levels = 2;
  std::vector<Resource> resources{};
  std::optional<Time> min_fault_interval{};
  std::vector<OperatingPoint> operating_points{};

  /// The file that the model came from, for messages.
  std::string source{};
  std::vector<SourceKey> source_keys{};

  /// The longest time until a dead part is found and repaired.
  std::optional<Time> mission_time{};
  /// How many cycles in a row may be lost without harm.
  int lost_cycles = 0;
  std::vector<CommonCause> common_causes{};

  /// Groups of tasks that share no processor, and groups that have the same ones.
  std::vector<std::vector<std::size_t>> apart{};
  std::vector<std::vector<std::size_t>> together{};

  std::vector<Chain> chains{};
  Communication communication = Communication::implicit;
};

/// Throws InputError unless the model makes sense. Readers and analyses call it themselves.
void validate(const Model& model);

/// A WCET on one processor, with its speed applied. Absent where the task cannot run.
inline std::optional<double> wcet_on(const Model& model, const Timing& wcet, std::size_t processor) {
  const Time* time = wcet.find(processor);
  if (time == nullptr) return std::nullopt;
  return wcet.everywhere() ? time->value() / model.processors.at(processor).speed : time->value();
}

/// An edge's time on one link, with its bandwidth applied. Absent where it cannot use the link.
inline std::optional<double> time_on(const Model& model, const Edge& edge, std::size_t link) {
  if (edge.time.empty()) return edge.data.value_or(0) / model.links.at(link).bandwidth;
  const Time* time = edge.time.find(link);
  if (time == nullptr) return std::nullopt;
  return time->value();
}

enum class Topology { complete, bus, ring };

/// Replaces the model's links. They are named `A-B` in processor order, or `bus`.
void connect(Model& model, Topology topology, std::optional<Rate> failure_rate, double bandwidth = 1);

}  // namespace ninefold
