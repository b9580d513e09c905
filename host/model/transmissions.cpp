#include "host/model/transmissions.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <numeric>
#include <tuple>

#include "host/core/limits.hpp"

namespace ninefold {
namespace {

struct SentHop {
  /// Edge, source, link and sender.
  std::array<std::size_t, 4> key;
  const Hop* hop;
  std::size_t place;
};

bool coincide(const SentHop& a, const SentHop& b) {
  const auto same = [](Time x, Time y) { return !earlier(x, y) && !earlier(y, x); };
  return a.key == b.key && same(a.hop->start, b.hop->start) && same(a.hop->end, b.hop->end);
}

}  // namespace

std::optional<std::size_t> sender_of(const Model& model, const Transfer& transfer, std::size_t hop) {
  if (hop == 0) return transfer.source;
  if (transfer.hops[hop].via) return transfer.hops[hop].via;
  std::bitset<limits::processors> before;
  for (const std::size_t p : model.links.at(transfer.hops[hop - 1].link).connects) before[p] = true;
  std::optional<std::size_t> first;
  for (const std::size_t p : model.links.at(transfer.hops[hop].link).connects) {
    if (before[p]) first = std::min(first.value_or(p), p);
  }
  return first;
}

Transmissions::Transmissions(const Model& model, const Schedule& schedule, const WorkMeter& meter)
    : transfers_(schedule.transfers.data()) {
  std::vector<SentHop> direct;
  std::size_t hops = 0;
  begin_.reserve(schedule.transfers.size());
  for (const Transfer& transfer : schedule.transfers) {
    meter.add(2 + 8 * transfer.hops.size());
    begin_.push_back(hops);
    for (std::size_t i = 0; i < transfer.hops.size() && transfer.leg == Leg::direct; ++i) {
      const std::size_t sender = sender_of(model, transfer, i).value_or(0);
      direct.push_back(
          {{transfer.edge, transfer.source, transfer.hops[i].link, sender}, &transfer.hops[i], hops + i});
    }
    hops += transfer.hops.size();
  }
  std::sort(direct.begin(), direct.end(), meter.counting([](const SentHop& a, const SentHop& b) {
    return std::tie(a.key, a.hop->start, a.place) < std::tie(b.key, b.hop->start, b.place);
  }));
  // Each hop first points at the earliest of its transmission.
  numbers_.resize(hops);
  std::iota(numbers_.begin(), numbers_.end(), 0);
  for (auto first = direct.begin(); first != direct.end();) {
    const auto last =
        std::find_if(first + 1, direct.end(), [&](const SentHop& one) { return !coincide(*first, one); });
    const std::size_t earliest = std::min_element(first, last, [](const SentHop& a, const SentHop& b) {
                                   return a.place < b.place;
                                 })->place;
    for (; first != last; ++first) numbers_[first->place] = earliest;
  }
  repeats_.resize(hops);
  for (std::size_t i = 0; i < hops; ++i) {
    repeats_[i] = numbers_[i] != i;
    numbers_[i] = repeats_[i] ? numbers_[numbers_[i]] : count_++;
  }
}

}  // namespace ninefold
