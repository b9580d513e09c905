#pragma once

#include <filesystem>

#include "host/formats/documents/node.hpp"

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
  void require_kind(std::string_view expected) const;

  [[nodiscard]] std::size_t task(const Node& name) const { return name.index_in(tasks_); }
  [[nodiscard]] std::size_t processor(const Node& name) const { return name.index_in(processors_); }
  [[nodiscard]] std::size_t link(const Node& name) const { return name.index_in(links_); }
  [[nodiscard]] const NameIndex& tasks() const { return tasks_; }

 private:
  ResultFile(Source source, const Model& model);

  const Model& model_;
  Source source_;
  Document document_;
  std::string kind_;
  NameIndex tasks_;
  NameIndex processors_;
  NameIndex links_;
};

/// A figure that a result states, or NaN if it does not.
double stated_figure(const KnownKeys& fields, std::string_view key);
/// The chance of a bad event, which a file may state as `bad`, as its complement `good`, or as both.
/// Where the two disagree, that from `good` is passed on, so that the checker cannot accept a wrong one.
Probability stated_complement(const KnownKeys& fields, std::string_view bad, std::string_view good);
/// `fallback` if the key is absent.
bool stated_flag(const KnownKeys& fields, std::string_view key, bool fallback);

std::optional<Shortfall> stated_shortfall(const ResultFile& file, const KnownKeys& fields);
/// A start or an end. If it is negative, that is for the checker to report.
inline Time instant(const KnownKeys& fields, std::string_view key) {
  return fields.required(key).number(Range::any);
}

}  // namespace ninefold::formats
