#include "host/analyses/schedule/table/timetable.hpp"

#include <algorithm>
#include <queue>

#include "host/core/times.hpp"

namespace ninefold::analyses::schedule::table {

Timetable::Timetable(const Problem& problem)
    : problem_(problem),
      stays_(problem.scenarios.dead.size()),
      starts_(problem.rules.size()),
      reads_(starts_.size()),
      ends_(starts_.size()),
      hop_starts_(problem.model().edges.size()),
      written_(hop_starts_.size()) {}

double Timetable::book(Stays& stays, double ready, double length) {
  const double turn = problem_.rates.hyperperiod;
  const double before = problem_.wraps ? std::floor(ready / turn) * turn : 0;
  const double wanted = ready - before;
  double start = wanted;
  // Moves the start past the stays of one turn. Gives the first that it fits before.
  const auto pass = [&](double shift) {
    auto next = std::ranges::partition_point(
        stays, [&](const Stay& stay) { return stay.start + shift + stay.length <= start; });
    for (; next != stays.end() && earlier(next->start + shift, start + length); ++next)
      start = std::max(start, next->start + shift + next->length);
    return next;
  };
  if (!problem_.wraps) {
    const auto next = pass(0);
    stays.insert(next, {start, length});
    return start;
  }
  for (const double shift : {-turn, 0.0, turn, 2 * turn}) {
    if (pass(shift) != stays.end()) break;
  }
  if (start >= wanted + turn || length > turn) {
    result_.excess += 1;
    return ready + turn;
  }
  const Stay stay{start - std::floor(start / turn) * turn, length};
  const auto order = [](const Stay& one) { return std::pair(one.start, one.length); };
  stays.insert(std::ranges::upper_bound(stays, order(stay), {}, order), stay);
  return start == wanted ? ready : before + start;
}

void Timetable::limit(double used, double allowed) {
  if (used > allowed * (1 + 1e-12)) result_.excess += 0.01 + std::log(used / allowed);
}

void Timetable::send(int edge, int job, const Design& design, const Wires& wires) {
  const Edge& ends = problem_.model().edges[edge];
  const std::vector<int>& sources = design.hosts[ends.from];
  const std::size_t processors = problem_.model().processors.size();
  double* hop_starts = hop_starts_[edge].data() + job * wires.hops.size();
  const auto done = [&](int hop, int source) {
    return hop >= 0 ? hop_starts[hop] + wires.hops[hop].duration
                    : starts_[ends.from][job * sources.size() + source] +
                          problem_.wcet(ends.from, sources[source]);
  };
  for (std::size_t i = 0; i < wires.hops.size(); ++i) {
    const Wires::Hop& hop = wires.hops[i];
    const double ready = done(hop.parent, hop.source);
    hop_starts[i] = hop.duration > 0 ? book(stays_[processors + hop.link], ready, hop.duration) : ready;
  }
  double last = ends_[ends.from][job];
  for (const Wires::Copy& copy : wires.copies) {
    const double arrival = done(copy.last_hop, copy.source);
    last = std::max(last, arrival);
    if (!problem_.rates.sampled[edge]) {
      double& ready = starts_[ends.to][job * design.hosts[ends.to].size() + copy.target];
      ready = std::max(ready, arrival);
    } else if (copy.last_hop >= 0 && earlier(problem_.rates.release(ends.from, job + 1), arrival)) {
      result_.excess += (0.01 + std::log((arrival - problem_.rates.release(ends.from, job)) /
                                         problem_.rates.period[ends.from])) /
                        problem_.rates.jobs[ends.from];
    }
  }
  written_[edge][job] = last;
}

void Timetable::place(int task, const Design& design, const std::vector<const Wires*>& wires) {
  const Rates& rates = problem_.rates;
  const std::vector<int>& hosts = design.hosts[task];
  const int jobs = rates.jobs[task];
  const double deadline = rates.deadline(task);
  reads_[task].assign(jobs, INFINITY);
  ends_[task].assign(jobs, 0);
  double longest = 0;
  for (int job = 0; job < jobs; ++job) {
    const double release = rates.release(task, job);
    const double earliest = std::max(release + design.phases[task], job > 0 ? ends_[task][job - 1] : 0);
    for (std::size_t i = 0; i < hosts.size(); ++i) {
      const double wcet = problem_.wcet(task, hosts[i]);
      double& start = starts_[task][job * hosts.size() + i];
      start = book(stays_[hosts[i]], std::max(start, earliest), wcet);
      reads_[task][job] = std::min(reads_[task][job], start);
      ends_[task][job] = std::max(ends_[task][job], start + wcet);
    }
    // A difference has the rounding of the larger time.
    const bool in_time = !earlier(release + deadline, ends_[task][job]);
    longest = std::max(longest, in_time ? std::min(ends_[task][job] - release, deadline)
                                        : std::max(ends_[task][job] - release, deadline * (1 + 1e-9)));
    for (const int edge : problem_.request.graph.out.of(task)) send(edge, job, design, *wires[edge]);
  }
  if (earlier(reads_[task].front() + rates.hyperperiod, ends_[task].back())) result_.excess += 0.1;
  limit(longest, deadline);
  result_.largest = std::max(result_.largest, longest / deadline);
  result_.mean += longest / deadline;
  result_.makespan = std::max(result_.makespan, ends_[task].back());
}

double Timetable::latency_of(std::size_t chain) const {
  const Rates& rates = problem_.rates;
  const std::vector<std::size_t>& tasks = problem_.model().chains[chain].tasks;
  const std::vector<double>& first_reads = reads_[tasks.front()];
  double worst = 0;
  for (std::size_t first = 0; first < first_reads.size(); ++first) {
    std::size_t job = first;
    // The whole hyperperiods that have passed.
    double shift = 0;
    for (std::size_t i = 1; i < tasks.size(); ++i) {
      const int edge = problem_.chain_edges[chain][i - 1];
      if (!rates.sampled[edge]) continue;
      const std::vector<double>& reads = reads_[tasks[i]];
      const double time = written_[edge][job] - 1e-15 * rates.hyperperiod;
      const double turns = std::ceil((time - reads.back()) / rates.hyperperiod);
      job =
          std::lower_bound(reads.begin(), reads.end() - 1, time - turns * rates.hyperperiod) - reads.begin();
      shift += turns * rates.hyperperiod;
    }
    const double event = first > 0 ? first_reads[first - 1] : first_reads.back() - rates.hyperperiod;
    worst = std::max(worst, ends_[tasks.back()][job] + shift - event);
  }
  return worst;
}

Punctuality Timetable::lay_out(const Design& design, const std::vector<const Wires*>& wires) {
  const Model& model = problem_.model();
  const Rates& rates = problem_.rates;
  result_ = {};
  for (Stays& own : stays_) own.clear();
  std::vector<int> waiting(model.tasks.size());
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    const std::size_t jobs = rates.jobs[model.edges[edge].from];
    hop_starts_[edge].resize(jobs * wires[edge]->hops.size());
    written_[edge].resize(jobs);
    waiting[model.edges[edge].to] += rates.sampled[edge] ? 0 : 1;
  }
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> ready;
  for (int task = 0; task < std::ssize(waiting); ++task) {
    starts_[task].assign(rates.jobs[task] * design.hosts[task].size(), 0);
    if (waiting[task] == 0) ready.emplace(design.keys[task], task);
  }
  while (!ready.empty()) {
    const int task = ready.top().second;
    ready.pop();
    place(task, design, wires);
    for (const int edge : problem_.request.graph.out.of(task)) {
      const auto next = static_cast<int>(model.edges[edge].to);
      if (!rates.sampled[edge] && --waiting[next] == 0) ready.emplace(design.keys[next], next);
    }
  }
  // Chains are few beside the tasks, and would count for too little in one mean.
  double chains = 0;
  for (std::size_t i = 0; i < model.chains.size(); ++i) {
    const double latency = latency_of(i);
    const Chain& chain = model.chains[i];
    double periods = 0;
    for (const std::size_t task : chain.tasks) periods += 2 * rates.period[task];
    chains +=
        latency / chain.max_latency.value_or(periods).value() / static_cast<double>(model.chains.size());
    if (!chain.max_latency) continue;
    limit(latency, chain.max_latency->value());
    result_.largest = std::max(result_.largest, latency / chain.max_latency->value());
  }
  result_.mean = result_.mean / static_cast<double>(model.tasks.size()) + chains;
  return result_;
}

Schedule Timetable::schedule(const Design& design, const std::vector<const Wires*>& wires) const {
  const Model& model = problem_.model();
  Schedule made;
  for (std::size_t task = 0; task < model.tasks.size(); ++task) {
    const double* start = starts_[task].data();
    for (int job = 0; job < problem_.rates.jobs[task]; ++job) {
      for (const int host : design.hosts[task]) {
        made.replicas.push_back(
            {task, static_cast<std::size_t>(host), *start, *start + problem_.wcet(task, host), job});
        ++start;
      }
    }
  }
  for (std::size_t edge = 0; edge < model.edges.size(); ++edge) {
    const Edge& ends = model.edges[edge];
    const std::vector<Wires::Hop>& hops = wires[edge]->hops;
    for (int job = 0; job < problem_.rates.jobs[ends.from]; ++job) {
      for (const Wires::Copy& copy : wires[edge]->copies) {
        if (copy.last_hop < 0) continue;
        Transfer transfer{edge,
                          Leg::direct,
                          static_cast<std::size_t>(design.hosts[ends.from][copy.source]),
                          static_cast<std::size_t>(design.hosts[ends.to][copy.target]),
                          {},
                          job};
        for (int i = copy.last_hop; i >= 0; i = hops[i].parent) {
          const double start = hop_starts_[edge][job * hops.size() + i];
          transfer.hops.insert(
              transfer.hops.begin(),
              {static_cast<std::size_t>(hops[i].link), start, start + hops[i].duration,
               hops[i].parent >= 0 ? std::optional<std::size_t>(hops[i].sender) : std::nullopt});
        }
        made.transfers.push_back(std::move(transfer));
      }
    }
  }
  std::stable_sort(made.replicas.begin(), made.replicas.end(),
                   [](const Replica& a, const Replica& b) { return a.start < b.start; });
  std::stable_sort(made.transfers.begin(), made.transfers.end(),
                   [](const Transfer& a, const Transfer& b) { return a.hops[0].start < b.hops[0].start; });
  return made;
}

}  // namespace ninefold::analyses::schedule::table
