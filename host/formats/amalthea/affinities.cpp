#include <algorithm>

#include "host/core/text.hpp"
#include "host/formats/amalthea/constraints.hpp"

namespace ninefold::formats::amalthea {

void add_affinities(Files& files, const Hardware& hardware, const TasksOf& tasks_of,
                    std::vector<std::vector<bool>>& allowed, Model& model) {
  for (const Element& constraint : files.all("constraintsModel", "affinityConstraints")) {
    const std::string_view type = constraint.type();
    const bool pairing = type.ends_with("PairingConstraint");
    const Element target = constraint.child("target");
    bool known = (type.starts_with("Process") || type.starts_with("Runnable")) &&
                 (!target || (target.type() == "TargetCore" && !allowed.empty()));
    std::vector<std::vector<std::size_t>> groups;
    for (const Element& group : constraint.children("group groups")) {
      groups.push_back(
          tasks_in(tasks_of, files.targets(group, type.starts_with("Process") ? "processes" : "runnables")));
      known = known && group.type().ends_with("EntityGroup");
    }
    if (!known || groups.empty() || (!pairing && !target && groups.size() == 1 && groups[0].size() < 2)) {
      files.leave_out(constraint, printable(type),
                      "the constraint " + quote(constraint.name()) +
                          " is left out, since it does not name tasks of the model, and perhaps its cores");
    } else if (target) {
      const std::vector<std::size_t> cores = hardware.numbers_of(files.targets(target, "cores"));
      for (const std::vector<std::size_t>& group : groups) {
        for (const std::size_t task : group) {
          for (std::size_t core = 0; core < hardware.cores.size(); ++core)
            allowed[task][core] = allowed[task][core] && (std::ranges::count(cores, core) > 0) == pairing;
          if (std::ranges::count(allowed[task], true) == 0)
            constraint.fail("it leaves task " + quote(model.tasks[task].name) +
                            " none of the cores that its mapping and the other constraints allow");
        }
      }
    } else if (groups.size() == 1 || pairing) {
      if (groups[0].size() > 1) (pairing ? model.together : model.apart).push_back(groups[0]);
    } else {
      if (groups.size() > 2 || groups[0].size() * groups[1].size() > 1'000'000)
        constraint.fail("it separates more than two groups, or too many tasks");
      for (const std::size_t one : groups[0]) {
        for (const std::size_t other : groups[1]) {
          if (one == other)
            constraint.fail("it separates task " + quote(model.tasks[one].name) +
                            " from itself; try --grain runnable");
          model.apart.push_back({one, other});
        }
      }
    }
  }
}

}  // namespace ninefold::formats::amalthea
