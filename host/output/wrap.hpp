#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ninefold::output {

inline constexpr std::size_t line_width = 80;

/// The columns that a text takes in a terminal.
std::size_t display_width(std::string_view text);

/// Words, of which a number keeps its unit, `-o` its file, and a command in backticks its arguments.
/// They are joined only within `width`.
std::vector<std::string> phrases_of(std::string_view text, std::size_t width);

/// Breaks at spaces, and within a word only if that is wider than a line. There is at least one line.
std::vector<std::string> lines_of(std::string_view text, std::size_t width);

/// `head`, and then the text in lines that all start in the column `indent`, each with its line end. The text
/// starts on a line of its own if `head` reaches past that column.
std::string wrapped(std::string_view text, std::string_view head = "", std::size_t indent = 0);

}  // namespace ninefold::output
