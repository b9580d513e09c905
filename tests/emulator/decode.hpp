#pragma once

#include <algorithm>

#include "tests/emulator/warp.hpp"

namespace ninefold::emulator {

/// An instruction as it is written.
struct Spelling {
  /// Such as ld, global and u32.
  std::vector<std::string> words;
  int operands = 0;
  /// Whether a predicate follows the first result.
  bool two_results = false;
  /// The operands in braces, and the place of the first.
  int braced = 0;
  int first_braced = 0;

  [[nodiscard]] const std::string& name() const { return words.front(); }
  [[nodiscard]] const std::string& type() const { return words.back(); }
  [[nodiscard]] bool has(const char* word) const {
    return std::find(words.begin() + 1, words.end(), word) != words.end();
  }
};

// Each gives the handler and completes the instruction, or gives null if it does not know it.
Handler decode_arithmetic(const Spelling& spelling, Instruction& instruction);
Handler decode_access(const Spelling& spelling, Instruction& instruction);
Handler decode_exchange(const Spelling& spelling, Instruction& instruction);

// These call `choose` with a value of the C++ type that stands for a PTX type.
template <class Choose>
Handler by_integer(const std::string& type, const Choose& choose) {
  if (type == "s16") return choose(std::int16_t{});
  if (type == "s32") return choose(std::int32_t{});
  if (type == "s64") return choose(std::int64_t{});
  if (type == "u16" || type == "b16") return choose(std::uint16_t{});
  if (type == "u32" || type == "b32" || type == "pred") return choose(std::uint32_t{});
  return type == "u64" || type == "b64" ? choose(std::uint64_t{}) : nullptr;
}

template <class Choose>
Handler by_real(const std::string& type, const Choose& choose) {
  return type == "f64" ? choose(0.0) : type == "f32" ? choose(0.0F) : nullptr;
}

template <class Choose>
Handler by_any_type(const std::string& type, const Choose& choose) {
  if (type == "s8") return choose(std::int8_t{});
  if (type == "u8" || type == "b8") return choose(std::uint8_t{});
  return type[0] == 'f' ? by_real(type, choose) : by_integer(type, choose);
}

}  // namespace ninefold::emulator
