#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/formats/source.hpp"

namespace ninefold::formats {

struct CsvColumn {
  std::string name;
  /// From a title such as "wcet (ms)".
  std::string unit;
};

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells;
};

/// A table as a spreadsheet saves it: with commas, semicolons or tabs; perhaps with a title above
/// its header, blank rows, padding and decimal commas.
class CsvTable {
 public:
  using IsHeader = std::function<bool(const std::vector<CsvColumn>&)>;

  /// The header is the first of the top rows that `is_header` takes. Absent if there is none.
  static std::optional<CsvTable> find(const Source& source, const IsHeader& is_header);

  std::vector<CsvColumn> columns;
  int header_line = 0;

  /// The next row that is not blank, trimmed, with a cell for each column. Throws InputError.
  bool next(CsvRow& row);

  /// A cell that holds a number, as the model format writes it: with a decimal point, and with the
  /// column's unit. Throws InputError where a separator could be one of thousands.
  [[nodiscard]] std::string number(const CsvRow& row, std::size_t column);
  /// Call it after the last row. Throws InputError if the numbers have turned out ambiguous.
  void finish() const;

 private:
  CsvTable(const Source& source, char delimiter)
      : source_(&source), rest_(source.text), delimiter_(delimiter) {}
  /// False at the end, and, unless `strict`, at a quote that is not closed.
  bool split(CsvRow& row, bool strict);
  /// A spreadsheet's row of totals must not become a task, and a task named `sum` must not be lost.
  void refuse_totals(const CsvRow& row);

  struct Sighting {
    int line = 0;
    std::string text;
  };

  const Source* source_;
  std::string_view rest_;
  char delimiter_;
  int line_ = 1;
  bool warned_of_extras_ = false;
  /// The rows so far, and their sums by column.
  std::size_t rows_ = 0;
  std::vector<double> sums_;
  /// For the comma and the point: the first number in which it is surely decimal, and the first in which it
  /// may not be.
  std::array<Sighting, 2> decimal_;
  std::array<Sighting, 2> doubtful_;
};

/// Whether a cell stands for no value: empty, `n/a`, a dash.
bool is_absent(std::string_view cell);
/// Whether a column's title is that of free text, such as `Notes`.
bool is_remark(std::string_view title);

}  // namespace ninefold::formats
