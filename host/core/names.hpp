#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "host/core/text.hpp"
#include "ninefold/error.hpp"

namespace ninefold {

/// The spellings of an enumeration whose values count up from 0.
template <class Enum, std::size_t N>
struct Names {
  std::array<std::string_view, N> spellings;

  [[nodiscard]] std::string_view operator[](Enum value) const {
    return spellings.at(static_cast<std::size_t>(value));
  }

  /// Compares as `same_word` does. Throws InputError.
  [[nodiscard]] Enum parse(std::string_view text) const {
    return static_cast<Enum>(parse_choice(text, spellings));
  }
};

template <class Enum, class... Spellings>
constexpr Names<Enum, sizeof...(Spellings)> names_of(Spellings... spellings) {
  return {{spellings...}};
}

}  // namespace ninefold
