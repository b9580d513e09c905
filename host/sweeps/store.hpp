#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/sweeps/record.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace ninefold::sweeps {

/// An SQLite file of results. A writer holds it alone for as long as this object lives.
class Store {
 public:
  enum class Access { read, write };

  Store(const std::filesystem::path& path, Access access);

  [[nodiscard]] bool has_model(const std::string& model_hash);
  [[nodiscard]] std::optional<Record> find(const std::string& model_hash, const std::string& settings);
  /// All records, in the order in which they were stored.
  void for_each(FunctionRef<void(const Record&, const std::string& version)> visit);
  /// Kept from the next `commit` on.
  void put(const Record& record);
  void commit();
  /// Takes over, and commits, the records of `other` that are missing here, or that failed here. Where both
  /// have a result and the two differ, ours stays, and the conflict is noted in the store.
  void merge(Store& other);
  /// The model hashes and settings of those conflicts.
  [[nodiscard]] std::set<std::pair<std::string, std::string>> conflicts();
  /// Whether it has results for a model of this name with another hash.
  [[nodiscard]] bool has_other_model(const std::string& name, const std::string& model_hash);
  /// The versions of ninefold that have written results.
  [[nodiscard]] std::vector<std::string> versions();

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  void create_or_verify(Access access);
  void insert(const Record& record, const std::string& version);
  void note_conflict(const std::string& model_hash, const std::string& settings);
  void execute(const std::string& sql);
  [[nodiscard]] Statement prepare(const char* sql);
  [[nodiscard]] int integer(const char* sql);
  /// Whether there is a row.
  bool step(sqlite3_stmt* statement);
  void insist(int code) const;

  std::string name_;
  std::string version_;
  std::string last_version_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
  Statement select_;
  Statement insert_;
};

}  // namespace ninefold::sweeps
