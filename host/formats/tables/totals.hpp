#pragma once

#include "host/formats/tables/csv.hpp"

namespace ninefold::formats {

/// A spreadsheet's row of sums or means must not become a task, and a task named `sum` must not be lost.
/// A row is refused if its words and a figure both say so. If only its figures do, it gets a warning.
class TotalsWatch {
 public:
  /// `read` says by column whether it holds figures of the model.
  TotalsWatch(const Source& source, const CsvTable& table, std::vector<bool> read)
      : source_(source), table_(table), read_(std::move(read)), above_(read_.size()) {}

  void see(const CsvRow& row, std::string_view name);
  void finish() const;

 private:
  struct Above {
    double sum = 0;
    std::size_t count = 0;
    double first = 0;
    bool varies = false;
  };

  const Source& source_;
  const CsvTable& table_;
  std::vector<bool> read_;
  std::vector<Above> above_;
  std::size_t rows_ = 0;
  std::string last_name_;
  /// The row that only its figures give away.
  std::size_t suspect_row_ = 0;
  int suspect_line_ = 0;
  std::string_view suspect_kind_;
};

}  // namespace ninefold::formats
