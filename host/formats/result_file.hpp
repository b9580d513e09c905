#pragma once

#include <filesystem>

#include "host/formats/field_reader.hpp"

namespace ninefold::formats {

/// A saved result, opened against its model. Its format version and time unit have been checked.
class ResultFile {
 public:
  ResultFile(const std::filesystem::path& path, const Model& model);
  /// From memory; `name` is for messages.
  ResultFile(std::string name, std::string content, const Model& model);
  ResultFile(const ResultFile&) = delete;
  ResultFile& operator=(const ResultFile&) = delete;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] Node root() const { return Node(document_); }
  [[nodiscard]] std::string_view kind() const { return kind_; }

  template <class Result>
  [[nodiscard]] Result read(std::string_view expected_kind, Rows<Result> rows) const {
    require_kind(expected_kind);
    const Declared declared = declare(rows);
    FieldReader reader(model_, root(), declared, FieldReader::Null::absent);
    Result result;
    rows(reader, result);
    return result;
  }

 private:
  ResultFile(Source source, const Model& model);
  void require_kind(std::string_view expected) const;

  const Model& model_;
  Source source_;
  Document document_;
  std::string kind_;
};

}  // namespace ninefold::formats
