#include "host/formats/amalthea/activity.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/text.hpp"

namespace ninefold::formats::amalthea {
namespace {

constexpr std::string_view containers =
    "activityGraph callGraph graphEntries calls items runnableItems runnableItem";
/// What else a process, a runnable, a group or a branch may have, that is read elsewhere or takes no time.
constexpr std::string_view beside_items =
    "stimuli preemption priority multipleTaskActivationLimit osekTaskGroup category size localLabels "
    "callback service asilLevel executionCondition parameters namespace section ordered interruptible "
    "condition probability value values";
constexpr int most_depth = 200;

double worst_of(const Element& value) {
  if (value.type().ends_with("Constant")) {
    value.allow_only("value");
    return value.number("value");
  }
  if (value.type().ends_with("Histogram")) {
    double worst = 0;
    for (const Element& entry : value.children("entries")) worst = std::max(worst, worst_of(entry));
    if (value.child("entries")) return worst;
  }
  if (const Element bound = value.child("deviation").child("upperBound")) return bound.number("value");
  if (value["upperBound"].empty())
    value.fail("it has no upper bound, so there is no WCET; give it an upperBound");
  if (value.number("lowerBound") > value.number("upperBound"))
    value.fail("its lowerBound is above its upperBound");
  return value.number("upperBound");
}

}  // namespace

void Work::add(const Work& other, bool instead) {
  const auto joined = [&](double a, double b) { return instead ? std::max(a, b) : a + b; };
  std::ranges::transform(ticks, other.ticks, ticks.begin(), joined);
  irregular = irregular || other.irregular;
  unordered = unordered || other.unordered;
  reads.insert(other.reads.begin(), other.reads.end());
  writes.insert(other.writes.begin(), other.writes.end());
  runnables.insert(other.runnables.begin(), other.runnables.end());
  for (const auto& [stimulus, count] : other.triggers) triggers[stimulus] = joined(triggers[stimulus], count);
}

std::size_t Activities::number(const Element& element) {
  const auto [known, fresh] = numbers_.try_emplace(element, elements_.size());
  if (fresh) elements_.push_back(element);
  return known->second;
}

Work Activities::sequence(const Element& container, std::vector<Piece>& pieces) {
  if (++depth_ > most_depth)
    container.fail("calls and groups are nested more than " + std::to_string(most_depth) + " deep");
  static const std::string known = std::string(containers) + " " + std::string(beside_items);
  files_.leave_out_all_but(container, known);
  Work sum = nothing();
  for (const Element& own : container.children(containers)) sum.add(item(own, pieces));
  --depth_;
  return sum;
}

const Work& Activities::call(const Element& own, const Element& runnable) {
  const auto [known, fresh] = runnables_.try_emplace(runnable);
  std::optional<Work>& work = known->second.work;
  if (fresh) work.emplace(sequence(runnable, known->second.pieces)).runnables.insert(number(runnable));
  if (!work) own.fail("the runnable " + quote(runnable.name()) + " calls itself, so there is no WCET");
  return *work;
}

Work Activities::item(const Element& own, std::vector<Piece>& pieces) {
  const std::string_view type = own.type();
  if (type.empty() || among(type, "Group CallSequence")) {
    if (own["interruptible"] == "false")
      files_.leave_out(own, "uninterruptible groups",
                       "a group that cannot be interrupted blocks more urgent tasks, which is left out");
    Work group = sequence(own, pieces);
    group.unordered = group.unordered || (own["ordered"] == "false" && group.runnables.size() > 1);
    return group;
  }
  if (type.ends_with("Switch")) {
    files_.note(own, "switch",
                "a switch counts with its longest branch, and at the grain of runnables a task's own switch "
                "with all");
    files_.leave_out_all_but(own, "entries defaultEntry valueProvider");
    Work longest = nothing();
    const std::size_t first = pieces.size();
    for (const Element& branch : own.children("entries defaultEntry"))
      longest.add(sequence(branch, pieces), true);
    longest.happen_sometimes();
    for (std::size_t i = first; i < pieces.size(); ++i) pieces[i].work.happen_sometimes();
    return longest;
  }
  const Element runnable =
      type.ends_with("RunnableCall") ? files_.required_target(own, "runnable") : Element{};
  Work work = runnable ? call(own, runnable) : leaf(own);
  if (runnable && own.child("counter").number("prescaler") > 1) {
    files_.note(own, "call counter", "a call with a counter adds its ticks to every job");
    for (auto& [stimulus, count] : work.triggers) count /= own.child("counter").number("prescaler");
    work.happen_sometimes();
  }
  if (own.child("executionCondition") || runnable.child("executionCondition")) work.happen_sometimes();
  const std::string_view way = own["implementation"];
  pieces.push_back({runnable, work,
                    way == "timed"      ? Implementation::timed
                    : way == "implicit" ? Implementation::implicit
                                        : Implementation::direct});
  return work;
}

Work Activities::ticks(const Element& own) const {
  Work work = nothing();
  files_.leave_out_all_but(own, "default extended");
  const Element usual = own.child("default");
  if (usual) static_cast<void>(worst_of(usual));
  for (std::size_t i = 0; i < work.ticks.size(); ++i) {
    const Core& core = hardware_.cores[i];
    Element value = usual;
    for (const Element& entry : own.children("extended")) {
      if (files_.required_target(entry, "key") == core.definition) value = entry.required("value");
    }
    work.ticks[i] =
        !value ? INFINITY : worst_of(value) / (own.type() == "Ticks" ? 1 : core.instructions_per_cycle);
  }
  return work;
}

Work Activities::leaf(const Element& own) {
  const std::string_view type = own.type();
  if (among(type, "Ticks RunnableInstructions")) return ticks(own);
  if (type == "WhileLoop")
    own.fail("a WhileLoop has no bound, so there is no WCET; unroll it, or give its ticks");
  if (type == "ExecutionNeed") own.fail("an ExecutionNeed is not supported; give the work as Ticks");
  Work work = nothing();
  if (type == "LabelAccess") {
    if (!among(own["access"], "read write")) own.fail("its access is neither read nor write");
    (own["access"] == "read" ? work.reads : work.writes).insert(number(files_.required_target(own, "data")));
    any_untimed_ = any_untimed_ || own["implementation"] != "timed";
    if (own["implementation"] == "timed" && !first_timed_) first_timed_ = own;
  } else if (among(type, "ChannelReceive ChannelSend")) {
    (type == "ChannelReceive" ? work.reads : work.writes).insert(number(files_.required_target(own, "data")));
    files_.leave_out(
        own, "channel queues",
        "a channel is read as a label of one element; its queue, and any wait for it, are left out");
  } else if (among(type, "SenderReceiverRead SenderReceiverWrite")) {
    (type == "SenderReceiverRead" ? work.reads : work.writes)
        .insert(number(files_.required_target(own, "label")));
  } else if (among(type, "InterProcessTrigger InterProcessActivation")) {
    const Element counter = own.child("counter");
    const Element stimulus = files_.required_target(own, "stimulus");
    if (!stimulus.type().starts_with("InterProcess"))
      own.fail("it triggers " + quote(stimulus.name()) + ", which is no inter-process stimulus");
    if (counter.number("offset") > 0)
      files_.leave_out(counter, "offsets of triggers", "the offset of a trigger's counter is left out");
    work.triggers[number(stimulus)] = 1 / std::max(counter.number("prescaler"), 1.0);
  } else if (type == "WaitEvent") {
    files_.leave_out(own, "WaitEvent",
                     "a WaitEvent suspends its task, or holds the core if it is active; WCETs and response "
                     "times leave that wait out");
  } else if (!among(type,
                    "SetEvent ClearEvent ModeLabelAccess ModeLabelAssignment LocalModeLabelAssignment "
                    "TerminateProcess")) {
    files_.leave_out(
        own, printable(type),
        "an item of the type " + quote(type) + " is left out, with any time that it takes or waits");
  }
  return work;
}

}  // namespace ninefold::formats::amalthea
