#include "host/sweeps/store.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <system_error>

#include "host/core/text.hpp"
#include "ninefold/devices.hpp"

namespace ninefold::sweeps {
namespace {

/// "9fld".
constexpr int application_id = 0x39666c64;
constexpr int store_format = 1;
/// Long enough for a process that has just been killed to let go.
constexpr int wait_for_lock_ms = 1500;

std::string column_text(sqlite3_stmt* row, int column) {
  const unsigned char* text = sqlite3_column_text(row, column);
  return text == nullptr
             ? ""
             : std::string(reinterpret_cast<const char*>(text), sqlite3_column_bytes(row, column));
}

Record record_in(sqlite3_stmt* row) {
  return {column_text(row, 0), column_text(row, 1), column_text(row, 2),
          column_text(row, 3), column_text(row, 4), column_text(row, 5)};
}

void bind_texts(sqlite3_stmt* statement, std::initializer_list<std::string_view> values) {
  sqlite3_reset(statement);
  int position = 0;
  for (const std::string_view value : values)
    sqlite3_bind_text(statement, ++position, value.data(), static_cast<int>(value.size()), nullptr);
}

}  // namespace

Store::Store(const std::filesystem::path& path, Access access)
    : name_(printable(path.string())),
      version_(version()),
      database_(nullptr, sqlite3_close),
      select_(nullptr, sqlite3_finalize),
      insert_(nullptr, sqlite3_finalize) {
  std::error_code absent;
  if (path.empty() || std::filesystem::is_directory(path, absent))
    throw InputError(quote(name_) + " is not a file name");
  if (access == Access::read && !std::filesystem::exists(path, absent))
    throw InputError(name_ + ": there is no such store");
  // A reader too may have to undo what a killed writer left half done. An absolute path is never
  // taken for one of SQLite's special names.
  sqlite3* opened = nullptr;
  const int code = sqlite3_open_v2(
      std::filesystem::absolute(path).c_str(), &opened,
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (access == Access::write ? SQLITE_OPEN_CREATE : 0),
      nullptr);
  database_.reset(opened);
  insist(code);
  sqlite3_busy_timeout(opened, wait_for_lock_ms);
  execute(access == Access::write ? "BEGIN EXCLUSIVE; PRAGMA locking_mode = EXCLUSIVE" : "BEGIN");
  create_or_verify(access);
}

void Store::create_or_verify(Access access) {
  if (integer("SELECT count(*) FROM sqlite_master") == 0 && integer("PRAGMA application_id") == 0) {
    // An empty file is a store whose first writer was stopped at once.
    const char* scope = access == Access::write ? "" : "TEMP";
    execute(fmt::format(
        "CREATE {0} TABLE results (model_hash TEXT NOT NULL, settings TEXT NOT NULL, model_name TEXT NOT "
        "NULL, "
        "status TEXT NOT NULL, reason TEXT NOT NULL, figures TEXT NOT NULL, version TEXT NOT NULL, "
        "UNIQUE (model_hash, settings)); CREATE {0} TABLE versions (version TEXT PRIMARY KEY)",
        scope));
    if (access == Access::write) {
      execute(
          fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, store_format));
      commit();
    }
  } else if (integer("PRAGMA application_id") != application_id) {
    throw InputError(name_ + ": this database is not a sweep store; choose another name");
  } else if (const int format = integer("PRAGMA user_version"); format != store_format) {
    throw InputError(
        fmt::format("{}: the store has format {}, and this version reads format {}; use a newer ninefold",
                    name_, format, store_format));
  }
  select_ = prepare("SELECT * FROM results WHERE model_hash = ? AND settings = ?");
  insert_ = prepare("INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?)");
}

bool Store::has_model(const std::string& model_hash) {
  const Statement query = prepare("SELECT 1 FROM results WHERE model_hash = ? LIMIT 1");
  bind_texts(query.get(), {model_hash});
  return step(query.get());
}

std::optional<Record> Store::find(const std::string& model_hash, const std::string& settings) {
  bind_texts(select_.get(), {model_hash, settings});
  std::optional<Record> record = step(select_.get()) ? std::optional(record_in(select_.get())) : std::nullopt;
  sqlite3_reset(select_.get());
  return record;
}

void Store::put(const Record& record) { insert(record, version_); }

void Store::insert(const Record& record, const std::string& version) {
  bind_texts(insert_.get(), {record.model_hash, record.settings, record.model_name, record.status,
                             record.reason, record.figures, version});
  step(insert_.get());
  if (version == last_version_) return;
  const Statement note = prepare("INSERT OR IGNORE INTO versions VALUES (?)");
  bind_texts(note.get(), {last_version_ = version});
  step(note.get());
}

void Store::commit() { execute("COMMIT; BEGIN"); }

void Store::for_each(FunctionRef<void(const Record&, const std::string&)> visit) {
  for (const Statement rows = prepare("SELECT * FROM results"); step(rows.get());)
    visit(record_in(rows.get()), column_text(rows.get(), 6));
}

void Store::merge(Store& other) {
  other.for_each([&](const Record& record, const std::string& version) {
    const std::optional<Record> here = find(record.model_hash, record.settings);
    if (!here || here->status == "failed") {
      insert(record, version);
    } else if (record.status != "failed" &&
               (record.status != here->status || record.figures != here->figures)) {
      note_conflict(record.model_hash, record.settings);
    }
  });
  for (const auto& [model_hash, settings] : other.conflicts()) note_conflict(model_hash, settings);
  commit();
}

void Store::note_conflict(const std::string& model_hash, const std::string& settings) {
  execute(
      "CREATE TABLE IF NOT EXISTS conflicts (model_hash TEXT NOT NULL, settings TEXT NOT NULL, UNIQUE "
      "(model_hash, settings))");
  const Statement note = prepare("INSERT OR IGNORE INTO conflicts VALUES (?, ?)");
  bind_texts(note.get(), {model_hash, settings});
  step(note.get());
}

std::set<std::pair<std::string, std::string>> Store::conflicts() {
  std::set<std::pair<std::string, std::string>> all;
  if (integer("SELECT count(*) FROM sqlite_master WHERE name = 'conflicts'") == 0) return all;
  for (const Statement rows = prepare("SELECT * FROM conflicts"); step(rows.get());)
    all.emplace(column_text(rows.get(), 0), column_text(rows.get(), 1));
  return all;
}

bool Store::has_other_model(const std::string& name, const std::string& model_hash) {
  const Statement query = prepare("SELECT 1 FROM results WHERE model_name = ? AND model_hash <> ? LIMIT 1");
  bind_texts(query.get(), {name, model_hash});
  return step(query.get());
}

std::vector<std::string> Store::versions() {
  std::vector<std::string> all;
  for (const Statement rows = prepare("SELECT version FROM versions ORDER BY version"); step(rows.get());)
    all.push_back(column_text(rows.get(), 0));
  return all;
}

void Store::execute(const std::string& sql) {
  insist(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

Store::Statement Store::prepare(const char* sql) {
  sqlite3_stmt* statement = nullptr;
  insist(sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr));
  return {statement, sqlite3_finalize};
}

int Store::integer(const char* sql) {
  const Statement query = prepare(sql);
  return step(query.get()) ? sqlite3_column_int(query.get(), 0) : 0;
}

bool Store::step(sqlite3_stmt* statement) {
  const int code = sqlite3_step(statement);
  if (code != SQLITE_ROW && code != SQLITE_DONE) insist(code);
  return code == SQLITE_ROW;
}

void Store::insist(int code) const {
  if (code == SQLITE_OK) return;
  if (code == SQLITE_BUSY) {
    throw EnvironmentError(name_ +
                           ": another process is using this store; wait for it, or give each process a store "
                           "of its own and merge them");
  }
  const std::string cause = sqlite3_errmsg(database_.get());
  if (code == SQLITE_NOTADB || code == SQLITE_CORRUPT || code == SQLITE_ERROR)
    throw InputError(name_ + ": this is not a sound sweep store: " + cause);
  const int system_error = sqlite3_system_errno(database_.get());
  throw EnvironmentError(
      name_ + ": " + cause +
      (system_error != 0 ? " (" + std::generic_category().message(system_error) + ")" : "") +
      "; what was stored before is kept");
}

}  // namespace ninefold::sweeps
