#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace ninefold::emulator {

/// What device code did wrong.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A device address has a tag, the number of a region, and an offset. The first regions stand for these
/// spaces; from `global` on, each is an allocation. The tag makes host code crash that follows such an
/// address.
enum class Space : std::uint8_t { generic, shared, local, param, global };

inline constexpr std::uint64_t offset_mask = (std::uint64_t{1} << 36U) - 1;
inline constexpr int any_gpu = -1;

constexpr std::uint64_t address_of(std::uint64_t region) { return std::uint64_t{1} << 62U | region << 36U; }
constexpr std::uint64_t address_of(Space space) { return address_of(static_cast<std::uint64_t>(space)); }
constexpr bool is_device_address(std::uint64_t address) { return address >> 56U == address_of(0) >> 56U; }
constexpr std::uint64_t region_of(std::uint64_t address) { return address >> 36U & 0xFFFFFU; }

struct Region {
  std::byte* data = nullptr;
  std::uint64_t size = 0;
  int gpu = any_gpu;
};

/// Gives its address. No number is used twice, so that a use after freeing shows.
std::uint64_t add_region(const Region& region);
/// Gives what it was, which is empty if `address` is not the start of one.
Region remove_region(std::uint64_t address);
/// Throws a Fault unless all the bytes lie in one allocation that the GPU can reach.
std::byte* global_bytes(std::uint64_t address, std::uint64_t count, int gpu);

}  // namespace ninefold::emulator
