#include "host/formats/amalthea/data_flow.hpp"

#include <algorithm>
#include <utility>

namespace ninefold::formats::amalthea {

void DataFlow::run_job(Spread& spread, std::size_t first) const {
  for (std::size_t i = first; i < pieces_->size(); ++i) {
    const Work& work = (*pieces_)[i].work;
    if (std::ranges::none_of(work.reads, [&](std::size_t label) { return spread.labels.contains(label); }))
      continue;
    spread.pieces.insert(i);
    spread.labels.insert(work.writes.begin(), work.writes.end());
  }
}

void DataFlow::run_jobs(std::size_t first) {
  prompt_.pieces.clear();
  eventual_.pieces.clear();
  run_job(prompt_, first);
  for (std::size_t known = SIZE_MAX;
       std::exchange(known, eventual_.labels.size()) != eventual_.labels.size();)
    run_job(eventual_, 0);
}

void DataFlow::start_from(std::size_t piece) {
  prompt_ = eventual_ = {(*pieces_)[piece].work.writes};
  run_jobs(piece + 1);
  prompt_.pieces.insert(piece);
}

std::size_t DataFlow::first_holder() const { return prompt_.pieces.empty() ? 0 : *prompt_.pieces.begin(); }

std::set<std::size_t> DataFlow::writes_from(std::size_t first) const {
  std::set<std::size_t> labels;
  for (std::size_t i = first; pieces_ != nullptr && i < pieces_->size(); ++i)
    labels.insert((*pieces_)[i].work.writes.begin(), (*pieces_)[i].work.writes.end());
  return labels;
}

bool DataFlow::enter(const std::vector<Piece>& pieces) {
  const std::set<std::size_t> after_reading = writes_from(first_holder());
  const std::set<std::size_t> all = writes_from(0);
  pieces_ = &pieces;
  run_jobs(0);
  if (eventual_.pieces.empty()) {
    prompt_ = {after_reading};
    eventual_ = {all};
    run_jobs(0);
  }
  return prompt_.pieces.empty() == eventual_.pieces.empty();
}

bool DataFlow::Point::is_in(const Work& work) const {
  return (!runnable || work.runnables.contains(*runnable)) &&
         (!label || (read && work.reads.contains(*label)) || (write && work.writes.contains(*label)));
}

bool DataFlow::reach(const Point& point) {
  const auto calls = [&](std::size_t piece) { return point.is_in((*pieces_)[piece].work); };
  if (std::ranges::none_of(*pieces_, [&](const Piece& piece) { return point.is_in(piece.work); }))
    return true;
  if (point.label && eventual_.labels.contains(*point.label) && !prompt_.labels.contains(*point.label))
    return false;
  if (const auto first = std::ranges::find_if(prompt_.pieces, calls); first != prompt_.pieces.end()) {
    start_from(*first);
    return true;
  }
  if (std::ranges::any_of(eventual_.pieces, calls)) return false;
  for (std::size_t piece = first_holder(); piece < pieces_->size(); ++piece) {
    if (!calls(piece)) continue;
    has_gap_ = has_gap_ || (point.runnable && !prompt_.pieces.empty());
    start_from(piece);
    return true;
  }
  return false;
}

}  // namespace ninefold::formats::amalthea
