#include "tests/support/random_models.hpp"

#include <algorithm>
#include <set>

namespace ninefold::testing {
namespace {

void add_wild_links(Model& model, Dice& dice, bool islands) {
  const int shape = dice.between(0, 4);
  if (shape < 3 && !islands) {
    connect(model, static_cast<Topology>(shape), 0);
  } else {
    for (std::size_t p = 1; p < model.processors.size(); ++p) {
      if (islands && dice.one_in(2)) continue;
      const auto parent = static_cast<std::size_t>(shape == 3 ? 0 : dice.between(0, static_cast<int>(p) - 1));
      model.links.push_back({"L" + std::to_string(p), {parent, p}});
      if (p > 1 && parent != p - 1 && dice.one_in(3))
        model.links.push_back({"B" + std::to_string(p), {p, parent, p - 1}});
    }
  }
  const double level = dice.power_of_ten(-8, -2);
  const bool alike = dice.one_in(2);
  for (Link& link : model.links) {
    link.failure_rate = alike ? level : level * dice.between(0, 5);
    link.bandwidth = alike ? 1 : dice.between(1, 4);
  }
}

}  // namespace

void add_random_edges(Model& model, Dice& dice, int most_inputs) {
  for (int task = 1; task < std::ssize(model.tasks); ++task) {
    std::set<std::size_t> inputs;
    for (int left = dice.one_in(12) ? 0 : dice.between(1, most_inputs); left > 0; --left) {
      inputs.insert(dice.between(std::max(0, task - 20), task - 1));
    }
    for (const std::size_t input : inputs) model.edges.push_back({input, static_cast<std::size_t>(task)});
  }
}

Model wild_model(std::uint64_t seed, int tasks, int processors, bool islands) {
  Dice dice(seed);
  Model model;
  const bool ties = dice.one_in(2);
  const auto time = [&] {
    return dice.one_in(12) ? 0 : ties ? 5.0 * dice.between(1, 2) : dice.real(0.1, 20);
  };
  for (int p = 0; p < processors; ++p) {
    const double rate = dice.one_in(25) ? 0
                        : ties          ? (dice.one_in(2) ? 1e-4 : 1e-5)
                                        : dice.power_of_ten(-6, -2);
    model.processors.push_back({"P" + std::to_string(p), rate, ties ? 1 : dice.real(0.5, 2)});
  }
  add_wild_links(model, dice, islands);
  const auto times_on_some = [&](std::size_t count, int skip_one_in) {
    std::vector<Timing::Entry> entries;
    for (std::size_t i = 0; i < count; ++i) {
      if (!dice.one_in(skip_one_in) || (entries.empty() && i + 1 == count)) entries.push_back({i, time()});
    }
    return Timing(entries);
  };
  for (int t = 0; t < tasks; ++t) {
    model.tasks.push_back(
        {"t" + std::to_string(t), dice.one_in(2) ? Timing(time()) : times_on_some(processors, 5)});
  }
  add_random_edges(model, dice, 3);
  const bool timeless = dice.one_in(8);
  for (Edge& edge : model.edges) {
    const int kind = timeless ? 0 : dice.between(0, 9);
    if (kind >= 7) edge.data = time();
    if (kind >= 2 && kind < 7) edge.time = time();
    if (kind == 1 && !model.links.empty())
      edge.time = times_on_some(model.links.size(), islands ? 4 : 1'000'000);
  }
  return model;
}

Model paper_model(std::uint64_t seed, int tasks, const std::vector<double>& processor_rates,
                  double link_rate) {
  Dice dice(seed);
  Model model;
  for (const double rate : processor_rates)
    model.processors.push_back({"P" + std::to_string(model.processors.size() + 1), rate});
  connect(model, Topology::complete, link_rate);
  for (int t = 0; t < tasks; ++t) {
    std::vector<Timing::Entry> wcets;
    for (std::size_t p = 0; p < processor_rates.size(); ++p) wcets.push_back({p, dice.between(5, 15)});
    model.tasks.push_back({"t" + std::to_string(t), Timing(wcets)});
  }
  add_random_edges(model, dice, 3);
  for (Edge& edge : model.edges) edge.time = dice.between(5, 15);
  return model;
}

}  // namespace ninefold::testing
