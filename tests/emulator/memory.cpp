#include "tests/emulator/memory.hpp"

#include <array>
#include <atomic>
#include <utility>

namespace ninefold::emulator {
namespace {

/// All zero, so that the pages of unused ones cost nothing.
std::array<std::array<std::uint64_t, 3>, 1U << 20U> region_words;
std::atomic<std::uint64_t> next_region = static_cast<std::uint64_t>(Space::global);

Region& region_at(std::uint64_t address) {
  return reinterpret_cast<Region&>(region_words[region_of(address)]);
}

}  // namespace

std::uint64_t add_region(const Region& region) {
  const std::uint64_t number = next_region++;
  if (number >= region_words.size()) throw Fault("more allocations than the emulator can number");
  region_at(address_of(number)) = region;
  return address_of(number);
}

Region remove_region(std::uint64_t address) {
  return is_device_address(address) && (address & offset_mask) == 0 ? std::exchange(region_at(address), {})
                                                                    : Region{};
}

std::byte* global_bytes(std::uint64_t address, std::uint64_t count, int gpu) {
  if (!is_device_address(address)) throw Fault("a host or null pointer in device code");
  const Region& region = region_at(address);
  if ((address & offset_mask) + count > region.size)
    throw Fault("an access out of bounds, or to freed memory");
  if (region.gpu != any_gpu && region.gpu != gpu) throw Fault("an access to the memory of another GPU");
  return region.data + (address & offset_mask);
}

}  // namespace ninefold::emulator
