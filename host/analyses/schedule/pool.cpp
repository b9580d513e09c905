#include "host/analyses/schedule/pool.hpp"

#include <algorithm>

namespace ninefold::analyses::schedule {

void Pool::add(const std::vector<DesignPtr>& designs) {
  const auto covers = [&](const DesignPtr& a, const DesignPtr& b) {
    return a->figures.makespan <= b->figures.makespan && risk(study_, *a) <= risk(study_, *b) &&
           a->figures.failure_probability <= b->figures.failure_probability;
  };
  for (const DesignPtr& design : designs) {
    if (!design || std::any_of(designs_.begin(), designs_.end(),
                               [&](const DesignPtr& known) { return covers(known, design); }))
      continue;
    std::erase_if(designs_, [&](const DesignPtr& known) { return covers(design, known); });
    designs_.push_back(design);
  }
}

DesignPtr Pool::for_goal(double goal) const {
  if (designs_.empty()) return nullptr;
  const auto key = [&](const DesignPtr& design) {
    return std::tuple(std::max(risk(study_, *design), goal), design->figures.makespan,
                      design->figures.failure_probability);
  };
  return *std::min_element(designs_.begin(), designs_.end(),
                           [&](const DesignPtr& a, const DesignPtr& b) { return key(a) < key(b); });
}

DesignPtr Pool::for_deadline(double goal, double deadline) const {
  DesignPtr best = for_goal(goal);
  for (const DesignPtr& design : designs_) {
    const bool eligible = risk(study_, *design) <= goal && design->figures.makespan <= deadline;
    if (eligible && design->figures.failure_probability < best->figures.failure_probability) best = design;
  }
  return best;
}

std::vector<DesignPtr> Pool::meeting(double goal) const {
  std::vector<DesignPtr> designs = designs_;
  std::erase_if(designs, [&](const DesignPtr& design) { return risk(study_, *design) > goal; });
  std::stable_sort(designs.begin(), designs.end(), [](const DesignPtr& a, const DesignPtr& b) {
    return a->figures.failure_probability < b->figures.failure_probability;
  });
  return designs;
}

}  // namespace ninefold::analyses::schedule
