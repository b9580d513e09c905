#include "host/model/job_table.hpp"

#include <algorithm>
#include <cmath>

#include "host/model/transmissions.hpp"

namespace ninefold {
namespace {

bool goes_before(const Transfer* a, const Transfer* b) {
  if (a->source != b->source || a->target != b->target)
    return std::pair(a->source, a->target) < std::pair(b->source, b->target);
  return std::lexicographical_compare(
      a->hops.begin(), a->hops.end(), b->hops.begin(), b->hops.end(),
      [](const Hop& x, const Hop& y) { return std::pair(x.link, x.via) < std::pair(y.link, y.via); });
}

}  // namespace

JobTable::JobTable(const Model& of, const Schedule& schedule) : model(of), graph(of), rates(of) {
  for (const int jobs : rates.jobs) {
    first_job_.push_back(replicas_.size());
    replicas_.resize(replicas_.size() + jobs);
  }
  for (const Edge& edge : model.edges) {
    first_sending_.push_back(transfers_.size());
    transfers_.resize(transfers_.size() + rates.jobs[edge.from]);
  }
  for (const Replica& replica : schedule.replicas)
    replicas_[number(replica.task, replica.job)].push_back(&replica);
  for (const Transfer& transfer : schedule.transfers)
    transfers_[first_sending_[transfer.edge] + transfer.job].push_back(&transfer);
  for (std::vector<const Replica*>& own : replicas_)
    std::sort(own.begin(), own.end(),
              [](const Replica* a, const Replica* b) { return a->processor < b->processor; });
  for (std::vector<const Transfer*>& own : transfers_) std::stable_sort(own.begin(), own.end(), goes_before);
}

double JobTable::read(std::size_t task, int job) const {
  double first = INFINITY;
  for (const Replica* replica : replicas(task, job)) first = std::min(first, replica->start.value());
  return first;
}

double JobTable::end(std::size_t task, int job) const {
  double last = 0;
  for (const Replica* replica : replicas(task, job)) last = std::max(last, replica->end.value());
  return last;
}

double JobTable::written(std::size_t edge, std::int64_t job) const {
  const std::size_t from = model.edges[edge].from;
  const auto [laps, own] = laps_and_job(job, rates.jobs[from]);
  double last = end(from, own);
  for (const Transfer* transfer : transfers(edge, own))
    last = std::max(last, transfer->hops.back().end.value());
  return last + static_cast<double>(laps) * rates.hyperperiod;
}

std::int64_t JobTable::source_job(std::size_t edge, int job) const {
  if (!rates.sampled[edge]) return job;
  const std::size_t from = model.edges[edge].from;
  const double time = read(model.edges[edge].to, job);
  // No later one has been released by then.
  auto source =
      static_cast<std::int64_t>(std::floor((time - rates.release(from, 0)) / rates.period[from])) + 1;
  while (earlier(time + rates.hyperperiod, written(edge, source) + rates.hyperperiod)) --source;
  return source;
}

bool JobTable::has_local_copy(std::size_t edge, std::size_t processor) const {
  const auto on_it = [&](std::size_t task, int job) -> const Replica* {
    for (const Replica* replica : replicas(task, job)) {
      if (replica->processor == processor) return replica;
    }
    return nullptr;
  };
  const Edge& ends = model.edges[edge];
  if (on_it(ends.from, 0) == nullptr || on_it(ends.to, 0) == nullptr) return false;
  for (int job = 0; !rates.sampled[edge] && job < rates.jobs[ends.to]; ++job) {
    if (!is_local_copy(*on_it(ends.from, job), *on_it(ends.to, job), {})) return false;
  }
  return true;
}

}  // namespace ninefold
