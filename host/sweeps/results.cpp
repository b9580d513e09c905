#include "host/sweeps/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/analyses/result_text.hpp"
#include "host/core/text.hpp"
#include "ninefold/devices.hpp"

namespace ninefold::sweeps {

void add_keys(std::vector<std::string>& keys, const std::vector<std::string>& more) {
  for (const std::string& key : more) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) keys.push_back(key);
  }
}

std::vector<std::string> label_names(const Plan& plan) {
  std::vector<std::string> names{"model"};
  names.insert(names.end(), plan.model_labels().begin(), plan.model_labels().end());
  for (const Axis& axis : plan.grid().axes()) names.push_back(axis.name);
  for (std::string& name : names) std::replace(name.begin(), name.end(), '-', '_');
  return names;
}

std::vector<std::string> version_notes(Store& store) {
  std::vector<std::string> notes;
  for (const std::string& other : store.versions()) {
    if (other == version()) continue;
    notes.push_back(
        "the store holds results of another version, ninefold " + other +
        ", which are kept although this one may have corrected them; use a new store to compute them again");
  }
  return notes;
}

Gaps for_each_job(const Plan& plan, Store& store, const SweepExport& options,
                  const std::function<void(const StoredJob&)>& visit) {
  const Shard& shard = options.shard;
  std::int64_t left = options.first_jobs.value_or(INT64_MAX);
  std::int64_t pending = plan.job_count(shard);
  const std::int64_t jobs = pending;
  const auto conflicts = store.conflicts();
  std::int64_t in_conflict = 0;
  std::int64_t feasible = 0;
  std::int64_t failed = 0;
  // Each look for one of these reads the whole store.
  constexpr std::size_t most_changed = 5;
  std::map<std::string, bool> changed;
  Instance instance;
  std::int64_t loaded = -1;
  for (std::int64_t index = 0; index < plan.batch_count(shard) && left > 0; ++index) {
    const Batch batch = plan.batch(shard, index);
    if (batch.model != loaded) instance = plan.instance(loaded = batch.model);
    const std::vector<std::string> ignored = analyses::keys_of(plan.ignored(instance, batch));
    for (std::int64_t point = batch.first; point < batch.last; ++point) {
      const Record record =
          store.find(instance.hash, plan.settings_key(point)).value_or(Record{"", "", "", "pending"});
      StoredJob job{
          batch.model, {instance.name}, record.status, stored_outcome(plan.analysis(), record), ignored};
      if (!ignored.empty() && plan.analysis().qualify != nullptr) plan.analysis().qualify(job.outcome);
      job.labels.insert(job.labels.end(), instance.labels.begin(), instance.labels.end());
      for (std::string& value : plan.grid().values(point)) job.labels.push_back(std::move(value));
      if (!conflicts.empty() && conflicts.contains({record.model_hash, record.settings})) {
        job.outcome.reason.append(job.outcome.reason.empty() ? "" : "; ")
            .append("conflict: a merged store had a different result");
        ++in_conflict;
      }
      if (job.status == "pending" && instance.from_file && changed.size() < most_changed &&
          !changed.contains(instance.name))
        changed[instance.name] = store.has_other_model(instance.name, instance.hash);
      visit(job);
      --left;
      feasible += job.outcome.feasible ? 1 : 0;
      failed += job.status == "failed" ? 1 : 0;
      pending -= job.status == "pending" ? 0 : 1;
    }
  }
  std::vector<std::string> notes = version_notes(store);
  if (pending > 0) {
    notes.push_back(
        fmt::format("the results are not complete: {} of {} jobs are pending, since a shard is missing, a "
                    "run was cut short or a model has changed",
                    pending, jobs));
  }
  for (const auto& [name, has_other] : changed) {
    if (has_other)
      notes.push_back(fmt::format(
          "the store has results for another content of {}; if it has changed, they no longer count",
          quote(name)));
  }
  if (in_conflict > 0) {
    notes.push_back(
        fmt::format("merged stores conflict: they have different results for {} of the jobs; the first is "
                    "shown, and `--show runs` marks them",
                    in_conflict));
  }
  for (const std::string& note : notes) {
    if (options.on_warning) options.on_warning(note);
  }
  return {pending, std::move(notes), jobs - pending, feasible, failed};
}

void Moments::add(double value) {
  const double offset = value - mean;
  mean += offset / ++count;
  squares += offset * (value - mean);
}

std::optional<double> Moments::spread() const {
  return count > 1 ? std::optional(std::sqrt(squares / (count - 1))) : std::nullopt;
}

std::vector<std::size_t> grouping(const Plan& plan, const std::vector<std::string>& asked) {
  const std::vector<std::string> names = label_names(plan);
  std::vector<std::size_t> positions;
  if (asked.empty() && !plan.group_by()) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!names[i].ends_with("seed")) positions.push_back(i);
    }
    return positions;
  }
  for (const std::string& name : asked.empty() ? *plan.group_by() : asked) {
    const auto found = std::find_if(names.begin(), names.end(),
                                    [&](const std::string& one) { return same_word(one, name); });
    if (found == names.end()) {
      throw InputError("group_by: the plan has no setting " + quote(name) +
                       suggestion(name, std::vector<std::string_view>(names.begin(), names.end())));
    }
    positions.push_back(found - names.begin());
  }
  return positions;
}

Summary summarise(const Plan& plan, Store& store, const SweepExport& options) {
  const std::vector<std::size_t> positions = grouping(plan, options.group_by);
  const auto picked = [&](const std::vector<std::string>& all) {
    std::vector<std::string> some;
    some.reserve(positions.size());
    for (const std::size_t position : positions) some.push_back(all[position]);
    return some;
  };
  Summary summary{picked(label_names(plan)), {}, {}};
  for (const std::size_t figure : plan.figures()) summary.figures.push_back(plan.analysis().figures[figure]);
  std::map<std::vector<std::string>, std::size_t> places;
  summary.gaps = for_each_job(plan, store, options, [&](const StoredJob& job) {
    const auto [place, added] = places.try_emplace(picked(job.labels), places.size());
    if (added)
      summary.groups.push_back(
          {.labels = place->first, .figures = std::vector<Moments>(summary.figures.size())});
    Group& group = summary.groups[place->second];
    ++(job.status == "pending" ? group.pending : group.jobs);
    add_keys(group.ignored, job.ignored);
    group.failed += job.status == "failed" ? 1 : 0;
    group.feasible += job.outcome.feasible ? 1 : 0;
    for (std::size_t i = 0; i < group.figures.size(); ++i) {
      if (const double value = job.outcome.figures[plan.figures()[i]]; !std::isnan(value))
        group.figures[i].add(value);
    }
  });
  return summary;
}

std::vector<double> hypervolumes(const std::vector<std::vector<CostAndRisk>>& fronts) {
  const auto level = [](const CostAndRisk& point) { return std::log10(std::max(point.risk, 1e-300)); };
  CostAndRisk least{INFINITY, INFINITY};
  CostAndRisk most{-INFINITY, -INFINITY};
  for (const auto& front : fronts) {
    for (const CostAndRisk& point : front) {
      least = {std::min(least.cost, point.cost), std::min(least.risk, level(point))};
      most = {std::max(most.cost, point.cost), std::max(most.risk, level(point))};
    }
  }
  const auto room = [](double value, double low, double high) {
    return high > low ? 1 - (value - low) / (1.1 * (high - low)) : 1;
  };
  std::vector<double> volumes;
  for (std::vector<CostAndRisk> front : fronts) {
    std::sort(front.begin(), front.end(),
              [](const CostAndRisk& a, const CostAndRisk& b) { return a.cost < b.cost; });
    double volume = 0;
    double covered = 0;
    for (const CostAndRisk& point : front) {
      const double height = std::max(covered, room(level(point), least.risk, most.risk));
      volume += room(point.cost, least.cost, most.cost) * (height - covered);
      covered = height;
    }
    volumes.push_back(volume);
  }
  return volumes;
}

}  // namespace ninefold::sweeps
