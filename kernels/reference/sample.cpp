#include "kernels/sample.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "kernels/common/sample/draws.hpp"

namespace ninefold::kernels::reference {
namespace {

/// Looks at every gate. `failed` is by node, with the units filled in.
bool system_fails(const FaultTree& tree, std::vector<int>& failed) {
  for (int gate = 0; gate < tree.gates; ++gate) {
    int count = 0;
    for (int i = tree.inputs_begin[gate]; i < tree.inputs_begin[gate + 1]; ++i)
      count += failed[tree.inputs[i]] > 0 ? 1 : 0;
    failed[tree.units + gate] = count >= tree.threshold[gate] ? 1 : 0;
  }
  return failed.back() > 0;
}

double mixture_density(const FaultTree& tree, const Mixture& mixture, const std::vector<int>& faults) {
  double density = 0;
  for (int scenario = 0; scenario < mixture.scenarios; ++scenario) {
    double ratio = mixture.share_axis[scenario] - (scenario > 0 ? mixture.share_axis[scenario - 1] : 0);
    for (int i = mixture.by_scenario_begin[scenario]; i < mixture.by_scenario_begin[scenario + 1]; ++i) {
      const Push& push = mixture.by_scenario[i];
      ratio *= 1 - push.chance + push.chance * faults[push.unit] / tree.hazard[push.unit];
    }
    density += ratio;
  }
  return density;
}

void play_period(const ModeTable& table, const std::vector<std::set<int>>& late,
                 std::vector<std::deque<bool>>& histories, std::int64_t* lost) {
  std::vector<bool> good;
  std::vector<int> switches;
  for (const TableJob& job : table.jobs) {
    const std::size_t index = good.size();
    const bool overran = 2 * std::ssize(late[index]) >= job.replicas;
    const bool runs = job.hi || switches.empty() || switches.front() == job.instant;
    bool own = job.hi || (runs && !overran);
    if (job.firm >= 0 && runs) {
      std::deque<bool>& history = histories[job.firm];
      history.push_back(overran);
      own = std::count(history.begin(), history.end(), true) <= table.firms[job.firm].tolerated;
      history.pop_front();
    }
    good.push_back(own && std::all_of(table.inputs.begin() + table.inputs_begin[index],
                                      table.inputs.begin() + table.inputs_begin[index + 1],
                                      [&](int input) { return good[input]; }));
    if (job.output >= 0 && !good.back()) ++lost[job.output];
    if (job.switches && overran) switches.push_back(job.instant);
  }
}

}  // namespace

std::vector<std::int64_t> sample_plain(const Context& context, const FaultTree& tree,
                                       const Batches& batches) {
  std::vector<std::int64_t> failures(batches.count);
  for (std::int64_t i = 0; i < batches.count; ++i) {
    std::vector<std::vector<int>> samples(batches.size, std::vector<int>(tree.nodes()));
    for (int unit = 0; unit < tree.units; ++unit) {
      context.spend(batches.size);
      draw_plain_faults(batches, batches.first + i, tree.view(InPlace{}), unit,
                        [&](int sample) { ++samples[sample][unit]; });
    }
    for (int sample = 0; sample < batches.samples_in(batches.first + i); ++sample)
      failures[i] += system_fails(tree, samples[sample]) ? 1 : 0;
  }
  return failures;
}

std::vector<WeightSums> sample_rare(const Context& context, const FaultTree& tree, const Mixture& mixture,
                                    const Batches& batches) {
  std::vector<WeightSums> sums(batches.count);
  for (std::int64_t i = 0; i < batches.count; ++i) {
    Random random(batches.seed, batches.stream, batches.first + i);
    for (int sample = 0; sample < batches.samples_in(batches.first + i); ++sample) {
      context.spend(tree.nodes() + mixture.by_scenario.size());
      std::vector<int> faults(tree.nodes());
      draw_rare_faults(random, tree.view(InPlace{}), mixture.view(InPlace{}),
                       [&](int unit) { ++faults[unit]; });
      if (system_fails(tree, faults))
        sums[i].add(1 / (mixture_density(tree, mixture, faults) * mixture.scale));
    }
  }
  return sums;
}

std::vector<std::int64_t> sample_periods(const Context& context, const ModeTable& table,
                                         const Batches& batches) {
  std::vector<std::int64_t> lost(batches.count * table.output_count);
  const ModeTableView view = table.view(InPlace{});
  for (std::int64_t i = 0; i < batches.count; ++i) {
    OverrunStream stream(view, batches, batches.first + i);
    std::vector<std::deque<bool>> histories;
    for (const FirmWindow& firm : table.firms) {
      histories.emplace_back();
      for (int age = 1; age < firm.window; ++age)
        histories.back().push_back(stream.draw_past(table.jobs[firm.job]));
    }
    for (int period = 0; period < batches.samples_in(batches.first + i); ++period) {
      context.spend(10 * table.jobs.size() + table.history_size);
      std::vector<std::set<int>> late(table.job_count);
      stream.next_period([&](int job, int replica) { late[job].insert(replica); });
      play_period(table, late, histories, lost.data() + i * table.output_count);
    }
  }
  return lost;
}

}  // namespace ninefold::kernels::reference
