#include <algorithm>
#include <cmath>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/spellings.hpp"
#include "host/core/text.hpp"
#include "host/formats/amalthea/constraints.hpp"
#include "host/formats/amalthea/processes.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats::amalthea {
namespace {

/// What becomes one task of the model.
struct Part {
  std::size_t process;
  Element element;
  Work work;
  std::vector<Piece> pieces;
};

class ModelBuilder {
 public:
  ModelBuilder(const Source& source, const ReadOptions& options)
      : source_(source),
        files_(source, options.with),
        hardware_(files_),
        activities_(files_, hardware_),
        mapped_(!options.platform && !options.processors),
        unit_(options.time_unit.value_or(TimeUnit::us)),
        model_{.time_unit = unit_, .source = source.name} {
    if (hardware_.cores.empty())
      source.fail(0,
                  "there is no processing unit, whose clock would turn ticks into time; if the model has "
                  "several files, name the others with --with");
    processes_ = read_processes(files_, hardware_, activities_, unit_, mapped_,
                                options.most_urgent.value_or(MostUrgent::largest));
    for (std::size_t i = 0; i < processes_.size(); ++i)
      options.grain == Grain::runnable
          ? split(i)
          : parts_.push_back({i, processes_[i].element, processes_[i].work, processes_[i].pieces});
  }

  Model build() && {
    for (const Part& part : parts_) add_task(part);
    add_edges();
    std::vector<std::vector<bool>> allowed;
    for (std::size_t i = 0; mapped_ && i < parts_.size(); ++i) {
      const std::vector<std::size_t>& cores = processes_[parts_[i].process].cores;
      allowed.emplace_back(hardware_.cores.size(), cores.empty());
      for (const std::size_t core : cores) allowed.back()[core] = true;
    }
    add_affinities(files_, hardware_, tasks_of_, allowed, model_);
    for (std::size_t task = 0; task < parts_.size(); ++task)
      set_wcet(task, mapped_ ? &allowed[task] : nullptr);
    std::vector<Course> courses;
    courses.reserve(parts_.size());
    for (const Part& part : parts_)
      courses.push_back({processes_[part.process].irregular || part.work.irregular, part.work, part.pieces});
    add_chains(files_, activities_, tasks_of_, courses, model_);
    mapped_ ? add_platform()
            : source_.warn(0,
                           "the platform replaces the file's cores and its mapping, so each task's largest "
                           "WCET counts as that at speed 1");
    set_common_period();
    note_the_rest();
    files_.finish(model_);
    return std::move(model_);
  }

 private:
  /// What a process does between its calls goes with the call before, or else the first.
  void split(std::size_t number) {
    const Process& process = processes_[number];
    const std::size_t first = parts_.size();
    Part open{number, process.element, {std::vector<double>(hardware_.cores.size())}, {}};
    for (const Piece& piece : process.pieces) {
      if (piece.runnable && open.element != process.element)
        parts_.push_back(
            std::exchange(open, {number, {}, {std::vector<double>(hardware_.cores.size())}, {}}));
      if (piece.runnable) open.element = piece.runnable;
      open.work.add(piece.work);
      open.pieces.push_back(piece);
    }
    // Without a call, only the longest branch of a switch counts.
    if (open.element == process.element) open.work = process.work;
    parts_.push_back(std::move(open));
    if (parts_.size() > first + 1)
      files_.leave_out(
          process.element, "order of runnables",
          "the runnables of a task keep their order only where one reads what an earlier one writes");
  }

  void add_task(const Part& part) {
    const Process& process = processes_[part.process];
    const std::size_t number = model_.tasks.size();
    Task& task = model_.tasks.emplace_back(process.timing);
    task.name = part.element.name();
    // A runnable may be called many times.
    if (const int uses = ++uses_[part.element]; uses > 1) task.name += " (call " + std::to_string(uses) + ")";
    task.line = files_.line_of(part.element);
    tasks_of_.emplace(process.element, number);
    std::optional<Asil> level;
    for (const std::size_t runnable : part.work.runnables) {
      const Element& element = activities_.element(runnable);
      tasks_of_.emplace(element, number);
      if (const std::string_view text = element["asilLevel"]; !text.empty() && text != "_undefined_")
        level = std::max(level.value_or(Asil::QM),
                         in_context([&] { return element.xml->place(element.node) + ": asilLevel"; },
                                    [&] { return asil_names.parse(text); }));
    }
    task.asil = level.value_or(task.asil);
    if (!task.period)
      model_.source_keys.push_back({"stimuli", "",
                                    process.element.xml->place(process.element.node) +
                                        ": no stimulus gives it a period; add one, or convert the model and "
                                        "give the task its period there"});
  }

  void set_wcet(std::size_t number, const std::vector<bool>* allowed) {
    Task& task = model_.tasks[number];
    const Part& part = parts_[number];
    std::vector<Timing::Entry> everywhere;
    std::vector<Timing::Entry> there;
    for (std::size_t core = 0; core < hardware_.cores.size(); ++core) {
      if (part.work.ticks[core] == INFINITY) continue;
      everywhere.push_back(
          {core, part.work.ticks[core] * convert_time(1, TimeUnit::s, unit_) / hardware_.cores[core].hertz});
      if (allowed == nullptr || (*allowed)[core]) there.push_back(everywhere.back());
    }
    if (there.empty()) part.element.fail("it has ticks for none of the cores that it may run on");
    const Time longest = std::ranges::max_element(there, {}, [](const Timing::Entry& entry) {
                           return entry.time.value();
                         })->time;
    if (longest == 0)
      files_.note(part.element, "no ticks", quote(task.name) + " has no ticks, so its WCET is 0");
    const bool bound = allowed != nullptr && std::count(allowed->begin(), allowed->end(), true) == 1;
    if (bound) task.processor = there.front().resource;
    task.wcet = allowed == nullptr ? Timing(longest) : Timing(bound ? everywhere : there);
  }

  Edge& edge(std::size_t from, std::size_t to) {
    const auto [known, fresh] =
        edges_.try_emplace({from, to}, Edge{.from = from, .to = to, .line = model_.tasks[to].line});
    if (edges_.size() > limits::edges) parts_[to].element.fail(limits::exceeded(limits::edges, "edges"));
    // Within a process, a read before the write gets the previous job's value.
    if (fresh) known->second.sampled = parts_[from].process != parts_[to].process || to < from;
    return known->second;
  }

  void add_edges() {
    std::multimap<std::size_t, std::size_t> writers;
    std::multimap<std::size_t, std::size_t> senders;
    for (std::size_t task = 0; task < parts_.size(); ++task) {
      for (const std::size_t label : parts_[task].work.writes) writers.emplace(label, task);
      for (const auto& [stimulus, count] : parts_[task].work.triggers) senders.emplace(stimulus, task);
    }
    for (std::size_t task = 0; task < parts_.size(); ++task) {
      for (const std::size_t number : parts_[task].work.reads) {
        const Element& label = activities_.element(number);
        for (auto [next, last] = writers.equal_range(number); next != last; ++next) {
          if (next->second == task) continue;
          std::optional<double>& data = edge(next->second, task).data;
          if (label.child("size")) data = data.value_or(0) + label.child("size").bytes();
          if (!label.child("size"))
            files_.leave_out(
                label, "sizes of labels",
                "the label " + quote(label.name()) + " has no size, so its transfer takes no time");
        }
      }
      const auto& trigger = processes_[parts_[task].process].trigger;
      if (!trigger || (task > 0 && parts_[task - 1].process == parts_[task].process)) continue;
      for (auto [next, last] = senders.equal_range(trigger->second); next != last; ++next)
        edge(next->second, task).sampled = model_.tasks[next->second].period != model_.tasks[task].period;
    }
    for (const auto& [ends, own] : edges_) model_.edges.push_back(own);
  }

  void add_platform() {
    for (const Core& core : hardware_.cores)
      model_.processors.push_back({.name = core.element.name(), .line = files_.line_of(core.element)});
    for (const auto& [ecu, cores] : hardware_.ecus) {
      CommonCause& cause =
          model_.common_causes.emplace_back(CommonCause{.name = ecu.name(), .line = files_.line_of(ecu)});
      if (std::ranges::count(model_.processors, cause.name, &Processor::name) > 0) cause.name += " (ECU)";
      for (const std::size_t core : cores) cause.takes.push_back({PartKind::processor, core});
      files_.note(ecu, "ECU",
                  "the cores of " + quote(ecu.name()) +
                      " are taken to have a common cause of failure, with that name");
    }
  }

  /// With one rate there is no table, and a schedule is held to the model's period.
  void set_common_period() {
    if (model_.tasks.empty() || needs_table(model_)) return;
    const std::optional<Time> period = model_.tasks.front().period;
    if (std::ranges::all_of(model_.tasks, [&](const Task& task) { return task.period == period; }))
      model_.period = period;
  }

  void note_the_rest() {
    if (activities_.all_timed()) {
      model_.communication = Communication::let;
    } else if (activities_.first_timed()) {
      files_.leave_out(activities_.first_timed(), "timed accesses",
                       "only some label accesses are timed, so all are read as implicit, which may give "
                       "shorter latencies");
    }
    for (const Element& overhead : files_.all("osModel", "osOverheads"))
      files_.leave_out(overhead, "osOverheads", "the overheads of the operating system are left out");
    for (const Element& other :
         files_.all("constraintsModel", "runnableSequencingConstraints dataAgeConstraints"))
      files_.leave_out(other, std::string(other.tag()),
                       "the constraint " + quote(other.name()) + " is left out");
    for (const Element& other : files_.all("mappingModel", "runnableAllocation"))
      files_.leave_out(
          other, "runnableAllocation",
          "the allocation of runnables to schedulers is left out; a runnable runs where its task does");
    for (const Element& runnable : files_.all("swModel", "runnables")) {
      if (!tasks_of_.contains(runnable))
        files_.leave_out(runnable, "runnables without a task",
                         "no task calls the runnable " + quote(runnable.name()) + ", so it is left out");
    }
  }

  const Source& source_;
  Files files_;
  Hardware hardware_;
  Activities activities_;
  /// Whether the file's cores are the platform.
  bool mapped_;
  TimeUnit unit_;
  Model model_;
  std::vector<Process> processes_;
  std::vector<Part> parts_;
  TasksOf tasks_of_;
  std::map<Element, int> uses_;
  std::map<std::pair<std::size_t, std::size_t>, Edge> edges_;
};

}  // namespace
}  // namespace ninefold::formats::amalthea

namespace ninefold::formats {

bool is_amalthea(std::string_view text) {
  const std::string_view start = text.substr(0, 16384);
  return start.find("app4mc.eclipse.org/amalthea") != std::string_view::npos ||
         start.find("amalthea.itea2.org") != std::string_view::npos;
}

Model read_amalthea(const Source& source, const ReadOptions& options) {
  return amalthea::ModelBuilder(source, options).build();
}

}  // namespace ninefold::formats
