#include "host/analyses/schedule/exact/finish.hpp"

#include <algorithm>

#include "host/analyses/schedule/exact/tree.hpp"
#include "kernels/common/bits.hpp"
#include "kernels/parallel.hpp"
#include "kernels/random.hpp"

namespace ninefold::analyses::schedule::exact {
namespace {

/// Gives a bound of at least `low`. What cannot be proven for the best schedule may be for an earlier end.
double prove(Tree& tree, double low, bool whole_times, double work) {
  double end = tree.makespan();
  double high = end;
  for (const double share : {0.6, 0.1, 0.1, 0.1, 0.1}) {
    double left = share * work;
    const std::optional<double> proven = tree.search(end, 0, left);
    low = std::max(low, proven.value_or(0));
    high = std::min(proven ? high : end, tree.makespan());
    if (low >= high || (proven && proven < end)) break;
    end = whole_times ? std::ceil((low + high) / 2) : (low + high) / 2;
  }
  return low;
}

/// Frees a few tasks that run near each other, again and again. All routers, routes and orders are always
/// free.
void search_neighbourhoods(Tree& tree, double work, kernels::Random& random,
                           const kernels::Context& context) {
  const auto tasks = static_cast<int>(tree.order().size());
  for (int round = 0; round < 400 && work > 0 && tasks > 4 && !context.should_stop(); ++round) {
    std::uint32_t fixed = kernels::bit(tasks) - 1;
    const int first = random.below(tasks);
    for (int i = std::min(round, 3 + round % 4); i > 0; --i)
      fixed &= ~kernels::bit(tree.order()[(first + random.below(7)) % tasks]);
    double part = std::min(work, 8e5);
    work -= part;
    tree.search(tree.makespan(), fixed, part);
    work += part;
  }
}

}  // namespace

void finish(const Choices& choices, const std::vector<double>& goals, double work, std::uint64_t seed,
            Pool& pool, LowerBound& bound) {
  const Study& study = choices.study;
  std::vector<double> bounds(goals.size());
  std::vector<std::optional<kernels::Timetable>> found(2 * goals.size());
  kernels::parallel_for(study.run.context(), found.size(), [&](std::size_t i) {
    const double goal = goals[i / 2];
    Tree tree(choices, goal, bound.whole_times(), *pool.for_goal(goal));
    kernels::Random random(seed, 0, i);
    if (i % 2 == 0) {
      bounds[i / 2] = prove(tree, bound.at(goal, tree.makespan()), bound.whole_times(), work);
    } else {
      search_neighbourhoods(tree, work, random, study.run.context());
    }
    found[i] = tree.best();
  });
  for (std::size_t i = 0; i < goals.size(); ++i) bound.raise(goals[i], bounds[i]);
  std::vector<kernels::Timetable> tables;
  for (std::optional<kernels::Timetable>& table : found) {
    if (table) tables.push_back(std::move(*table));
  }
  pool.add(verify(study, study.quick, std::move(tables)));
}

}  // namespace ninefold::analyses::schedule::exact
