#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/formats/source.hpp"

namespace ninefold::formats {

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells;
};

/// A table as a spreadsheet saves it: with commas, semicolons or tabs; perhaps with a title above
/// its header, blank rows, padding and decimal commas.
class CsvTable {
 public:
  using IsHeader = std::function<bool(const std::vector<std::string>&)>;

  /// The header is the first of the top rows that `is_header` takes. Absent if there is none.
  static std::optional<CsvTable> find(const Source& source, const IsHeader& is_header);

  std::vector<std::string> titles;
  /// By column, if a row of units stands under the header or above it.
  std::vector<std::string> units;
  /// The other rows above the header that are not blank.
  std::vector<CsvRow> above;
  int header_line = 0;

  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// The first few rows that have a cell for each column. They are still to be read.
  [[nodiscard]] std::vector<CsvRow> sample() const;
  /// The comments between the header and the first row.
  [[nodiscard]] std::vector<CsvRow> opening_comments() const;
  /// Counts the rows, which is far quicker than reading them. Throws InputError.
  void enforce_limit(std::size_t limit, std::string_view what) const;

  /// The next row that is not blank, trimmed, with a cell for each column. Throws InputError.
  bool next(CsvRow& row);

  /// A cell that holds a number, as the model format writes it: with a decimal point.
  [[nodiscard]] std::string number(const CsvRow& row, std::size_t column);
  /// Call it after the last row. Throws InputError if the numbers have turned out ambiguous.
  void finish() const;

 private:
  CsvTable(const Source& source, char delimiter)
      : source_(&source), rest_(source.text), delimiter_(delimiter) {}
  /// False at the end, and, unless `strict`, at a quote that is not closed.
  bool split(CsvRow& row, bool strict);
  [[nodiscard]] bool is_comment(const CsvRow& row) const;
  void take_row_of_units();
  void check_length(const CsvRow& row);

  struct Sighting {
    int line = 0;
    std::string text;
  };

  const Source* source_;
  std::string_view rest_;
  char delimiter_;
  int line_ = 1;
  bool warned_of_extras_ = false;
  /// With the empty ones at its end.
  std::size_t header_fields_ = 0;
  /// The first row that is longer than the header, and has two cells that could be one number; and the fields
  /// of the shortest row.
  CsvRow long_row_;
  std::size_t least_fields_ = SIZE_MAX;
  /// For the comma and the point: the first number in which it is surely decimal, and the first in which it
  /// may not be.
  std::array<Sighting, 2> decimal_;
  std::array<Sighting, 2> doubtful_;
};

/// Whether a cell stands for no value: empty, `n/a`, a dash. A spreadsheet's `#N/A` is a failed look-up
/// instead.
bool is_absent(std::string_view cell);

}  // namespace ninefold::formats
