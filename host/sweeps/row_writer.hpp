#pragma once

#include "host/output/table.hpp"
#include "host/output/write_file.hpp"
#include "host/sweeps/results.hpp"
#include "ninefold/sweep.hpp"

namespace ninefold::sweeps {

/// Writes rows as they come. Only an aligned table has to wait for the last.
class RowWriter {
 public:
  /// `name` is the key of the list in JSON.
  RowWriter(SweepFormat format, std::string_view name, std::vector<std::string> titles,
            const output::Sink& write);

  /// The keys that the row's jobs ignore are its last column; a table names them all above it.
  void add(std::vector<output::Cell> row, const std::vector<std::string>& ignored);
  void finish(const Gaps& gaps);

 private:
  SweepFormat format_;
  std::vector<std::string> titles_;
  const output::Sink& write_;
  output::Table table_;
  std::string pending_;
  std::vector<std::string> ignored_;
  bool empty_ = true;
};

}  // namespace ninefold::sweeps
