#include "host/analyses/schedule/exact/partial.hpp"

#include <algorithm>

#include "host/analyses/schedule/timetable.hpp"
#include "kernels/common/search/block_hazard.hpp"

namespace ninefold::analyses::schedule::exact {
namespace {

using kernels::bit;
using kernels::count_bits;
using kernels::infinity;
using kernels::SetBits;

/// Never above the true hazard.
double least_block_hazard(const double* hazards, std::uint32_t hosts) {
  return kernels::searching::rough_block_hazard(hazards, hosts) * (count_bits(hosts) == 1 ? 1 : 1 - 2e-4);
}

}  // namespace

Partial::Partial(const Choices& choices, const RemainingBounds& outlook)
    : choices_(&choices),
      remaining_(&outlook),
      problem_(&choices.study.quick.problem),
      tasks_(problem_->tasks),
      routers_(problem_->edge_count, {bit(choices.processors) - 1}) {}

int Partial::replica(int task, int processor) const {
  return tasks_[task].first + count_bits(tasks_[task].hosts & (bit(processor) - 1));
}

int Partial::task_of(const Transfer& transfer) const {
  return transfer.gather ? problem_->edges[transfer.edge].from : problem_->edges[transfer.edge].to;
}

std::pair<int, int> Partial::ends_of(const Transfer& transfer) const {
  const int own = replica(task_of(transfer), transfer.processor);
  const int fires = routers_[transfer.edge].fires;
  return transfer.gather ? std::pair(own, fires) : std::pair(fires, own);
}

void Partial::charge(int task, int processor, double hazard) {
  PlacedTask& own = tasks_[task];
  own.hazards[processor] += hazard;
  own.hazard = least_block_hazard(own.hazards.data(), own.hosts);
}

void Partial::place(std::uint32_t hosts) {
  const int task = remaining_->order()[placed_++];
  tasks_[task].hosts = hosts;
  for (const int p : SetBits{hosts}) {
    const double wcet = choices_->wcet_of(task, p);
    const int operation = network_.add(wcet, p);
    if (p == kernels::lowest_bit(hosts)) tasks_[task].first = operation;
    charge(task, p, wcet * problem_->processor_rate[p]);
    work_ += wcet;
  }
}

void Partial::set_router(int edge, int router) {
  routers_[edge] = {bit(router), network_.add(0, Network::no_resource)};
  for (const bool gather : {true, false}) {
    const int task = task_of({edge, gather, 0, nullptr});
    for (const int p : SetBits{tasks_[task].hosts}) {
      const Way& way = gather ? choices_->way(edge, p, router) : choices_->way(edge, router, p);
      const auto [from, to] = ends_of(transfers_.emplace_back(Transfer{edge, gather, p, &way}));
      network_.connect(from, to, way.time);
      charge(task, p, way.hazard);
      if (way.routes.size() == 1) set_route(transfers_.size() - 1, way.routes[0]);
    }
  }
}

void Partial::set_route(std::size_t index, const Route& route) {
  Transfer& chosen = transfers_[index];
  chosen.route = &route;
  if (route.hops.empty()) return;
  auto [from, to] = ends_of(chosen);
  for (const auto& [link, time] : route.hops) {
    // A hop of no length is in nobody's way.
    const int hop = network_.add(time, time > 0 ? problem_->processors + link : Network::no_resource);
    network_.connect(std::exchange(from, hop), hop, 0);
  }
  network_.connect(from, to, 0);
  chosen.first_hop = from + 1 - static_cast<int>(route.hops.size());
  charge(task_of(chosen), chosen.processor, route.hazard - chosen.way->hazard);
}

double Partial::added_hazard(int edge, int router) const {
  double added = 0;
  for (const bool gather : {true, false}) {
    const PlacedTask& task = tasks_[task_of({edge, gather, 0, nullptr})];
    if (task.hosts == 0) continue;
    ByProcessor hazards = task.hazards;
    for (const int p : SetBits{task.hosts})
      hazards[p] += (gather ? choices_->way(edge, p, router) : choices_->way(edge, router, p)).hazard;
    added += least_block_hazard(hazards.data(), task.hosts) - task.hazard;
  }
  return added;
}

bool Partial::narrow_by_hazard(const Limits& limits) {
  // A rate can be met by needless work, as far as the processors and links have time for that.
  const double most_work = placed_ == problem_->tasks ? work_ : problem_->processors * limits.makespan;
  const double busy = most_work + problem_->links * limits.makespan;
  double left = std::min(limits.hazard + limits.rate * busy, limits.most_hazard) * (1 + 1e-9);
  for (const PlacedTask& task : tasks_) left -= task.hazard;
  const double spare = left - remaining_->least_hazard(placed_);
  std::uint32_t charged = 0;
  for (int edge = 0; left != infinity && edge < problem_->edge_count; ++edge) {
    const std::uint32_t ends = bit(problem_->edges[edge].from) | bit(problem_->edges[edge].to);
    EdgeRouter& router = routers_[edge];
    if (router.fires >= 0 || tasks_[problem_->edges[edge].from].hosts == 0) continue;
    double least = infinity;
    for (const int place : SetBits{router.places}) {
      const double added = added_hazard(edge, place);
      if (added > spare) router.places &= ~bit(place);
      least = std::min(least, added);
    }
    // What edges without a common task add, adds up.
    if ((charged & ends) != 0 || least <= 0) continue;
    charged |= ends;
    left -= least;
  }
  return work_ + remaining_->least_work(placed_, left) <=
         problem_->processors * limits.makespan * (1 + 1e-12);
}

/// Whatever holds for each place that is left for the router, holds.
bool Partial::narrow_by_time(int edge, double limit) {
  const int source = problem_->edges[edge].from;
  const int target = problem_->edges[edge].to;
  const std::uint32_t sources = tasks_[source].hosts;
  const std::uint32_t targets = tasks_[target].hosts;
  ByProcessor heads;
  ByProcessor tails;
  heads.fill(infinity);
  tails.fill(infinity);
  std::uint32_t& places = routers_[edge].places;
  for (const int place : SetBits{places}) {
    double before = 0;
    double after = remaining_->after(edge, place);
    int operation = tasks_[source].first;
    for (const int p : SetBits{sources})
      before = std::max(before, network_[operation++].end() + choices_->way(edge, p, place).time);
    operation = tasks_[target].first;
    for (const int p : SetBits{targets})
      after = std::max(after, network_[operation++].rest() + choices_->way(edge, place, p).time);
    if (before + after > limit) {
      places &= ~bit(place);
      continue;
    }
    for (const int p : SetBits{sources})
      tails[p] = std::min(tails[p], choices_->way(edge, p, place).time + after);
    for (const int p : SetBits{targets})
      heads[p] = std::min(heads[p], before + choices_->way(edge, place, p).time);
  }
  for (const int p : SetBits{sources}) network_.raise_tail(replica(source, p), tails[p]);
  for (const int p : SetBits{targets}) network_.raise_head(replica(target, p), heads[p]);
  return places != 0;
}

bool Partial::settle(const Limits& limits, double& work) {
  work -= 100 + 10 * placed_;
  if (!narrow_by_hazard(limits)) return false;
  do {
    work -= static_cast<double>(network_.size());
    for (int i = placed_ - 1; i >= 0; --i) {
      for (const int edge : choices_->study.graph.out.of(remaining_->order()[i])) {
        if (routers_[edge].fires >= 0) continue;
        work -= 10;
        if (!narrow_by_time(edge, limits.makespan)) return false;
      }
    }
    if (!network_.tighten(limits.makespan)) return false;
  } while (network_.take_change() && work > 0);
  return !network_.overloaded(limits.makespan);
}

std::optional<std::pair<int, std::uint32_t>> Partial::open_router() const {
  std::optional<std::pair<int, std::uint32_t>> found;
  for (int edge = 0; edge < problem_->edge_count; ++edge) {
    const EdgeRouter& router = routers_[edge];
    if (router.fires < 0 && tasks_[problem_->edges[edge].to].hosts != 0 &&
        (!found || count_bits(router.places) < count_bits(found->second)))
      found = {edge, router.places};
  }
  return found;
}

std::optional<std::size_t> Partial::open_route() const {
  std::optional<std::size_t> found;
  double longest = -1;
  for (std::size_t i = 0; i < transfers_.size(); ++i) {
    if (transfers_[i].route != nullptr) continue;
    const auto [from, to] = ends_of(transfers_[i]);
    const double length = network_[from].end() + transfers_[i].way->time + network_[to].rest();
    if (length > longest) std::tie(found, longest) = std::pair(i, length);
  }
  return found;
}

double Partial::hazard() const {
  double sum = 0;
  for (const PlacedTask& task : tasks_)
    sum += kernels::searching::block_hazard(task.hazards.data(), task.hosts);
  return sum;
}

bool Partial::meets_goal(const Limits& limits) const {
  double busy = work_;
  for (const Transfer& one : transfers_) busy += one.route->time;
  return hazard() <= std::min(limits.hazard + limits.rate * busy, limits.most_hazard) * (1 + 1e-13);
}

kernels::Timetable Partial::timetable() const {
  using kernels::EntryKind;
  std::vector<TimedEntry> timed;
  for (int task = 0; task < problem_->tasks; ++task) {
    for (const int p : SetBits{tasks_[task].hosts}) {
      const Network::Operation& run = network_[replica(task, p)];
      timed.push_back(
          {run.head, run.end(), {task, problem_->links, static_cast<std::uint8_t>(p), EntryKind::replica}});
    }
  }
  for (const Transfer& one : transfers_) {
    kernels::Entry entry{one.edge, problem_->links, static_cast<std::uint8_t>(one.processor),
                         one.gather ? EntryKind::gather : EntryKind::scatter};
    const double fires = network_[routers_[one.edge].fires].head;
    if (one.route->hops.empty()) timed.push_back({fires, fires, entry});
    int hop = one.first_hop;
    for (const auto& [link, time] : one.route->hops) {
      entry.link = link;
      timed.push_back({network_[hop].head, network_[hop].end(), entry});
      ++hop;
    }
  }
  kernels::Timetable table{by_time(choices_->study.graph, *problem_, timed, {}), {}};
  for (const EdgeRouter& router : routers_)
    table.routers.push_back(static_cast<std::uint8_t>(kernels::lowest_bit(router.places)));
  return table;
}

}  // namespace ninefold::analyses::schedule::exact
