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
  // A tiny model is its own neighbourhood.
  if (tasks <= 4) return static_cast<void>(tree.search(tree.makespan(), 0, work));
  for (int round = 0; round < 400 && work > 0 && !context.should_stop(); ++round) {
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

void add_found(const Study& study, const std::vector<std::optional<kernels::Timetable>>& found, Pool& pool) {
  std::vector<kernels::Timetable> tables;
  for (const std::optional<kernels::Timetable>& table : found) {
    if (table) tables.push_back(*table);
  }
  pool.add(verify(study, study.quick, std::move(tables)));
}

}  // namespace

void find_shortest(const Choices& choices, const std::vector<double>& goals, double work, std::uint64_t seed,
                   Pool& pool, LowerBound& bound) {
  const Study& study = choices.study;
  std::vector<double> bounds(goals.size());
  std::vector<std::optional<kernels::Timetable>> found(2 * goals.size());
  kernels::parallel_for(study.run.context(), found.size(), [&](std::size_t i) {
    const double goal = goals[i / 2];
    const Design& known = *pool.for_goal(goal);
    // A goal that is not yet met may call for a far longer schedule.
    const double horizon = known.figures.makespan.value() * (risk(study, known) <= goal ? 1 : 100);
    Tree tree(choices, i % 2 == 0 ? Seek::bound : Seek::shortest, goal, horizon, bound.whole_times(), known);
    kernels::Random random(seed, 0, i);
    if (i % 2 == 0) {
      bounds[i / 2] = prove(tree, bound.at(goal, tree.makespan()), bound.whole_times(), work);
    } else {
      search_neighbourhoods(tree, work, random, study.run.context());
    }
    found[i] = tree.best();
  });
  for (std::size_t i = 0; i < goals.size(); ++i) bound.raise(goals[i], bounds[i]);
  add_found(study, found, pool);
}

void find_safest(const Choices& choices, const std::vector<std::pair<double, double>>& aims, double work,
                 Pool& pool) {
  const Study& study = choices.study;
  std::vector<std::optional<kernels::Timetable>> found(aims.size());
  kernels::parallel_for(study.run.context(), aims.size(), [&](std::size_t i) {
    const auto [goal, deadline] = aims[i];
    const Design& known = *pool.for_deadline(goal, deadline);
    const bool valid = risk(study, known) <= goal && known.figures.makespan <= deadline;
    if (valid && known.figures.failure_probability == 0) return;
    const Design certain{.figures = {.failure_probability = 1}};
    // Sums in another order may end a little later. The pool then keeps the known design too.
    Tree tree(choices, Seek::safest, goal, std::min(deadline * (1 + 1e-15), 1e250), false,
              valid ? known : certain);
    double left = work;
    tree.search(deadline, 0, left);
    found[i] = tree.best();
  });
  add_found(study, found, pool);
}

}  // namespace ninefold::analyses::schedule::exact
