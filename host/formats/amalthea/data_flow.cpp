#include "host/formats/amalthea/data_flow.hpp"

#include <algorithm>
#include <utility>

namespace ninefold::formats::amalthea {

void DataFlow::run_eventual_job() {
  for (std::size_t i = 0; i < steps_->size(); ++i) {
    const Step& step = (*steps_)[i];
    if (!eventual_.labels.contains(step.reads)) continue;
    eventual_.steps.insert(i);
    eventual_.labels.insert(step.writes);
  }
}

void DataFlow::doubt_if_contested(std::size_t label) {
  if (contested_.contains(label)) doubted_labels_.emplace(label, label);
}

void DataFlow::run_prompt_job(std::size_t first) {
  std::set<std::size_t>& holding = prompt_.labels;
  for (std::size_t i = first; i < steps_->size(); ++i) {
    const Step& step = (*steps_)[i];
    if (!holding.contains(step.reads)) {
      if (step.replaces && holding.contains(step.writes)) doubted_labels_.emplace(step.writes, step.writes);
      continue;
    }
    prompt_.steps.insert(i);
    const bool fresh = holding.insert(step.writes).second;
    if (const auto doubt = doubted_labels_.find(step.reads); doubt != doubted_labels_.end()) {
      doubted_steps_[i] = doubt->second;
      if (fresh || step.replaces) doubted_labels_[step.writes] = doubt->second;
    } else {
      doubted_labels_.erase(step.writes);
      doubt_if_contested(step.writes);
    }
  }
}

void DataFlow::pass(std::size_t step) {
  const auto doubt = doubted_steps_.find(step);
  if (doubt != doubted_steps_.end() && !overwritten_) overwritten_ = doubt->second;
}

void DataFlow::run_jobs(std::size_t first) {
  doubted_steps_.clear();
  prompt_.steps.clear();
  eventual_.steps.clear();
  run_prompt_job(first);
  for (std::size_t known = SIZE_MAX;
       std::exchange(known, eventual_.labels.size()) != eventual_.labels.size();)
    run_eventual_job();
}

void DataFlow::start_from(std::size_t step) {
  prompt_ = eventual_ = {{(*steps_)[step].writes}};
  doubted_labels_.clear();
  doubt_if_contested((*steps_)[step].writes);
  run_jobs(step + 1);
  prompt_.steps.insert(step);
}

std::size_t DataFlow::first_holder() const { return prompt_.steps.empty() ? 0 : *prompt_.steps.begin(); }

std::set<std::size_t> DataFlow::writes_from(std::size_t first) const {
  std::set<std::size_t> labels;
  for (std::size_t i = first; steps_ != nullptr && i < steps_->size(); ++i)
    labels.insert((*steps_)[i].writes);
  return labels;
}

bool DataFlow::enter(const std::vector<Step>& steps) {
  const std::set<std::size_t> after_reading = writes_from(first_holder());
  const std::set<std::size_t> all = writes_from(0);
  // A label from an earlier task would take the data past the last one.
  for (Spread* spread : {&prompt_, &eventual_})
    std::erase_if(spread->labels, [&](std::size_t label) { return !all.contains(label); });
  const bool followed = !prompt_.steps.empty();
  steps_ = &steps;
  run_jobs(0);
  if (eventual_.steps.empty()) {
    has_gap_ = has_gap_ || followed;
    prompt_ = {after_reading};
    eventual_ = {all};
    doubted_labels_.clear();
    run_jobs(0);
  }
  if (!prompt_.steps.empty() && doubted_steps_.size() == prompt_.steps.size()) pass(first_holder());
  return prompt_.steps.empty() == eventual_.steps.empty();
}

bool DataFlow::Point::is_in(const Step& step) const {
  return (!runnable || std::ranges::count(step.runnables, *runnable) > 0) &&
         (!label || (read && step.reads == label) || (write && step.writes == label));
}

bool DataFlow::reach(const Point& point) {
  const auto calls = [&](std::size_t step) { return point.is_in((*steps_)[step]); };
  if (std::ranges::none_of(*steps_, [&](const Step& step) { return point.is_in(step); })) return true;
  if (point.label && eventual_.labels.contains(*point.label) && !prompt_.labels.contains(*point.label))
    return false;
  if (const auto first = std::ranges::find_if(prompt_.steps, calls); first != prompt_.steps.end()) {
    pass(*first);
    start_from(*first);
    return true;
  }
  if (std::ranges::any_of(eventual_.steps, calls)) return false;
  for (std::size_t step = first_holder(); step < steps_->size(); ++step) {
    // A timed read of a nested call comes first, and is not where the runnable starts.
    if (!calls(step) || !(point.label || (*steps_)[step].starts_call)) continue;
    // From the start of a runnable, no label is needed to come to one of its own accesses.
    const Step& holder = (*steps_)[first_holder()];
    const bool own_access = holder.starts_call && holder.runnables == (*steps_)[step].runnables;
    has_gap_ = has_gap_ || (!prompt_.steps.empty() && !own_access);
    start_from(step);
    return true;
  }
  return false;
}

}  // namespace ninefold::formats::amalthea
