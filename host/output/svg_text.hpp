#pragma once

#include <fmt/format.h>

#include "host/output/page.hpp"

namespace ninefold::output {

/// Cut to about `length` bytes, at the start of a character.
inline std::string shortened(std::string text, std::size_t length) {
  if (text.size() <= length) return text;
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return text.substr(0, length) + "…";
}

inline std::string text_at(double x, double y, std::string_view kind, std::string_view text) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" class=\"{}\">{}</text>", x, y, kind, escaped(text));
}

}  // namespace ninefold::output
