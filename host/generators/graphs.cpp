#include "host/generators/graphs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"

namespace ninefold::generators {
namespace {

void link(Model& model, int from, int to) {
  model.edges.push_back({static_cast<std::size_t>(from), static_cast<std::size_t>(to)});
  limits::enforce(model.edges.size(), limits::edges, "edges");
}

/// One to three predecessors from `first` to `last`: one half the time.
void link_some(Model& model, int first, int last, int task, Draw& draw) {
  std::set<int> inputs;
  for (int left = std::max(1, draw.between(0, 3)); left > 0; --left) inputs.insert(draw.between(first, last));
  for (const int input : inputs) link(model, input, task);
}

int typical_width(int tasks) { return std::max(2, static_cast<int>(std::sqrt(tasks))); }

void layered(Model& model, int tasks, Draw& draw) {
  const int width = typical_width(tasks);
  for (int before = 0, first = 0; first < tasks;) {
    const int last = std::min(tasks, first + draw.between((width + 1) / 2, width + width / 2));
    for (int task = first; task < last && first > 0; ++task) link_some(model, before, first - 1, task, draw);
    before = std::exchange(first, last);
  }
}

void fork_join(Model& model, int tasks, Draw& draw) {
  for (int fork = 0; fork + 1 < tasks;) {
    const int join = std::min(tasks - 1, fork + 1 + draw.between(2, typical_width(tasks) + 2));
    if (join == fork + 1) link(model, fork, join);
    for (int task = fork + 1; task < join; ++task) link(model, fork, task);
    for (int task = fork + 1; task < join; ++task) link(model, task, join);
    fork = join;
  }
}

}  // namespace

double six_digits(double value) { return parse_number(fmt::format("{:.5e}", value), Range::any); }

double Draw::from(const Span& span) {
  if (span.least == span.most) return span.least;
  if (span.least == std::floor(span.least) && span.most == std::floor(span.most)) {
    return std::min(span.most, span.least + std::floor(uniform() * (span.most - span.least + 1)));
  }
  return six_digits(span.least + uniform() * (span.most - span.least));
}

void add_edges(Model& model, GraphShape shape, double edge_probability, Draw draw) {
  const auto tasks = static_cast<int>(model.tasks.size());
  if (shape == GraphShape::layered) return layered(model, tasks, draw);
  if (shape == GraphShape::fork_join) return fork_join(model, tasks, draw);
  if (shape == GraphShape::p_method && tasks > 20'000)
    throw InputError(
        "the P-method draws every pair of tasks, so it takes at most 20000; use another --shape");
  for (int task = 1; task < tasks; ++task) {
    if (shape == GraphShape::random && task >= 3)
      link_some(model, std::max(0, task - 20), task - 1, task, draw);
    for (int from = 0; shape == GraphShape::p_method && from < task; ++from) {
      if (draw.uniform() < edge_probability) link(model, from, task);
    }
  }
}

}  // namespace ninefold::generators
