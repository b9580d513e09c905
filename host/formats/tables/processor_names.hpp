#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "host/formats/columns/columns.hpp"
#include "ninefold/model.hpp"

namespace ninefold::formats {

/// The processors that a column names. One processor in two spellings would hide an overload, so `Core0` and
/// `core 0` are one, and so are `1` and `1.0`.
class ProcessorNames {
 public:
  /// If the model has `known` processors, the column adds none.
  ProcessorNames(const Source& source, std::span<const std::string_view> known);

  /// Empty if the cell names none. Throws InputError.
  std::string take(const Column& column, const std::string& cell, int line);
  /// Call it after the last row. Throws InputError if the numbers of an affinity could be masks.
  void finish(const Column& column) const;

  std::vector<Processor> found;

 private:
  void check_new(const Column& column, const std::string& cell, const std::string& form, int line) const;

  const Source& source_;
  std::span<const std::string_view> known_;
  /// By normal form; empty for one that several known processors have.
  std::map<std::string, std::string> names_;
  bool warned_ = false;
};

}  // namespace ninefold::formats
