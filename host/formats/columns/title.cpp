#include "host/formats/columns/title.hpp"

#include <algorithm>
#include <charconv>

#include "host/core/text.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

bool in_title_word(char c) {
  return is_small_letter(c) || is_capital(c) || (c >= '0' && c <= '9') ||
         static_cast<unsigned char>(c) >= 0x80;
}

bool starts_word(std::string_view text, std::size_t at) {
  return in_title_word(text[at]) &&
         (at == 0 || !in_title_word(text[at - 1]) || (is_small_letter(text[at - 1]) && is_capital(text[at])));
}

/// "in ms" is "ms", and "1/h" and "per_hour" are "/h" and "/hour".
std::string plain_unit(std::string_view text) {
  const std::string small = lower(text);
  const auto after = [&](std::string_view word) {
    const bool parted = small.starts_with(word) && text.size() > word.size() &&
                        (!in_title_word(text[word.size()]) || starts_word(text, word.size()));
    return parted ? text.substr(word.size() + (in_title_word(text[word.size()]) ? 0 : 1)) : "";
  };
  if (!after("in").empty()) return plain_unit(after("in"));
  if (!after("per").empty()) return "/" + std::string(after("per"));
  if (small == "pct" || small == "percent") return "%";
  return std::string(small.starts_with("1/") ? text.substr(1) : text);
}

/// As "1/s" and "per second" are. A slash alone need not be, as in "WCET/ms".
bool is_reciprocal(std::string_view text) {
  return !text.starts_with('/') && plain_unit(text).starts_with('/') && is_unit(text);
}

void take_bracket(std::string_view text, bool has_maximum, Title& title) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(",;"), text.size());
    const std::string_view written = trim(text.substr(0, end));
    const std::string part = plain_unit(written);
    title.reciprocal = title.reciprocal || is_reciprocal(written);
    text.remove_prefix(std::min(end + 1, text.size()));
    // D is the deadline's symbol, and H stands for HI.
    const bool symbol = part == "D" || part == "H" || (has_maximum && equal_ignoring_case(part, "min")) ||
                        (part == "d" && lower(title.stem).find("deadline") != std::string::npos);
    if (!symbol && title.unit.empty() && (time_unit_named(part) || is_abstract_unit(part))) {
      title.unit = part;
    } else {
      title.aside += (title.aside.empty() ? "" : " ") + part;
    }
  }
}

void take_suffix(Title& title) {
  const std::string stem = title.stem;
  for (std::size_t at = 1; at < stem.size(); ++at) {
    if (!starts_word(stem, at) && stem[at] != '/' && stem[at] != '%') continue;
    const std::string_view suffix = std::string_view(stem).substr(at);
    // On their own these are more often a minimum, a level or a symbol.
    if (among(lower(suffix), "min h d day days b") || !is_unit(suffix)) continue;
    title.unit = plain_unit(suffix);
    title.reciprocal = is_reciprocal(suffix);
    title.stem = stem.substr(0, stem.find_last_not_of(" _-.,", at - 1) + 1);
    return;
  }
}

}  // namespace

bool is_abstract_unit(std::string_view text) {
  return among(squeezed(text), "tick ticks cycle cycles tu timeunit timeunits units slots flop flops");
}

bool is_unit(std::string_view text) {
  const std::string unit = plain_unit(text);
  if (unit.starts_with('/')) return time_unit_named(unit.substr(1)) || among(lower(unit), "/year /yr");
  return time_unit_named(unit) || is_abstract_unit(unit) || is_data_unit(unit) ||
         among(lower(unit), "% fit fits hz khz mhz ghz");
}

std::size_t number_length(std::string_view text) {
  const std::size_t sign = text.starts_with('+') ? 1 : 0;
  if (text.find_first_of("0123456789-.", sign) != sign) return 0;
  double value = 0;
  const char* end = std::from_chars(text.data() + sign, text.data() + text.size(), value).ptr;
  return end == text.data() + sign ? 0 : end - text.data();
}

bool is_figure(std::string_view text) {
  const std::size_t length = number_length(text);
  return length > 0 && (length == text.size() || is_unit(trim(text.substr(length))));
}

Title parse_title(std::string_view text, bool has_maximum) {
  constexpr std::size_t longest = 200;
  if (text.size() > longest) return {std::string(text)};
  // East Asian keyboards type wide brackets.
  std::string narrow(text);
  for (const auto& [wide, sign] :
       {std::pair("（", "("), {"）", ")"}, {"［", "["}, {"］", "]"}, {"【", "["}, {"】", "]"}}) {
    for (std::size_t at = narrow.find(wide); at != std::string::npos; at = narrow.find(wide))
      narrow.replace(at, 3, sign);
  }
  Title title;
  for (std::string_view rest = narrow; !rest.empty();) {
    const std::size_t open = rest.find_first_of("([");
    const std::size_t close = rest.find_first_of(")]", open);
    const bool bracket = close != std::string_view::npos;
    title.stem += rest.substr(0, bracket ? open : rest.size());
    if (!bracket) break;
    take_bracket(rest.substr(open + 1, close - open - 1), has_maximum, title);
    title.square = title.square || rest[open] == '[';
    rest.remove_prefix(close + 1);
  }
  title.stem = std::string(trim(title.stem));
  // In "max_failure_per_hour (FIT)", the bracket has the unit.
  if (title.unit.empty() && !is_unit(title.aside)) take_suffix(title);
  return title;
}

std::vector<std::string> title_words(std::string_view text) {
  std::vector<std::string> found;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (starts_word(text, at)) found.emplace_back();
    if (in_title_word(text[at])) found.back() += lower(text.substr(at, 1));
  }
  return found;
}

std::string squeezed(std::string_view text) {
  std::string joined = lower(text);
  std::erase_if(joined, [](char c) { return !in_title_word(c); });
  return joined;
}

}  // namespace ninefold::formats
