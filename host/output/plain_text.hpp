#pragma once

#include "host/output/table.hpp"
#include "ninefold/result.hpp"

namespace ninefold::output {

inline bool is_plain_text(OutputFormat format) {
  return format == OutputFormat::table || format == OutputFormat::full_table;
}

/// The words with which an answer opens. An answer without a goal has none.
enum class Lead {
  none,
  met,
  valid,
  tolerant,
  met_on_conditions,
  partly_tolerant,
  undecided,
  not_met,
  not_valid,
  not_tolerant
};
std::string_view text_of(Lead lead);
/// Whether the text opens with a lead that is neither a plain yes nor a no.
bool opens_with_reservation(std::string_view text);
/// The text with its lead in green, yellow or red, for a terminal.
std::string with_coloured_lead(std::string_view text);

/// An answer for a terminal, as blocks with a blank line between them. Empty ones are left out.
class PlainText {
 public:
  explicit PlainText(OutputFormat format) : full_(format == OutputFormat::full_table) {}

  /// If not, it fits `line_width`, and says what it leaves out.
  [[nodiscard]] bool full() const { return full_; }

  void say(std::string_view paragraph);
  void facts(const Facts& facts);
  void list(std::string_view heading, const std::vector<std::string>& items);
  /// Put the columns that matter most first, since the last are left out if there is no room.
  void table(std::string_view heading, const Table& table, std::size_t most_rows = 20);
  /// A line right below the last block.
  void note(std::string_view text);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void begin_block(std::string_view heading = "");

  bool full_;
  std::string text_;
};

}  // namespace ninefold::output
