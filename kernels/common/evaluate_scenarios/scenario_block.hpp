#pragma once

#include "kernels/common/lane_arena.hpp"
#include "kernels/evaluate_scenarios.hpp"

namespace ninefold::kernels {

/// A bit for each of 64 scenarios. The cpu back end has a wider row with the same members.
struct WordRow {
  static constexpr int words = 1;
  std::uint64_t bits = 0;

  NINEFOLD_HD std::uint64_t& word(int /*index*/) { return bits; }
  [[nodiscard]] NINEFOLD_HD bool any() const { return bits != 0; }
  [[nodiscard]] NINEFOLD_HD WordRow without(const WordRow& other) const { return {bits & ~other.bits}; }
  NINEFOLD_HD WordRow operator|(const WordRow& other) const { return {bits | other.bits}; }
  NINEFOLD_HD WordRow operator&(const WordRow& other) const { return {bits & other.bits}; }
};

/// The threads that work on one block of scenarios, each with rows of its own. All take the same path.
struct OneThread {
  NINEFOLD_HD static int rank() { return 0; }
  NINEFOLD_HD static int size() { return 1; }
  /// Whether it holds for any thread, and the bits that any has.
  NINEFOLD_HD static bool any(bool flag) { return flag; }
  NINEFOLD_HD static std::uint64_t either(std::uint64_t bits) { return bits; }
  /// Of a scenario's hazard for a group.
  NINEFOLD_HD static std::int64_t place(int scenario, int group, int groups) {
    return std::int64_t{scenario} * groups + group;
  }
};

/// Evaluates as many scenarios at once as a row has bits. The probes are judged as in fault simulation of
/// logic circuits: from the last node back, and by following a failure forwards only where paths reconverge.
template <class Row, class Threads = OneThread>
struct ScenarioBlock {
  static constexpr int width = 64 * Row::words;

  FaultTreeView tree;
  BasicProbes<Viewed> probes;
  /// All by node. Without probes only the first is used.
  Strided<Row> failed;
  /// The scenarios that its failure would make fatal.
  Strided<Row> critical;
  /// Those in which the failure that is being followed has reached it.
  Strided<Row> struck;
  /// Two lists, linked through the nodes: those that are struck, and those whose outputs are yet to be seen.
  Strided<int> next_struck;
  Strided<int> next_waiting;
  /// They take turns with the scenarios.
  Threads threads{};

  /// `begin`, `fatal` and `hazards` start at the block's first scenario.
  template <class Meter>
  NINEFOLD_HD void run(const int* begin, const int* members, int count, std::uint8_t* fatal, double* hazards,
                       const Meter& meter) const {
    Row all{};
    for (int unit = 0; unit < tree.units; ++unit) failed[unit] = Row{};
    for (int s = 0; scenario(s) < count; ++s) {
      const std::uint64_t bit = std::uint64_t{1} << s % 64;
      all.word(s / 64) |= bit;
      for (int i = begin[scenario(s)]; i < begin[scenario(s) + 1]; ++i)
        failed[members[i]].word(s / 64) |= bit;
    }
    for (int gate = 0; gate < tree.gates; ++gate) {
      const bool needs_all = tree.threshold[gate] > 1;
      Row row = needs_all ? all : Row{};
      for (int i = tree.inputs_begin[gate]; i < tree.inputs_begin[gate + 1]; ++i)
        row = needs_all ? row & failed[tree.inputs[i]] : row | failed[tree.inputs[i]];
      failed[tree.units + gate] = row;
      meter.add(4);
    }
    Row lost = failed[tree.nodes() - 1];
    for (int s = 0; scenario(s) < count; ++s) {
      fatal[scenario(s)] = static_cast<std::uint8_t>(lost.word(s / 64) >> s % 64 & 1U);
      for (int group = 0; group < probes.groups; ++group)
        hazards[threads.place(scenario(s), group, probes.groups)] = 0;
    }
    if (probes.groups > 0) probe(all.without(lost), hazards, meter);
  }

 private:
  static constexpr int end_of_list = -1;
  static constexpr int not_listed = -2;

  [[nodiscard]] NINEFOLD_HD int scenario(int bit) const { return bit * threads.size() + threads.rank(); }
  [[nodiscard]] NINEFOLD_HD bool any(const Row& row) const { return threads.any(row.any()); }

  NINEFOLD_HD static int lowest_bit(std::uint64_t word) {
#ifdef __CUDA_ARCH__
    return __ffsll(static_cast<long long>(word)) - 1;
#else
    return __builtin_ctzll(word);
#endif
  }

  template <class Meter>
  NINEFOLD_HD void probe(const Row& surviving, double* hazards, const Meter& meter) const {
    for (int node = 0; node < tree.nodes(); ++node) {
      struck[node] = Row{};
      next_waiting[node] = not_listed;
    }
    for (int node = tree.nodes() - 1; node >= 0; --node) {
      if (probes.spread[node] == Spread::unprobed) continue;
      Row found = node == tree.nodes() - 1 ? surviving : follow(node, surviving.without(failed[node]), meter);
      critical[node] = found;
      if (node >= tree.units || !any(found)) continue;
      const double hazard = tree.hazard[node];
      const int group = probes.group[node];
      for (int i = 0; i < Row::words; ++i) {
        for (std::uint64_t word = threads.either(found.word(i)); word != 0; word &= word - 1) {
          const int bit = lowest_bit(word);
          // Adding 0 keeps the threads together.
          const double own = threads.size() == 1 || (found.word(i) >> bit & 1U) != 0 ? hazard : 0;
          hazards[threads.place(scenario(64 * i + bit), group, probes.groups)] += own;
        }
      }
    }
  }

  /// Of the `open` scenarios, those that the failure of `stem` makes fatal. All later nodes have been judged.
  template <class Meter>
  NINEFOLD_HD Row follow(int stem, Row open, const Meter& meter) const {
    const Row asked = open;
    const bool branches = tree.outputs_begin[stem + 1] - tree.outputs_begin[stem] > 1;
    struck[stem] = open;
    next_struck[stem] = next_waiting[stem] = end_of_list;
    int first_struck = stem;
    for (int waiting = stem; waiting != end_of_list;) {
      const int node = waiting;
      waiting = next_waiting[node];
      next_waiting[node] = not_listed;
      for (int i = tree.outputs_begin[node]; i < tree.outputs_begin[node + 1] && any(open); ++i) {
        meter.add(6);
        const int gate = tree.outputs[i];
        const Row fresh = newly_failed(gate, struck[node] & open);
        open = open.without(fresh & critical[gate]);
        if (!branches || probes.spread[gate] != Spread::reconvergent || !any(fresh & open)) continue;
        if (!any(struck[gate])) push(next_struck, first_struck, gate);
        if (next_waiting[gate] == not_listed) push(next_waiting, waiting, gate);
        struck[gate] = struck[gate] | fresh;
      }
    }
    for (; first_struck != end_of_list; first_struck = next_struck[first_struck])
      struck[first_struck] = Row{};
    return asked.without(open);
  }

  /// `reached` are the scenarios in which one of its inputs has just failed.
  [[nodiscard]] NINEFOLD_HD Row newly_failed(int node, const Row& reached) const {
    Row fresh = reached.without(failed[node] | struck[node]);
    const int gate = node - tree.units;
    if (tree.threshold[gate] == 1) return fresh;
    for (int i = tree.inputs_begin[gate]; i < tree.inputs_begin[gate + 1]; ++i) {
      const int input = tree.inputs[i];
      fresh = fresh & (failed[input] | struck[input]);
    }
    return fresh;
  }

  NINEFOLD_HD static void push(const Strided<int>& next, int& first, int node) {
    next[node] = first;
    first = node;
  }
};

}  // namespace ninefold::kernels
