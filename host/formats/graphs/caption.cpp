#include "host/formats/graphs/caption.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "host/core/text.hpp"
#include "host/formats/columns/vocabulary.hpp"

namespace ninefold::formats {
namespace {

using Tokens = std::span<const std::string_view>;

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }
bool is_sign(std::string_view token) { return token == "=" || token == ":"; }
bool is_bracketed(std::string_view token) { return token.find_first_of("([") == 0; }
std::string_view unbracketed(std::string_view token) {
  return is_bracketed(token) ? trim(token.substr(1, token.size() - 2)) : token;
}

/// The length of the HTML tag, or the port of a record, that the text starts with. "<C=5>" is none.
std::size_t tag_length(std::string_view text) {
  if (!text.starts_with('<')) return 0;
  const std::size_t close = text.find_first_of("<>", 1);
  if (close == std::string_view::npos || text[close] != '>' || number_length(text.substr(1)) > 0) return 0;
  const char after_name = text[text.find_first_not_of(' ', text.find_first_of(" =:,>"))];
  return after_name == '=' || after_name == ':' || after_name == ',' ? 0 : close + 1;
}

/// The length of the brackets that the text starts with, unless they name a figure as "(deadline 4)" does.
std::size_t bracket_length(std::string_view text) {
  const std::size_t close = is_bracketed(text.substr(0, 1)) ? text.find_first_of("()[]=:", 1) : 0;
  if (close == 0 || close == std::string_view::npos || (text[close] != ')' && text[close] != ']')) return 0;
  const std::vector<std::string_view> parts = words(text.substr(1, close - 1));
  return parts.size() > 1 && !has_digit(parts[0]) && has_digit(parts[1]) ? 0 : close + 1;
}

/// A bound such as "D <= 4" gives its figure as "D = 4" does.
std::string with_plain_signs(std::string_view label) {
  std::string text;
  for (std::size_t at = 0; at < label.size(); ++at) {
    const std::string_view rest = label.substr(at);
    const bool less = rest[0] == '<' && at > 0 && number_length(trim(rest.substr(1, 8))) > 0 &&
                      rest.find('>') == std::string_view::npos;
    const bool wide = rest.starts_with("≤") || rest.starts_with("≈") || rest.starts_with("＝");
    text += less || wide ? '=' : rest[0];
    if (wide) at += 2;
    if (rest.starts_with("<=")) text.pop_back();
  }
  return text;
}

/// The lines and cells of a label, each as words, signs and brackets.
std::vector<std::vector<std::string_view>> fields_of(std::string_view text) {
  constexpr std::string_view breaks = "\\\n,;|(){}[]<>";
  constexpr std::string_view ends = "\\\n,;|(){}[]<>=: \t";
  std::vector<std::vector<std::string_view>> fields(1);
  const auto end_field = [&] {
    if (!fields.back().empty() && !is_sign(fields.back().back())) fields.emplace_back();
  };
  for (std::size_t length = 1; !text.empty(); text.remove_prefix(std::min(length, text.size()))) {
    length = 1;
    if (const std::size_t bracket = bracket_length(text); bracket > 0) {
      length = bracket;
      fields.back().push_back(text.substr(0, length));
    } else if (const std::size_t tag = tag_length(text); tag > 0) {
      length = tag;
      const std::string start = lower(text.substr(0, 3));
      if (start == "<br" || start == "</t") end_field();
    } else if (is_sign(text.substr(0, 1))) {
      fields.back().push_back(text.substr(0, 1));
    } else if (breaks.find(text[0]) != std::string_view::npos) {
      length = text[0] == '\\' ? 2 : 1;
      end_field();
    } else if (text[0] != ' ' && text[0] != '\t') {
      length = std::min(text.find_first_of(ends), text.size());
      // A comma between digits is part of a number.
      while (text.substr(length, 1) == "," && has_digit(text.substr(length - 1, 1)) &&
             has_digit(text.substr(length + 1, 1)))
        length = std::min(text.find_first_of(ends, length + 1), text.size());
      fields.back().push_back(text.substr(0, length));
    }
  }
  return fields;
}

std::string joined(Tokens tokens) {
  std::string text;
  for (const std::string_view token : tokens) text.append(text.empty() ? "" : " ").append(token);
  return text;
}

Meaning meaning_of_name(Tokens name) {
  Title title = parse_title(joined(name));
  return meaning_of(title, {"tasks", {}, true});
}

/// How many of the last tokens are a name: one word, a unit in brackets after it, and a word before it that
/// belongs to it, as in "blocking time".
std::size_t name_length(Tokens before) {
  const std::size_t length = !before.empty() && is_bracketed(before.back()) ? 2 : 1;
  if (before.size() < length || number_length(before.last(length)[0]) > 0) return 0;
  if (before.size() == length) return length;
  const Tokens longer = before.last(length + 1);
  if (has_digit(longer[0]) || is_bracketed(longer[0]) ||
      (before.size() > longer.size() && is_unit(longer[0])))
    return length;
  const Meaning whole = meaning_of_name(longer);
  const bool belongs = !whole.key.empty() || (whole.bearing != Bearing::unknown &&
                                              meaning_of_name(before.last(length)).fit == Fit::loose);
  return belongs ? length + 1 : length;
}

void add_value(const std::string& name, std::string_view sign, Tokens value, Caption& caption) {
  if (value.empty()) return;
  const std::string_view first = unbracketed(value[0]);
  // "t1: filter" is a caption, but "D: ~4" is not.
  if (sign == ":" && number_length(first) == 0 &&
      (meaning_of_name(std::array{std::string_view(name)}).key.empty() ||
       std::none_of(value.begin(), value.end(), has_digit)))
    return;
  const bool has_unit = value.size() > 1 && is_unit(unbracketed(value[1]));
  const Tokens rest = value.subspan(has_unit ? 2 : 1);
  const auto counts = [](std::string_view token) { return !is_bracketed(token) && has_digit(token); };
  if (!is_figure(first) || std::any_of(rest.begin(), rest.end(), counts)) {
    caption.named.emplace_back(name, joined(value));
    return;
  }
  caption.named.emplace_back(name,
                             std::string(first) + (has_unit ? " " + std::string(unbracketed(value[1])) : ""));
  if (!squeezed(joined(rest)).empty()) caption.named.emplace_back("text", joined(rest));
}

void add_unnamed(Tokens tokens, Caption& caption) {
  const auto is_number = [](std::string_view token) { return number_length(unbracketed(token)) > 0; };
  if (std::none_of(tokens.begin(), tokens.end(), is_number)) return;
  if (caption.named.empty()) {
    caption.has_unnamed_figure = true;
  } else {
    caption.named.emplace_back("text", joined(tokens));
  }
}

}  // namespace

Caption parse_caption(std::string_view label) {
  Caption caption;
  const std::string text = with_plain_signs(label);
  for (const Tokens field : fields_of(text)) {
    std::string name;
    std::string_view sign;
    std::size_t start = 0;
    const auto end_value = [&](std::size_t end) {
      const Tokens value = field.subspan(start, end - start);
      name.empty() ? add_unnamed(value, caption) : add_value(name, sign, value, caption);
    };
    for (std::size_t i = 1; i < field.size(); ++i) {
      // These need no sign, while "T 1" and "phase 2" may be captions.
      const bool implied =
          i > start && number_length(field[i]) > 0 &&
          among(lower(field[i - 1]), "wcet period deadline offset jitter blocking suspension");
      const std::size_t length =
          implied || is_sign(field[i]) ? name_length(field.subspan(start, i - start)) : 0;
      if (length == 0) continue;
      end_value(i - length);
      name = joined(field.subspan(i - length, length));
      sign = implied ? "=" : field[i];
      start = implied ? i : i + 1;
    }
    end_value(field.size());
  }
  return caption;
}

}  // namespace ninefold::formats
