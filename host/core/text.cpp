#include "host/core/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "ninefold/error.hpp"

namespace ninefold {
namespace {

constexpr std::string_view white_space = " \t\r\n\f\v";

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Its code point and its bytes. A byte that starts no UTF-8 character counts as the control 0x80.
std::pair<unsigned, std::size_t> first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = std::countl_one(lead);
  if (length < 2 || length > std::min<std::size_t>(text.size(), 4)) return {0x80, 1};
  unsigned code = lead & (0xFFU >> length);
  for (const char c : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80U) return {0x80, 1};
    code = code << 6U | (static_cast<unsigned char>(c) & 0x3FU);
  }
  return {code, length};
}

/// The controls of ASCII and Latin-1; line separators and the marks that reorder text; and what XML forbids.
bool is_control(unsigned code) {
  const auto within = [&](unsigned least, unsigned most) { return code >= least && code <= most; };
  return code < 0x20 || within(0x7F, 0x9F) || code == 0x61C || within(0x200E, 0x200F) ||
         within(0x2028, 0x202E) || within(0x2066, 0x2069) || within(0xD800, 0xDFFF) || within(0xFFFE, 0xFFFF);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replace = diagonal + (lower_letter(letter) == lower_letter(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replace, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break = "\xC2\xA0";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(white_space), text.size()));
    text.remove_suffix(text.size() - (text.find_last_not_of(white_space) + 1));
    if (text.starts_with(no_break)) text.remove_prefix(no_break.size());
    if (text.ends_with(no_break)) text.remove_suffix(no_break.size());
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower_letter);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower_letter(x) == lower_letter(y); });
}

bool same_word(std::string_view a, std::string_view b) {
  if (a == b) return true;
  a = trim(a);
  b = trim(b);
  for (;; a.remove_prefix(1), b.remove_prefix(1)) {
    for (std::string_view* text : {&a, &b})
      text->remove_prefix(std::min(text->find_first_not_of(" -_"), text->size()));
    if (a.empty() || b.empty()) return a.empty() && b.empty();
    if (lower_letter(a[0]) != lower_letter(b[0])) return false;
  }
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> result;
  for (std::size_t begin = text.find_first_not_of(white_space); begin != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(white_space, begin);
    result.push_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(white_space, end);
  }
  return result;
}

std::string printable(std::string_view text, std::string_view kept) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    if (!is_control(code) || (length == 1 && kept.find(text[0]) != std::string_view::npos)) {
      result += text.substr(0, length);
    } else {
      result += length == 1 ? fmt::format("\\x{:02X}", code) : fmt::format("\\u{:04X}", code);
    }
    text.remove_prefix(length);
  }
  return result;
}

bool among(std::string_view word, std::string_view list) {
  for (std::size_t at = word.empty() ? std::string_view::npos : list.find(word); at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool starts_like_number(std::string_view text) { return text.find_first_of("0123456789+-.") == 0; }

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string quote(std::string_view text) {
  std::size_t keep = std::min<std::size_t>(text.size(), 80);
  while (keep > 0 && keep < text.size() && (static_cast<unsigned char>(text[keep]) & 0xC0U) == 0x80U) --keep;
  return fmt::format("'{}{}'", printable(text.substr(0, keep)), keep < text.size() ? "..." : "");
}

std::string list_of(std::span<const std::string_view> items, std::string_view last_joint) {
  std::string result;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) result += i + 1 == items.size() ? last_joint : ", ";
    result += printable(items[i]);
  }
  return result;
}

std::string some_of(std::vector<std::string> items, std::size_t most, std::string_view last_joint) {
  if (items.size() > most) {
    items[most - 1] = fmt::format("{} more", items.size() - most + 1);
    items.resize(most);
  }
  return list_of(std::vector<std::string_view>(items.begin(), items.end()), last_joint);
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  constexpr std::size_t longest_compared = 64;
  std::string_view nearest;
  std::size_t least = std::max<std::size_t>(3, word.size() / 2 + 1);
  for (const std::string_view candidate : known.first(std::min<std::size_t>(known.size(), 100'000))) {
    const std::size_t distance =
        edit_distance(word.substr(0, longest_compared), candidate.substr(0, longest_compared));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  if (!nearest.empty()) return "; did you mean " + quote(nearest) + "?";
  return known.empty() || known.size() > 24 ? "" : "; expected " + list_of(known);
}

std::int64_t parse_choice(std::string_view text, std::span<const std::string_view> choices) {
  const auto found = std::find_if(choices.begin(), choices.end(),
                                  [&](std::string_view one) { return same_word(text, one); });
  if (found == choices.end()) throw InputError(quote(text) + " is not known; expected " + list_of(choices));
  return found - choices.begin();
}

bool parse_flag(std::string_view text) {
  const std::string word = lower(trim(text));
  if (word == "true" || word == "yes" || word == "1") return true;
  if (word != "false" && word != "no" && word != "0")
    throw InputError(quote(text) + " is neither true nor false");
  return false;
}

}  // namespace ninefold
