#include "host/output/wrap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "host/core/text.hpp"

namespace ninefold::output {
namespace {

/// The bytes of the characters at the start of `word` that fit, and at least of one.
std::size_t fitting_bytes(std::string_view word, std::size_t width) {
  std::size_t fits = 0;
  for (std::size_t end = 1; end <= word.size(); ++end) {
    if (end < word.size() && (static_cast<unsigned char>(word[end]) & 0xC0U) == 0x80U) continue;
    if (fits > 0 && display_width(word.substr(0, end)) > width) break;
    fits = end;
  }
  return fits;
}

}  // namespace

std::vector<std::string> phrases_of(std::string_view text, std::size_t width) {
  constexpr auto units = std::to_array<std::string_view>({"FIT", "ns", "us", "ms", "s", "min", "h"});
  std::vector<std::string> phrases;
  for (const std::string_view word : words(text)) {
    const std::string_view last = phrases.empty() ? std::string_view() : phrases.back();
    const bool unit = !last.empty() && last.back() >= '0' && last.back() <= '9' &&
                      std::ranges::count(units, word.substr(0, word.find_first_of(").,;:"))) > 0;
    if ((unit || last == "-o" || std::ranges::count(last, '`') % 2 == 1) &&
        last.size() + word.size() < width) {
      phrases.back().append(" ").append(word);
    } else {
      phrases.emplace_back(word);
    }
  }
  return phrases;
}

std::size_t display_width(std::string_view text) {
  const std::size_t bytes = text.size();
  if (std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80U; })) return bytes;
  // As fmt measures it when it pads.
  return 2 * bytes - (fmt::formatted_size("{:<{}}", text, 2 * bytes) - bytes);
}

std::vector<std::string> lines_of(std::string_view text, std::size_t width) {
  if (display_width(text) <= width) return {std::string(text)};
  std::vector<std::string> lines(1);
  for (std::string_view word : phrases_of(text, width)) {
    if (!lines.back().empty()) {
      if (display_width(lines.back()) + 1 + display_width(word) <= width) {
        lines.back() += ' ';
      } else {
        lines.emplace_back();
      }
    }
    for (std::size_t fits = 0; (fits = fitting_bytes(word, width)) < word.size(); word.remove_prefix(fits)) {
      lines.back() = word.substr(0, fits);
      lines.emplace_back();
    }
    lines.back() += word;
  }
  return lines;
}

std::string wrapped(std::string_view text, std::string_view head, std::size_t indent) {
  std::string all(head);
  std::size_t column = display_width(head);
  if (column > indent) {
    all.erase(all.find_last_not_of(' ') + 1).append("\n");
    column = 0;
  }
  for (const std::string& line : lines_of(text, line_width - indent))
    all.append(indent - std::exchange(column, 0), ' ').append(line).append("\n");
  return all;
}

}  // namespace ninefold::output
