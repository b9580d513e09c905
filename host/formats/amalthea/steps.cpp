#include "host/formats/amalthea/steps.hpp"

#include <algorithm>
#include <utility>

namespace ninefold::formats::amalthea {

bool Unfolder::unfold(const std::vector<Piece>& pieces) {
  // A short file can call a runnable billions of times.
  constexpr std::size_t most_steps = 100'000;
  constexpr std::size_t most_nested = 32;
  if (calls_.size() > most_nested) return false;
  const std::size_t held = last_label_--;
  if (!calls_.empty()) steps_.push_back({held, held, calls_, true});
  const auto add = [&](const Piece& piece, bool reads, bool writes) {
    if (piece.runnable) return;
    const bool timed = piece.implementation == Implementation::timed;
    for (const std::size_t label : piece.work.reads) {
      if (reads) (timed ? timed_reads_ : steps_).push_back({label, held, calls_});
    }
    for (const std::size_t label : piece.work.writes) {
      if (writes) (timed ? timed_writes_ : steps_).push_back({held, label, calls_, false, true});
    }
  };
  for (const Piece& piece : pieces) add(piece, piece.implementation == Implementation::implicit, false);
  for (const Piece& piece : pieces) {
    const bool in_place = piece.implementation != Implementation::implicit;
    add(piece, in_place, in_place);
    if (!piece.runnable) continue;
    calls_.push_back(activities_.number(piece.runnable));
    const bool whole = unfold(activities_.pieces_of(piece.runnable));
    calls_.pop_back();
    if (!whole) return false;
  }
  for (const Piece& piece : pieces) add(piece, false, piece.implementation == Implementation::implicit);
  return timed_reads_.size() + steps_.size() + timed_writes_.size() <= most_steps;
}

std::optional<std::vector<Step>> Unfolder::steps_of(const std::vector<Piece>& pieces) {
  const bool whole = unfold(pieces);
  std::vector<Step> all;
  for (std::vector<Step>* some : {&timed_reads_, &steps_, &timed_writes_})
    std::ranges::move(std::exchange(*some, {}), std::back_inserter(all));
  return whole ? std::optional(std::move(all)) : std::nullopt;
}

}  // namespace ninefold::formats::amalthea
