#include "host/formats/tables/processor_column.hpp"

#include <algorithm>

#include "host/core/text.hpp"

namespace ninefold::formats {
namespace {

/// As in "CPU (ms)", "%CPU", "Core (MHz)" and "#CPU", but not in "Core (0-3)" and "CPU #".
bool titles_a_quantity(const Title& title) {
  return !title.unit.empty() || title.stem.starts_with('#') ||
         (title.stem + title.aside).find('%') != std::string::npos ||
         (!squeezed(title.aside).empty() && title.aside.find_first_of("0123456789") == std::string::npos);
}

bool says_processor(std::string_view cell) {
  const std::vector<std::string> parts = title_words(cell);
  return std::any_of(parts.begin(), parts.end(), [](const std::string& word) {
    return among(word.substr(0, word.find_first_of("0123456789")),
                 "c core cpu p pe proc processor ecu mcu gpu dsp");
  });
}

}  // namespace

bool names_no_processor(std::string_view cell) {
  return is_absent(cell) || among(lower(cell), "unknown any all none -1 -1.0 * ? tbd");
}

bool is_measure(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  if (!is_figure(cell)) return false;
  const std::size_t length = number_length(cell);
  // `1B` may be a name.
  if (cell.size() > length + 1 || cell.ends_with('%')) return true;
  const std::size_t point = cell.find('.');
  return point < length && cell.find_first_not_of('0', point + 1) < length;
}

void leave_unless_processors(Column& column, const std::vector<CsvRow>& rows, std::size_t place,
                             std::span<const std::string_view> known) {
  const auto any_cell = [&](const auto& applies) {
    return std::any_of(rows.begin(), rows.end(), [&](const CsvRow& row) {
      const std::string& cell = row.cells[place];
      const auto is_cell = [&](std::string_view name) { return same_word(name, cell); };
      return !names_no_processor(cell) && std::none_of(known.begin(), known.end(), is_cell) && applies(cell);
    });
  };
  // `0,1` is more likely a list of processors, which is refused later.
  const auto measures = [](const std::string& cell) {
    return is_measure(cell) && cell.find_first_not_of("0123456789,") != std::string::npos;
  };
  if (titles_a_quantity(column.title) || any_cell(measures)) return column.leave_unread(Bearing::unknown);
  if (squeezed(column.title.stem).find("resource") != std::string::npos &&
      any_cell([](const std::string& cell) { return !says_processor(cell); }))
    column.leave_unread(Bearing::timing);
}

}  // namespace ninefold::formats
