#include "ballast/evaluate/cache/database.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <utility>

#include "ballast/evaluate/stop.h"
#include "ballast/platform/files.h"
#include "ballast/text/error.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {

Database::Rows::~Rows() { sqlite3_reset(statement_); }

bool Database::Rows::next() {
  int code = sqlite3_step(statement_);
  // SQLite does not wait by itself when two new connections both switch the journal mode.
  for (int refusals = 0; code == SQLITE_BUSY && database_.waits_for_lock(refusals); ++refusals) {
    sqlite3_reset(statement_);
    code = sqlite3_step(statement_);
  }
  if (code != SQLITE_ROW && code != SQLITE_DONE) database_.check(code);
  return code == SQLITE_ROW;
}

std::int64_t Database::Rows::integer(int column) const {
  return sqlite3_column_int64(statement_, column);
}

std::string_view Database::Rows::blob(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

Database::Database(const std::filesystem::path& file, Access access, const Warn& warn)
    : file_(file), inner_wait_(file, warn), outer_wait_(file, warn) {
  int flags =
      access == Access::read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  // An absolute path is never taken for a URI or for ":memory:".
  std::string name = std::filesystem::absolute(file).generic_string();
  const bool can_write =
      platform::may(platform::Access::write, std::filesystem::path(name).parent_path());
  if (access == Access::read && std::filesystem::exists(name + "-journal")) {
    // If a writer died in a commit, even a reader must first undo it from the rollback journal.
    if (can_write) flags = SQLITE_OPEN_READWRITE;
  } else if (access == Access::read && !can_write && !std::filesystem::exists(name + "-wal")) {
    // To read through a write-ahead log SQLite must make files beside it, which a colleague's
    // folder does not allow. With no log there, nobody is writing.
    for (const char special : {'%', '?', '#'})
      name =
          text::replace_all(name, {&special, 1}, fmt::format("%{:02X}", static_cast<int>(special)));
    name = (name.starts_with('/') ? "file://" : "file:///") + name + "?immutable=1";
  }
  const int code = sqlite3_open_v2(name.c_str(), &connection_,
                                   flags | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI, nullptr);
  if (code != SQLITE_OK) {
    sqlite3_close(std::exchange(connection_, nullptr));
    check(code);
  }
  sqlite3_busy_handler(
      connection_,
      [](void* self, int refusals) {
        auto& database = *static_cast<Database*>(self);
        database.gave_up_ = !database.inner_wait_.pause(refusals);
        return database.gave_up_ ? 0 : 1;
      },
      this);
}

bool Database::waits_for_lock(int refusals) const {
  return !std::exchange(gave_up_, false) && outer_wait_.pause(refusals);
}

Database::~Database() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(connection_);
}

void Database::check(int code) const {
  if (code == SQLITE_OK) return;
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) {
    throw DamagedDatabase(sqlite3_errstr(code));
  }
  if (sqlite3_extended_errcode(connection_) == SQLITE_READONLY_ROLLBACK) {
    throw SystemError(fmt::format(
        "a study was killed while it wrote the cache {0}, and undoing that takes write access; "
        "copy it with {0}-journal to a folder of your own, and use the copy",
        file_.generic_string()));
  }
  if (code == SQLITE_BUSY && interrupted()) throw Stopped(Stopped::Reason::interrupted);
  if (const int error = lack_of_locks(file_); error != 0) {
    throw SystemError(
        fmt::format("cannot use the cache {}: its file system does not lock files ({}); put it on "
                    "another disk, with --cache FILE",
                    file_.generic_string(), platform::error_text(error)));
  }
  const bool no_room = code == SQLITE_FULL || code == SQLITE_IOERR;
  throw SystemError(
      fmt::format("cannot use the cache {}: {}; {}", file_.generic_string(), sqlite3_errstr(code),
                  no_room ? "free some disk space and run again"
                          : "put it in a folder that you can write to, with --cache FILE"));
}

Database::Rows Database::query(const std::string& sql, const std::vector<Parameter>& parameters) {
  sqlite3_stmt*& statement = statements_[sql];
  if (statement == nullptr)
    check(sqlite3_prepare_v2(connection_, sql.c_str(), -1, &statement, nullptr));
  int position = 0;
  for (const Parameter& parameter : parameters) {
    ++position;
    if (const auto* bytes = std::get_if<std::string_view>(&parameter)) {
      check(sqlite3_bind_blob64(statement, position, bytes->data(), bytes->size(), SQLITE_STATIC));
    } else if (const auto* number = std::get_if<double>(&parameter)) {
      check(sqlite3_bind_double(statement, position, *number));
    } else {
      check(sqlite3_bind_int64(statement, position, std::get<std::int64_t>(parameter)));
    }
  }
  return {*this, statement};
}

void Database::execute(const std::string& sql, const std::vector<Parameter>& parameters) {
  for (Rows rows = query(sql, parameters); rows.next();) {
  }
}

std::int64_t Database::integer(const std::string& sql) {
  Rows rows = query(sql);
  return rows.next() ? rows.integer(0) : 0;
}

void Database::roll_back() noexcept {
  sqlite3_exec(connection_, "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace ballast::evaluate
