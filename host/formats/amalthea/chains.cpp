#include "host/formats/amalthea/constraints.hpp"

#include <algorithm>
#include <utility>

#include "host/core/text.hpp"
#include "host/formats/amalthea/data_flow.hpp"

namespace ninefold::formats::amalthea {
namespace {

/// The steps of each task that a chain has come to.
class StepsByTask {
 public:
  StepsByTask(Activities& activities, const std::vector<Course>& courses)
      : unfolder_(activities), courses_(courses) {}

  const std::optional<std::vector<Step>>& of(std::size_t task) {
    const auto [known, fresh] = steps_.try_emplace(task);
    if (fresh) known->second = unfolder_.steps_of(courses_[task].pieces);
    return known->second;
  }

 private:
  Unfolder unfolder_;
  const std::vector<Course>& courses_;
  std::map<std::size_t, std::optional<std::vector<Step>>> steps_;
};

/// Follows one event chain. Where that fails, `problem` says why.
class ChainWalk {
 public:
  ChainWalk(const Files& files, Activities& activities, const TasksOf& tasks_of, const TasksOf& released,
            const std::vector<Course>& courses, StepsByTask& steps, const std::set<std::size_t>& contested)
      : flow(contested),
        files_(files),
        activities_(activities),
        tasks_of_(tasks_of),
        released_(released),
        courses_(courses),
        steps_(steps) {}

  std::vector<std::size_t> tasks;
  std::string problem;
  /// Whether an end lies elsewhere than in the task of the segment beside it.
  bool ends_disagree = false;
  DataFlow flow;

  void follow(const Element& chain) {
    list_stops(chain, 0);
    for (std::size_t i = 0; i < stops_.size() && problem.empty(); ++i) {
      const auto& [event, role] = stops_[i];
      if (event.type() == "StimulusEvent") {
        pass_stimulus(i);
      } else if (role == Role::of_segment) {
        step_to_one_of(tasks_at(event), event);
      } else {
        const std::optional<std::size_t> beside = role == Role::start ? task_after(i) : last_task();
        if (beside && std::ranges::count(tasks_at(event), *beside) > 0) {
          step_to(*beside, event);
        } else {
          ends_disagree = true;
        }
      }
    }
  }

 private:
  /// A chain that has segments has its own two ends besides.
  enum class Role { start, of_segment, end };
  struct Stop {
    Element event;
    Role role;
  };

  void list_stops(const Element& chain, int depth) {
    if (depth > 64 || ++visits_ > 100'000) problem = "it contains itself";
    if (chain["itemType"] == "parallel" || chain.child("strands")) problem = "it has parallel paths";
    if (!problem.empty()) return;
    const std::vector<Element> items = chain.children("items segments");
    const auto add = [&](const char* key, Role role) {
      if (const Element event = files_.target(chain, key))
        stops_.push_back({event, items.empty() ? Role::of_segment : role});
    };
    add("stimulus", Role::start);
    for (const Element& item : items) {
      const Element referred = files_.target(item, "eventChain");
      list_stops(referred ? referred : item.required("eventChain"), depth + 1);
    }
    add("response", Role::end);
  }

  /// The tasks in which the event can happen.
  std::vector<std::size_t> tasks_at(const Element& event) {
    std::optional<std::vector<std::size_t>> found;
    for (const char* naming : {"entity", "runnable", "process"}) {
      const std::vector<std::size_t> own = tasks_in(tasks_of_, files_.targets(event, naming));
      if (own.empty()) continue;
      if (!found) found = own;
      std::erase_if(*found, [&](std::size_t task) { return std::ranges::count(own, task) == 0; });
    }
    return found ? *found : users_of(point_of(event));
  }

  [[nodiscard]] std::optional<std::size_t> last_task() const {
    return tasks.empty() ? std::nullopt : std::optional(tasks.back());
  }

  /// The next task that a segment names.
  std::optional<std::size_t> task_after(std::size_t stop) {
    for (next_stop_ = std::max(next_stop_, stop + 1); next_stop_ < stops_.size(); ++next_stop_) {
      if (stops_[next_stop_].role != Role::of_segment) continue;
      if (const auto named = tasks_at(stops_[next_stop_].event); named.size() == 1) return named.front();
    }
    return std::nullopt;
  }

  void step_to_one_of(const std::vector<std::size_t>& named, const Element& event) {
    if (named.size() == 1) return step_to(named.front(), event);
    problem = "its event " + quote(event.name()) + " does not name one task of the model";
  }

  /// A stimulus leads into the task that it releases. One that ends a chain must come from its last task.
  void pass_stimulus(std::size_t stop) {
    const auto& [event, role] = stops_[stop];
    if (stop + 1 < stops_.size() && stops_[stop + 1].event == event) return;
    const Element stimulus = files_.target(event, "entity");
    const std::optional<std::size_t> next = role == Role::end ? std::nullopt : task_after(stop);
    if (!next) {
      const bool sent = stimulus && !tasks.empty() &&
                        courses_[tasks.back()].work.triggers.contains(activities_.number(stimulus));
      ends_disagree = ends_disagree || !sent;
      return;
    }
    const std::vector<std::size_t> released = tasks_in(released_, {stimulus});
    if (released.empty() || std::ranges::count(released, *next) > 0) return;
    if (role == Role::of_segment) return step_to_one_of(released, event);
    ends_disagree = true;
  }

  [[nodiscard]] Element runnable_of(const Element& event) const {
    const Element entity = files_.target(event, "entity");
    return entity.tag() == "runnables" ? entity : files_.target(event, "runnable");
  }

  DataFlow::Point point_of(const Element& event) {
    DataFlow::Point point{{}, {}, event["eventType"] != "write", event["eventType"] != "read"};
    if (const Element runnable = runnable_of(event)) point.runnable = activities_.number(runnable);
    if (const Element entity = files_.target(event, "entity"); among(entity.tag(), "labels channels"))
      point.label = activities_.number(entity);
    return point;
  }

  /// The tasks that make the access which an event of a label alone means.
  [[nodiscard]] std::vector<std::size_t> users_of(const DataFlow::Point& point) const {
    std::vector<std::size_t> users;
    for (std::size_t task = 0; point.label && !point.runnable && task < courses_.size(); ++task) {
      const Work& work = courses_[task].work;
      if ((point.read && work.reads.contains(*point.label)) ||
          (point.write && work.writes.contains(*point.label)))
        users.push_back(task);
    }
    return users;
  }

  /// A task is one step only if a job makes its calls in the order in which the data goes.
  void step_to(std::size_t task, const Element& event) {
    // The response of one segment is the stimulus of the next.
    if (std::exchange(last_event_, event) == event) return;
    const std::optional<std::vector<Step>>& steps = steps_.of(task);
    if (!steps) problem = "the calls of one of its tasks are too many, or too deeply nested, to follow";
    if (!steps || !problem.empty()) return;
    bool in_time = true;
    if (tasks.empty() || tasks.back() != task) {
      tasks.push_back(task);
      in_time = flow.enter(*steps);
    }
    if (const DataFlow::Point point = point_of(event); point.runnable || point.label)
      in_time = flow.reach(point) && in_time;
    if (!in_time) problem = "its data needs more than one job to pass a task";
  }

  const Files& files_;
  Activities& activities_;
  const TasksOf& tasks_of_;
  const TasksOf& released_;
  const std::vector<Course>& courses_;
  StepsByTask& steps_;
  std::vector<Stop> stops_;
  std::size_t next_stop_ = 0;
  Element last_event_;
  int visits_ = 0;
};

TasksOf tasks_by_stimulus(const Files& files, const TasksOf& tasks_of) {
  TasksOf released;
  for (const auto& [element, task] : tasks_of) {
    if (const Element stimulus = files.target(element, "stimuli")) released.emplace(stimulus, task);
  }
  return released;
}

/// The labels that several tasks write.
std::set<std::size_t> contested_labels(const std::vector<Course>& courses) {
  std::set<std::size_t> written;
  std::set<std::size_t> contested;
  for (const Course& course : courses) {
    for (const std::size_t label : course.work.writes) {
      if (!written.insert(label).second) contested.insert(label);
    }
  }
  return contested;
}

/// A latency takes each value to stay in its label until it has been read. Gives a label where it may not.
std::optional<std::size_t> endangered_label(const ChainWalk& walk, const std::vector<Course>& courses,
                                            const std::set<std::size_t>& contested) {
  for (std::size_t i = 1; i < walk.tasks.size(); ++i) {
    for (const std::size_t label : courses[walk.tasks[i - 1]].work.writes) {
      if (courses[walk.tasks[i]].work.reads.contains(label) && contested.contains(label)) return label;
    }
  }
  return walk.flow.overwritten();
}

std::string writers_text(std::size_t label, const std::vector<Course>& courses, const Model& model) {
  std::vector<std::string> names;
  for (std::size_t task = 0; task < courses.size() && names.size() < 2; ++task) {
    if (courses[task].work.writes.contains(label)) names.push_back(quote(model.tasks[task].name));
  }
  return names.size() == 2 ? "by both " + names[0] + " and " + names[1] : "more than once by " + names.at(0);
}

void add_limits(Files& files, const std::map<Element, std::size_t>& chains, Model& model) {
  for (const Element& constraint : files.all("constraintsModel", "timingConstraints")) {
    const bool of_latency = constraint.type() == "EventChainLatencyConstraint" && constraint.child("maximum");
    const auto scope = of_latency ? chains.find(files.target(constraint, "scope")) : chains.end();
    if (scope == chains.end()) {
      files.leave_out(constraint, printable(constraint.type()),
                      "the constraint " + quote(constraint.name()) +
                          " is left out, since it is no maximum latency of a chain that was read");
      continue;
    }
    const Time most = constraint.child("maximum").time(model.time_unit.value_or(TimeUnit::us));
    if (most == 0) constraint.child("maximum").fail("it must be above 0");
    std::optional<Time>& limit = model.chains[scope->second].max_latency;
    limit = std::min(limit.value_or(most), most);
    if (constraint["type"] == "Age")
      files.note(constraint, "age",
                 "the limit " + quote(constraint.name()) +
                     " on an age is held against the reaction time, which is never shorter");
    if (const Element least = constraint.child("minimum"); least && least.number("value") > 0)
      files.leave_out(least, "minimum latencies",
                      "the minimum of " + quote(constraint.name()) + " is left out");
  }
}

}  // namespace

void add_chains(Files& files, Activities& activities, const TasksOf& tasks_of,
                const std::vector<Course>& courses, Model& model) {
  std::set<std::pair<std::size_t, std::size_t>> joined;
  for (const Edge& edge : model.edges) joined.emplace(edge.from, edge.to);
  std::map<Element, std::size_t> numbers;
  StepsByTask steps(activities, courses);
  const TasksOf released = tasks_by_stimulus(files, tasks_of);
  const std::set<std::size_t> contested = contested_labels(courses);
  for (const Element& chain : files.all("constraintsModel", "eventChains")) {
    ChainWalk walk(files, activities, tasks_of, released, courses, steps, contested);
    walk.follow(chain);
    const std::vector<std::size_t>& tasks = walk.tasks;
    for (std::size_t i = 1; i < tasks.size() && walk.problem.empty(); ++i) {
      if (!joined.contains({tasks[i - 1], tasks[i]}))
        walk.problem = "no label leads from " + quote(model.tasks[tasks[i - 1]].name) + " to " +
                       quote(model.tasks[tasks[i]].name);
    }
    for (const std::size_t task : tasks) {
      if (courses[task].work.unordered)
        walk.problem = "one of its tasks has a group of calls that is not ordered";
      if (courses[task].irregular && walk.problem.empty())
        walk.problem =
            "task " + quote(model.tasks[task].name) +
            " may skip or delay a release, a call or an access, so that periods do not bound its latency";
    }
    if (tasks.empty() && walk.problem.empty()) walk.problem = "it names no task";
    const std::string subject = "chain " + quote(chain.name());
    if (!walk.problem.empty()) {
      files.leave_out(chain, subject, "the " + subject + " is left out, since " + walk.problem);
      continue;
    }
    if (walk.ends_disagree)
      files.leave_out(chain, "ends of chains",
                      "the ends of the " + subject + " disagree with its segments, which are trusted");
    if (walk.flow.has_gap())
      files.leave_out(chain, "gaps in chains",
                      "no label takes the data of the " + subject +
                          " through one of its tasks; the task is taken to pass it on, and any way through "
                          "another is left out");
    if (const std::optional<std::size_t> label = endangered_label(walk, courses, contested))
      files.leave_out(chain, "other writers in chains",
                      "the label " + quote(activities.element(*label).name()) + " of the " + subject +
                          " is written " + writers_text(*label, courses, model) +
                          "; the latency holds only if no value is overwritten before it is read");
    numbers[chain] = model.chains.size();
    model.chains.push_back({chain.name(), tasks, std::nullopt, files.line_of(chain)});
  }
  add_limits(files, numbers, model);
}

}  // namespace ninefold::formats::amalthea
