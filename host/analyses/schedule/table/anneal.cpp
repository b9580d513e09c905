#include "host/analyses/schedule/table/anneal.hpp"

#include <cmath>

#include "host/analyses/schedule/table/moves.hpp"

namespace ninefold::analyses::schedule::table {
namespace {

class Judge {
 public:
  Judge(const Problem& problem, const Aim& aim)
      : times(problem), problem_(problem), aim_(aim), cache_(problem), wires_(problem.model().edges.size()) {}

  Timetable times;

  /// Lower is better. It may stop at any value above `enough`.
  double cost(const Design& design, double enough = kernels::infinity) {
    cache_.tidy();
    double parts = 0;
    for (std::size_t edge = 0; edge < wires_.size(); ++edge) {
      wires_[edge] = &cache_.wires(static_cast<int>(edge), design);
      parts += 0.2 * static_cast<double>(wires_[edge]->hops.size());
    }
    for (const std::vector<int>& hosts : design.hosts) parts += static_cast<double>(hosts.size());
    exposure_ = exposure_of(problem_, design, wires_);
    // Each kind of miss costs more than any slack is worth.
    double sum = exposure_.breaches > 0 ? 40 + exposure_.breaches : 0;
    const double figure = std::max(exposure_.figure, 1e-300);
    if (figure > aim_.limit) sum += 2 + 0.3 * std::log(figure / std::max(aim_.limit, 1e-300));
    if (aim_.safest) sum += 0.3 * std::log(figure);
    sum += 0.02 * parts / static_cast<double>(design.hosts.size());
    if (sum > enough) return sum;
    punctuality_ = times.lay_out(design, wires_);
    if (punctuality_.makespan > aim_.deadline)
      punctuality_.excess += 0.01 + std::log(punctuality_.makespan / aim_.deadline);
    if (punctuality_.excess > 0) sum += 15 + 3 * std::log1p(punctuality_.excess);
    return sum + (aim_.safest ? 0.1 : 1) *
                     (std::log1p(punctuality_.largest) * 1.5 + 0.2 * std::log1p(punctuality_.mean));
  }

  Found found(Design design) {
    cost(design);
    Schedule schedule = times.schedule(design, wires_);
    return {std::move(design), exposure_, punctuality_, std::move(schedule)};
  }

 private:
  const Problem& problem_;
  Aim aim_;
  WireCache cache_;
  std::vector<const Wires*> wires_;
  Exposure exposure_;
  Punctuality punctuality_;
};

bool same(const Design& a, const Design& b) {
  return a.hosts == b.hosts && a.keys == b.keys && a.phases == b.phases && a.wiring == b.wiring;
}

}  // namespace

Found anneal(const Problem& problem, const Aim& aim, Design start, std::int64_t steps, std::uint64_t seed,
             std::uint32_t stream) {
  const kernels::Context& context = problem.request.run.context();
  Judge judge(problem, aim);
  kernels::Random random(seed, stream, 0);
  Design now = std::move(start);
  double cost = judge.cost(now);
  Design best = now;
  double least = cost;
  Design next;
  for (std::int64_t step = 0; step < steps && !context.should_stop(); ++step) {
    if (step % 256 == 255) context.on_work(256 / static_cast<double>(steps));
    const double temperature = 0.02 * std::pow(0.005, static_cast<double>(step) / static_cast<double>(steps));
    const double tolerated = cost - temperature * std::log(random.coarse_uniform());
    next = now;
    for (int moves = random.few(4) == 0 ? 2 : 1; moves > 0; --moves) move(problem, judge.times, random, next);
    if (same(next, now)) continue;
    const double own = judge.cost(next, tolerated);
    if (own > tolerated) continue;
    std::swap(now, next);
    cost = own;
    if (cost < least) best = now;
    least = std::min(least, cost);
  }
  context.on_work(steps > 0 ? static_cast<double>(steps % 256) / static_cast<double>(steps) : 1);
  return judge.found(std::move(best));
}

}  // namespace ninefold::analyses::schedule::table
