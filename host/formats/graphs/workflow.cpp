#include "host/formats/graphs/workflow.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {

void Workflow::adopt_children(const Source& source) {
  if (std::all_of(jobs.begin(), jobs.end(), [](const Job& job) { return job.children.empty(); })) return;
  std::unordered_map<std::string_view, std::optional<std::size_t>> index;
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    if (!index.emplace(jobs[j].alias, j).second) index[jobs[j].alias].reset();
  }
  for (std::size_t j = 0; j < jobs.size(); ++j) index[jobs[j].id] = j;
  std::set<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t to = 0; to < jobs.size(); ++to) {
    for (const Parent& parent : jobs[to].parents) {
      if (const auto from = index[parent.name]) edges.emplace(*from, to);
    }
  }
  // Deferred, since the index refers to the names of parents.
  std::vector<std::pair<std::size_t, Parent>> added;
  bool warned = false;
  for (std::size_t from = 0; from < jobs.size(); ++from) {
    for (const Parent& child : jobs[from].children) {
      const std::optional<std::size_t> to = index[child.name];
      if (to && *to != from && !edges.contains({*to, from})) {
        if (edges.emplace(from, *to).second) added.push_back({*to, {jobs[from].id, child.line}});
      } else if (!std::exchange(warned, true)) {
        source.warn(child.line,
                    fmt::format("task {} has the child {}, which {}; such children are passed over",
                                quote(jobs[from].id), quote(child.name),
                                to ? "runs against 'parents'" : "names no single task"));
      }
    }
  }
  if (added.empty()) return;
  source.warn(added[0].second.line,
              fmt::format("the edge {} -> {} stands under 'children' but not under 'parents'; it is taken{}",
                          quote(added[0].second.name), quote(jobs[added[0].first].id),
                          added.size() > 1 ? fmt::format(", as are {} more", added.size() - 1) : ""));
  for (const auto& [to, parent] : added) jobs[to].parents.push_back(parent);
}

Model Workflow::model(const Source& source, const Given& given) const {
  Model result{.name = name, .time_unit = given.time_unit.value_or(TimeUnit::s), .source = source.name};
  constexpr std::size_t ambiguous = ~std::size_t{0};
  std::unordered_map<std::string_view, std::size_t> by_alias;
  result.tasks.reserve(jobs.size());
  for (const Job& job : jobs) {
    if (!job.alias.empty() && !by_alias.emplace(job.alias, result.tasks.size()).second)
      by_alias[job.alias] = ambiguous;
    result.tasks.push_back({.name = job.id, .line = job.line});
    if (job.seconds) result.tasks.back().wcet = convert_time(*job.seconds, TimeUnit::s, *result.time_unit);
  }
  const NameIndex ids(result, result.tasks, "task");
  for (std::size_t to = 0; to < jobs.size(); ++to) {
    const std::unordered_set<std::string_view> inputs(jobs[to].inputs.begin(), jobs[to].inputs.end());
    std::unordered_set<std::size_t> seen;
    for (const Parent& parent : jobs[to].parents) {
      const auto here = [&] {
        return place(source.name, parent.line, "a parent of task " + quote(jobs[to].id));
      };
      const auto alias = by_alias.find(parent.name);
      const std::size_t from = ids.find(parent.name) || alias == by_alias.end()
                                   ? in_context(here, [&] { return ids.at(parent.name); })
                                   : alias->second;
      if (from == ambiguous)
        fail(here(),
             "several tasks have the name " + quote(parent.name) + ", so it is unclear which is meant");
      if (!seen.insert(from).second) {
        source.warn(parent.line, "task " + quote(jobs[to].id) + " names its parent " + quote(parent.name) +
                                     " twice; that is one edge");
        continue;
      }
      // Sorted, so that the sum does not depend on the hash; and from the smaller side.
      std::map<std::string_view, double> passed;
      const auto& outputs = jobs[from].outputs;
      if (outputs.size() <= inputs.size()) {
        for (const auto& [file, size] : outputs) passed[file] = inputs.contains(file) ? size : 0;
      } else {
        for (const std::string& file : jobs[to].inputs)
          passed[file] = outputs.contains(file) ? outputs.at(file) : 0;
      }
      result.edges.push_back({.from = from, .to = to, .line = parent.line});
      for (const auto& [file, size] : passed) {
        if (size > 0) result.edges.back().data = result.edges.back().data.value_or(0) + size;
      }
      if (result.edges.size() > limits::edges)
        source.fail(parent.line, limits::exceeded(limits::edges, "edges"));
    }
  }
  return result;
}

}  // namespace ninefold::formats
