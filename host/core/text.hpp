#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ninefold {

/// Strips ASCII white space and no-break spaces.
std::string_view trim(std::string_view text);
/// ASCII letters only.
std::string lower(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
/// Equal but for letter case, padding, and the spaces, hyphens and underscores within.
bool same_word(std::string_view a, std::string_view b);
/// The runs of text between white space.
std::vector<std::string_view> words(std::string_view text);
/// Whether the word is among those of `list`, which spaces part.
bool among(std::string_view word, std::string_view list);
/// Whether it starts with a digit, a sign or a point.
bool starts_like_number(std::string_view text);
/// False for an empty text.
bool all_digits(std::string_view text);
/// The text in single quotes for a message: cut if long, and with control characters spelled out.
std::string quote(std::string_view text);
/// Control characters as `\xNN` or `\uNNNN`, so that a name can neither steer a terminal nor break XML. Those
/// of ASCII that are in `kept` stay.
std::string printable(std::string_view text, std::string_view kept = "");
/// "a, b or c".
std::string list_of(std::span<const std::string_view> items, std::string_view last_joint = " or ");
/// At most `most` items, of which the last may stand for the rest: "a, b and 7 more".
std::string some_of(std::vector<std::string> items, std::size_t most, std::string_view last_joint = " and ");
/// "; did you mean 'x'?" for the nearest known word, or a list of them if none is near, or nothing.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

/// The position of `text` among the choices, by `same_word`. Both throw InputError.
std::int64_t parse_choice(std::string_view text, std::span<const std::string_view> choices);
bool parse_flag(std::string_view text);

}  // namespace ninefold
