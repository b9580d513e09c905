#pragma once

#include <cstdint>
#include <vector>

namespace ninefold::faults {

/// Spreads the bits of a key, as the finaliser of SplitMix64 does.
inline std::uint64_t scrambled(std::uint64_t key) {
  key = (key ^ key >> 30U) * 0xBF58476D1CE4E5B9U;
  key = (key ^ key >> 27U) * 0x94D049BB133111EBU;
  return key ^ key >> 31U;
}

/// A hash table of positions in a list that its user keeps. A node for each of millions of items, as the
/// standard tables have, would take most of the time and memory.
class IndexTable {
 public:
  static constexpr int absent = -1;

  template <class Matches>
  [[nodiscard]] int find(std::uint64_t hash, const Matches& matches) const {
    const auto low = static_cast<std::uint32_t>(hash);
    for (std::size_t at = low & (slots_.size() - 1);; at = (at + 1) & (slots_.size() - 1)) {
      if (slots_[at].index == absent || (slots_[at].hash == low && matches(slots_[at].index)))
        return slots_[at].index;
    }
  }

  void insert(std::uint64_t hash, int index) {
    if (2 * ++count_ > slots_.size()) {
      std::vector<Slot> old(2 * slots_.size());
      slots_.swap(old);
      for (const Slot& slot : old) {
        if (slot.index != absent) place(slot);
      }
    }
    place({static_cast<std::uint32_t>(hash), index});
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int index = absent;
  };

  void place(const Slot& slot) {
    std::size_t at = slot.hash & (slots_.size() - 1);
    while (slots_[at].index != absent) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(32);
  std::size_t count_ = 0;
};

}  // namespace ninefold::faults
