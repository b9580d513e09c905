#include <algorithm>

#include "host/core/text.hpp"
#include "host/formats/amalthea/constraints.hpp"

namespace ninefold::formats::amalthea {
namespace {

/// Keeps the tasks on these cores, or off them.
void restrict_cores(const Element& constraint, const std::vector<std::size_t>& tasks,
                    const std::vector<std::size_t>& cores, bool on, const Model& model,
                    std::vector<std::vector<bool>>& allowed) {
  for (const std::size_t task : tasks) {
    for (std::size_t core = 0; core < allowed[task].size(); ++core)
      allowed[task][core] = allowed[task][core] && (std::ranges::count(cores, core) > 0) == on;
    if (std::ranges::count(allowed[task], true) == 0)
      constraint.fail("it leaves task " + quote(model.tasks[task].name) +
                      " none of the cores that its mapping and the other constraints allow");
  }
}

/// Keeps the tasks of each side from those of every other.
void separate(const Element& constraint, const std::vector<std::vector<std::size_t>>& sides, Model& model) {
  constexpr std::size_t most_pairs = 1'000'000;
  std::vector<std::size_t> before;
  for (const std::vector<std::size_t>& side : sides) {
    if (model.apart.size() + before.size() * side.size() > most_pairs)
      constraint.fail("it separates too many tasks");
    for (const std::size_t one : before) {
      for (const std::size_t other : side) {
        if (one == other)
          constraint.fail("it separates task " + quote(model.tasks[one].name) +
                          " from itself; try --grain runnable");
        model.apart.push_back({one, other});
      }
    }
    before.insert(before.end(), side.begin(), side.end());
  }
}

}  // namespace

void add_affinities(Files& files, const Hardware& hardware, const TasksOf& tasks_of,
                    std::vector<std::vector<bool>>& allowed, Model& model) {
  for (const Element& constraint : files.all("constraintsModel", "affinityConstraints")) {
    const std::string_view type = constraint.type();
    const bool pairing = type.ends_with("PairingConstraint");
    Element target = constraint.child("target");
    if (target.type() == "TargetCore" && files.targets(target, "cores").empty()) target = {};
    bool known = (type.starts_with("Process") || type.starts_with("Runnable")) &&
                 (!target || (target.type() == "TargetCore" && !allowed.empty()));
    std::vector<std::vector<std::size_t>> groups;
    // A process may have become several tasks, which its own group does not separate.
    std::vector<std::vector<std::size_t>> members;
    for (const Element& group : constraint.children("group groups")) {
      const std::vector<Element> named =
          files.targets(group, type.starts_with("Process") ? "processes" : "runnables");
      groups.push_back(tasks_in(tasks_of, named));
      for (const Element& member : named) members.push_back(tasks_in(tasks_of, {member}));
      known = known && group.type().ends_with("EntityGroup");
    }
    if (!known || groups.empty() || (!pairing && !target && groups.size() == 1 && groups[0].size() < 2)) {
      files.leave_out(constraint, printable(type),
                      "the constraint " + quote(constraint.name()) +
                          " is left out, since it does not name tasks of the model, and perhaps its cores");
      continue;
    }
    if (pairing && groups.size() > 1) constraint.fail("a pairing has one group, and this has several");
    const bool of_cores = target && (pairing || groups.size() == 1);
    if (of_cores)
      restrict_cores(constraint, groups[0], hardware.numbers_of(files.targets(target, "cores")), pairing,
                     model, allowed);
    if (target && !of_cores)
      files.note(constraint, "targets of separations",
                 "the groups of " + quote(constraint.name()) +
                     " are kept apart on all cores, and not on its target alone");
    const bool one_each = members.size() == groups[0].size() &&
                          std::ranges::all_of(members, [](const auto& tasks) { return tasks.size() == 1; });
    if (groups.size() > 1) {
      separate(constraint, groups, model);
    } else if (!pairing && !target && !one_each) {
      separate(constraint, members, model);
    } else if (groups[0].size() > 1 && (pairing || !target)) {
      (pairing ? model.together : model.apart).push_back(groups[0]);
    }
  }
}

}  // namespace ninefold::formats::amalthea
