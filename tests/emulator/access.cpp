#include "tests/emulator/decode.hpp"

namespace ninefold::emulator {
namespace {

std::byte* bytes_at(Warp& warp, Space space, std::uint64_t address, std::uint64_t count, unsigned lane,
                    bool writes) {
  if (address % count != 0) throw Fault("a misaligned access");
  if (space == Space::generic && is_device_address(address) && address < address_of(Space::global)) {
    space = static_cast<Space>(region_of(address));
    address &= offset_mask;
  }
  if (space == Space::generic || space == Space::global) return global_bytes(address, count, warp.gpu);
  if (space == Space::param && writes) throw Fault("a write to a kernel's parameter");
  if (space == Space::shared) address = static_cast<std::uint32_t>(address);
  const std::span<std::byte> all = space == Space::local    ? warp.local(lane)
                                   : space == Space::shared ? warp.shared
                                                            : warp.parameters;
  if (address >= all.size() || address + count > all.size())
    throw Fault("an access out of bounds in local, shared or parameter memory");
  return &all[address];
}

/// Calls `work(lane, bytes)`, and counts the sectors of global memory.
template <class Work>
void for_addresses(Warp& warp, const Instruction& instruction, LaneMask lanes, Operand base,
                   std::uint64_t count, bool writes, const Work& work) {
  std::array<std::uint64_t, warp_size> seen;
  auto* last = seen.data();
  for_lanes(lanes, [&](unsigned lane) {
    const std::uint64_t address = warp.get<std::uint64_t>(base, lane) + instruction.offset;
    work(lane, bytes_at(warp, instruction.space, address, count, lane, writes));
    if (is_device_address(address) && address >= address_of(Space::global) &&
        (last == seen.data() || last[-1] != address))
      *last++ = address;
  });
  if (!std::is_sorted(seen.data(), last)) {
    std::sort(seen.data(), last);
    last = std::unique(seen.data(), last);
  }
  for (const std::uint64_t* address = seen.data(); address != last; ++address) {
    warp.counts->sectors += address == seen.data() || address[-1] / 32 != *address / 32 ? 1 : 0;
    warp.counts->bytes_used += count;
  }
}

template <class T, bool Writes>
void transfer(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  const int width = instruction.width;
  for_addresses(warp, instruction, lanes, instruction.operands[width], sizeof(T) * width, Writes,
                [&](unsigned lane, std::byte* bytes) {
                  auto* values = reinterpret_cast<T*>(bytes);
                  for (int i = 0; i < width; ++i) {
                    if constexpr (Writes) {
                      values[i] = warp.get<T>(instruction.operands[i], lane);
                    } else {
                      warp.put(instruction.operands[i], lane, values[i]);
                    }
                  }
                });
}

constexpr std::array atomic_names{"add", "and", "or", "xor", "min", "max", "exch", "cas"};

/// Blocks run one after the other, so nothing comes between the read and the write.
template <class T>
void atomic(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  for_addresses(warp, instruction, lanes, instruction.operands[1], sizeof(T), true,
                [&](unsigned lane, std::byte* bytes) {
                  T& cell = *reinterpret_cast<T*>(bytes);
                  const T old = cell;
                  const T given = warp.get<T>(instruction.operands[2], lane);
                  const std::array<T, atomic_names.size()> results{
                      T(old + given),
                      T(old & given),
                      T(old | given),
                      T(old ^ given),
                      std::min(old, given),
                      std::max(old, given),
                      given,
                      old == given ? warp.get<T>(instruction.operands[3], lane) : old};
                  cell = results[instruction.mode];
                  warp.put(instruction.operands[0], lane, old);
                });
}

}  // namespace

Handler decode_access(const Spelling& s, Instruction& instruction) {
  instruction.width = s.has("v2") ? 2 : s.has("v4") ? 4 : 1;
  if (s.name() == "ld")
    return by_any_type(s.type(), []<class T>(T) -> Handler { return transfer<T, false>; });
  if (s.name() == "st") {
    auto& operands = instruction.operands;
    std::rotate(operands.begin(), operands.begin() + 1, operands.begin() + s.operands);
    return by_any_type(s.type(), []<class T>(T) -> Handler { return transfer<T, true>; });
  }
  const auto* kind =
      std::find_if(atomic_names.begin(), atomic_names.end(), [&](const char* name) { return s.has(name); });
  if (s.name() != "atom" || kind == atomic_names.end()) return nullptr;
  instruction.mode = static_cast<int>(kind - atomic_names.begin());
  return by_integer(s.type(), []<class T>(T) -> Handler { return atomic<T>; });
}

}  // namespace ninefold::emulator
