#include "host/formats/amalthea/processes.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold::formats::amalthea {
namespace {

class ProcessReader {
 public:
  ProcessReader(Files& files, const Hardware& hardware, Activities& activities, TimeUnit unit)
      : files_(files), hardware_(hardware), activities_(activities), unit_(unit) {}

  std::vector<Process> read(bool mapped, MostUrgent most_urgent) && {
    for (const Element& element : files_.all("swModel", "tasks isrs")) {
      numbers_[element] = all_.size();
      Process& process = all_.emplace_back(Process{element});
      process.work = activities_.of_process(element, process.pieces);
      for (const auto& [stimulus, count] : process.work.triggers) senders_.emplace(stimulus, all_.size() - 1);
      read_priority(element, process);
      if (element["preemption"] == "non_preemptive" || element["preemption"] == "cooperative")
        files_.leave_out(element, "preemption",
                         "task " + quote(element.name()) + " is " + printable(element["preemption"]) +
                             ", which is left out; --non-preemptive holds for all tasks or none");
    }
    for (Process& process : all_) read_stimulus(process);
    for (Process& process : all_) inherit_period(process, 0);
    read_requirements();
    for (const Process& process : all_) note_activation_limit(process);
    for (const Element& allocation : files_.all("mappingModel", "taskAllocation isrAllocation"))
      read_allocation(allocation, mapped);
    put_interrupts_first(most_urgent == MostUrgent::largest ? 1 : -1);
    return std::move(all_);
  }

 private:
  /// Null if the element is none.
  Process* process_of(const Element& element) {
    const auto known = numbers_.find(element);
    return known == numbers_.end() ? nullptr : &all_[known->second];
  }

  /// Wherever one version or another keeps it.
  void read_priority(const Element& holder, Process& process) {
    const auto take = [&](const Element& from, const char* attribute) {
      const std::string_view text = from[attribute].empty() ? "0" : from[attribute];
      process.timing.priority =
          in_context([&] { return from.xml->place(from.node) + ": priority"; },
                     [&] { return parse_integer(text, -limits::count / 8, limits::count / 8); });
    };
    if (!holder["priority"].empty()) take(holder, "priority");
    for (const Element& entry : holder.children("customProperties schedulingParameters")) {
      const std::string_view href = entry.child("key")["href"];
      const std::string_view key = href.empty() ? entry["key"] : href.substr(href.find('#') + 1);
      if (!entry["priority"].empty()) take(entry, "priority");
      const bool of_priority = equal_ignoring_case(key.substr(0, key.find_first_of("?%")), "priority");
      if (of_priority && entry.child("value")) take(entry.child("value"), "value");
      if (!of_priority && entry.tag() == "schedulingParameters" && !entry.node.first_child().empty())
        files_.leave_out(entry, "scheduling parameters",
                         "a scheduling parameter other than the priority is left out");
    }
  }

  double positive_time(const Element& element) const {
    if (element.time(unit_) == 0) element.fail("it must be above 0");
    return element.time(unit_);
  }

  void read_jitter(const Element& stimulus, Task& timing) const {
    const Element jitter =
        stimulus.child("jitter") ? stimulus.child("jitter") : stimulus.child("stimulusDeviation");
    if (!jitter) return;
    if (jitter.type() == "TimeConstant") {
      timing.jitter = jitter.required("value").time(unit_);
      return;
    }
    if (!jitter.child("upperBound")) jitter.fail("the jitter has no upperBound, so releases have no bound");
    timing.jitter = jitter.child("upperBound").time(unit_);
    if (const Element early = jitter.child("lowerBound"); early && early["value"].starts_with('-'))
      early.fail(
          "a release before its time is not supported; move the offset, so that the jitter starts at 0");
  }

  void read_stimulus(Process& process) {
    const Element stimulus = files_.target(process.element, "stimuli");
    const std::string_view type = stimulus.type();
    Task& timing = process.timing;
    if (!stimulus) return;
    if (type == "PeriodicStimulus" || type == "Periodic") {
      timing.period = positive_time(stimulus.required("recurrence"));
      if (stimulus.child("offset")) timing.offset = stimulus.child("offset").time(unit_);
      read_jitter(stimulus, timing);
    } else if (type == "RelativePeriodicStimulus") {
      const Element next = stimulus.required("nextOccurrence");
      timing.period = positive_time(next.required(next.type() == "TimeConstant" ? "value" : "lowerBound"));
      if (stimulus.child("offset")) timing.offset = stimulus.child("offset").time(unit_);
      process.irregular = next.type() != "TimeConstant";
      if (process.irregular)
        files_.leave_out(
            stimulus, "sporadic release",
            "the stimulus " + quote(stimulus.name()) +
                " is read as periodic at its shortest distance, and `periodic` needs --sporadic");
    } else if (type == "InterProcessStimulus" || type == "InterProcess") {
      const auto [first, last] = senders_.equal_range(activities_.number(stimulus));
      if (std::distance(first, last) != 1)
        stimulus.fail(std::string(first == last ? "no task triggers it" : "several tasks trigger it") +
                      ", so task " + quote(process.element.name()) + " has no period");
      process.trigger = {first->second, first->first};
    } else {
      stimulus.fail("a stimulus of the type " + quote(type) + " is not supported; task " +
                    quote(process.element.name()) +
                    " needs a periodic, a relative periodic or an inter-process one");
    }
    note_the_rest_of(stimulus, process);
  }

  void note_the_rest_of(const Element& stimulus, Process& process) {
    const std::vector<std::string_view> known = words(
        "recurrence offset jitter stimulusDeviation nextOccurrence counter customProperties tags "
        "setModeValueList");
    for (const pugi::xml_node& node : stimulus.node.children()) {
      const Element child{stimulus.xml, node};
      if (node.type() != pugi::node_element || std::ranges::count(known, child.tag()) > 0) continue;
      if (child.tag() == "minDistance" && child.time(unit_) <= process.timing.period.value_or(0).value())
        continue;
      process.irregular = true;
      files_.leave_out(
          child, printable(child.tag()),
          "the " + printable(child.tag()) + " of the stimulus " + quote(stimulus.name()) + " is left out");
    }
  }

  void inherit_period(Process& process, int depth) {
    if (!process.trigger || process.timing.period) return;
    const auto [number, stimulus] = *process.trigger;
    if (depth > 200)
      process.element.fail(
          "the tasks that trigger it lead round a cycle, or more than 200 deep, so it has no period");
    Process& sender = all_[number];
    inherit_period(sender, depth + 1);
    if (!sender.timing.period) return;
    const Element counter = activities_.element(stimulus).child("counter");
    const double every =
        (counter ? std::max(counter.number("prescaler"), 1.0) : 1) / sender.work.triggers[stimulus];
    if (every < 1)
      process.element.fail("one job of " + quote(sender.element.name()) +
                           " triggers it several times, which is not supported");
    process.timing.period = sender.timing.period->value() * every;
    const double skipped = counter.number("offset") / sender.work.triggers[stimulus];
    process.timing.offset =
        sender.timing.offset.value() + std::fmod(skipped, every) * sender.timing.period->value();
    process.irregular = process.irregular || sender.irregular || sender.work.irregular;
    files_.leave_out(
        process.element, "jitter of triggered tasks",
        "task " + quote(process.element.name()) + " is released with the job of " +
            quote(sender.element.name()) +
            " that triggers it; only a table, and only if their periods are equal, has it wait for that job");
  }

  void read_requirements() {
    for (const Element& requirement : files_.all("constraintsModel", "requirements")) {
      const Element limit = requirement.child("limit");
      const bool is_deadline = requirement.type() == "ProcessRequirement" &&
                               limit["metric"] == "ResponseTime" && limit["limitType"] == "UpperLimit";
      Process* process = is_deadline ? process_of(files_.target(requirement, "process")) : nullptr;
      if (process == nullptr) {
        files_.leave_out(requirement, "other requirements",
                         "the requirement " + quote(requirement.name()) +
                             " is no upper limit on a task's response time, and is left out");
        continue;
      }
      const Time deadline = positive_time(limit.required("limitValue"));
      if (process->trigger)
        files_.note(
            requirement, "deadlines of triggered tasks",
            "the limit on task " + quote(process->element.name()) +
                " counts from the release of the job that triggers it, which is stricter than the file");
      if (process->timing.deadline)
        files_.note(
            requirement, "deadlines",
            "task " + quote(process->element.name()) + " has several deadlines, of which the least is taken");
      process->timing.deadline = std::min(process->timing.deadline.value_or(deadline), deadline);
    }
  }

  /// A job that meets its deadline loses no release unless that many more come before it.
  void note_activation_limit(const Process& process) {
    const double limit = process.element.number("multipleTaskActivationLimit");
    const Task& timing = process.timing;
    if (limit > 0 && timing.period && timing.deadline > Time(limit * timing.period->value()))
      files_.leave_out(process.element, "multipleTaskActivationLimit",
                       "task " + quote(process.element.name()) +
                           " may reach its limit of activations within its deadline; the releases that it "
                           "then loses are left out");
  }

  void note_shared_cores(const Element& scheduler, const std::vector<std::size_t>& cores) {
    for (const std::size_t core : cores) {
      const Element first = scheduler_on_.emplace(core, scheduler).first->second;
      if (first != scheduler)
        files_.leave_out(
            scheduler, "schedulers that share a core",
            "the schedulers " + quote(first.name()) + " and " + quote(scheduler.name()) +
                " share a core; how they do is left out, and their priorities count as one scale");
    }
  }

  void note_algorithm(const Element& scheduler) {
    files_.leave_out_all_but(scheduler, "definition schedulingAlgorithm scheduleUnitPriority");
    const Element definition = files_.target(scheduler, "definition");
    const std::string kind =
        definition ? definition.name() : std::string(scheduler.child("schedulingAlgorithm").type());
    if (!kind.empty() && std::ranges::count(words("OSEK FixedPriorityPreemptive PriorityBased"), kind) == 0)
      files_.leave_out(scheduler, printable(kind),
                       "the scheduler " + quote(scheduler.name()) + " uses " + quote(kind) +
                           ", which is left out; --scheduler says what `periodic` takes for all cores");
  }

  void read_allocation(const Element& allocation, bool mapped) {
    Process* process = nullptr;
    for (const char* role : {"task", "process", "isr"})
      process = process != nullptr ? process : process_of(files_.target(allocation, role));
    if (process == nullptr) return;
    read_priority(allocation, *process);
    if (!mapped) return;
    const Element scheduler =
        files_.target(allocation, allocation.tag() == "isrAllocation" ? "controller" : "scheduler");
    if (scheduler && seen_schedulers_.insert(scheduler).second) note_algorithm(scheduler);
    std::vector<Element> served;
    for (const Element& other : files_.all("mappingModel", "schedulerAllocation coreAllocation")) {
      if (!scheduler || files_.target(other, "scheduler") != scheduler) continue;
      for (const char* role : {"responsibility", "core"})
        std::ranges::copy(files_.targets(other, role), std::back_inserter(served));
    }
    const std::vector<std::size_t> of_scheduler = hardware_.numbers_of(served);
    const std::vector<std::size_t> affinity = hardware_.numbers_of(
        files_.targets(allocation, allocation["coreAffinity"].empty() ? "affinity" : "coreAffinity"));
    std::vector<std::size_t> both;
    std::ranges::set_intersection(affinity, of_scheduler, std::back_inserter(both));
    if (both.empty() && !affinity.empty() && !of_scheduler.empty())
      files_.note(allocation, "affinity",
                  "the affinity of task " + quote(process->element.name()) +
                      " lies outside its scheduler's cores, and is trusted");
    const std::vector<std::size_t> cores = !both.empty() ? both : !affinity.empty() ? affinity : of_scheduler;
    if (!process->cores.empty() && process->cores != cores)
      allocation.fail("task " + quote(process->element.name()) + " is allocated twice, to different cores");
    process->cores = cores;
    if (scheduler.tag() == "taskSchedulers") note_shared_cores(scheduler, cores);
  }

  void put_interrupts_first(int sign) {
    for (Process& process : all_) {
      if (process.element.tag() == "isrs")
        process.timing.priority = process.timing.priority.value_or(0) + sign * (limits::count / 2);
    }
  }

  Files& files_;
  const Hardware& hardware_;
  Activities& activities_;
  TimeUnit unit_;
  std::vector<Process> all_;
  std::map<Element, std::size_t> numbers_;
  /// By stimulus: the processes that trigger it.
  std::multimap<std::size_t, std::size_t> senders_;
  std::set<Element> seen_schedulers_;
  /// By core.
  std::map<std::size_t, Element> scheduler_on_;
};

}  // namespace

std::vector<Process> read_processes(Files& files, const Hardware& hardware, Activities& activities,
                                    TimeUnit unit, bool mapped, MostUrgent most_urgent) {
  return ProcessReader(files, hardware, activities, unit).read(mapped, most_urgent);
}

}  // namespace ninefold::formats::amalthea
