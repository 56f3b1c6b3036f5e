#include <fmt/format.h>
#include <sqlite3.h>

#include <cstring>
#include <memory>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

using SqlConnection = std::shared_ptr<sqlite3>;

/// A query is stopped after this many million steps of SQLite's machine: about a minute.
constexpr int kMostMillionSteps = 2000;
constexpr std::size_t kMostSqlRows = 1'000'000;

int allow_only_reading(void* /*unused*/, int action, const char* /*unused*/, const char* /*unused*/,
                       const char* /*unused*/, const char* /*unused*/) {
  const bool reads = action == SQLITE_SELECT || action == SQLITE_READ ||
                     action == SQLITE_FUNCTION || action == SQLITE_RECURSIVE;
  return reads ? SQLITE_OK : SQLITE_DENY;
}

/// The document's bytes as a database in memory, so that a cached file reads like a fresh one.
SqlConnection open_in_memory(evaluate::Document& document) {
  constexpr std::size_t kHeaderBytes = 100;
  const std::string_view bytes = document.bytes();
  if (!bytes.starts_with("SQLite format 3") || bytes.size() < kHeaderBytes)
    throw InputError({document.name()}, "not an SQLite database");
  sqlite3* opened = nullptr;
  sqlite3_open(":memory:", &opened);
  SqlConnection connection(opened, sqlite3_close);
  auto* copy = static_cast<unsigned char*>(sqlite3_malloc64(bytes.size()));
  if (copy == nullptr) throw std::bad_alloc();
  std::memcpy(copy, bytes.data(), bytes.size());
  copy[18] = copy[19] = 1;  // A database in memory cannot be in write-ahead mode.
  const auto size = static_cast<sqlite3_int64>(bytes.size());
  sqlite3_deserialize(opened, "main", copy, size, size,
                      SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_READONLY);
  sqlite3_set_authorizer(opened, allow_only_reading, nullptr);
  return connection;
}

evaluate::Reading sql_reading(sqlite3_stmt* row, text::NumberStyle style, const std::string& file) {
  const std::string column = text::excerpt(sqlite3_column_name(row, 0));
  const int type = sqlite3_column_type(row, 0);
  if (type == SQLITE_NULL)
    return {.error = located({file}, "the query gives NULL; check its WHERE clause")};
  if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
    const double value = sqlite3_column_double(row, 0);
    return {.value = value, .source = fmt::format("{} = {}", column, value)};
  }
  const auto* characters = reinterpret_cast<const char*>(sqlite3_column_text(row, 0));
  const std::string_view cell = characters == nullptr ? "" : characters;
  return reading_of_cell(cell, style, fmt::format("{} = {}", column, text::trim(cell)), {file});
}

}  // namespace

ReadFunction sql_reader(const study::Element& output) {
  allow_reader(output, {"sql"});
  const std::string query = output.text("sql");
  const std::string start = text::lower(text::trim(query));
  if (!start.starts_with("select") && !start.starts_with("with"))
    output.fail("sql takes one SELECT statement; it can only read", "sql");
  return [query, style = number_style(output),
          selection = Selection(output)](evaluate::Document& document) {
    sqlite3* database =
        document.once<SqlConnection>("sqlite", [&] { return open_in_memory(document); }).get();
    const auto fail = [&](const std::string& why) {
      return InputError({document.name()}, "the query " + why);
    };
    int steps_left = kMostMillionSteps;
    sqlite3_progress_handler(
        database, 1'000'000, [](void* left) { return --*static_cast<int*>(left) < 0 ? 1 : 0; },
        &steps_left);
    sqlite3_stmt* prepared = nullptr;
    const char* rest = nullptr;
    sqlite3_prepare_v2(database, query.c_str(), -1, &prepared, &rest);
    const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> statement(prepared,
                                                                               sqlite3_finalize);
    if (!statement) throw fail(fmt::format("fails: {}", sqlite3_errmsg(database)));
    if (!text::trim(rest).empty() || sqlite3_column_count(prepared) != 1)
      throw fail("must be one SELECT of one column");
    Selection::Chooser matches(selection);
    int code = 0;
    for (std::size_t rows = 0; (code = sqlite3_step(prepared)) == SQLITE_ROW; ++rows) {
      if (rows == kMostSqlRows) throw fail("gives over a million rows; sum them in SQL");
      matches.add(sql_reading(prepared, style, document.name()));
    }
    if (code != SQLITE_DONE) throw fail(fmt::format("fails: {}", sqlite3_errmsg(database)));
    if (matches.empty()) throw fail("gives no rows; check its WHERE clause");
    return matches.choice(document.name(), "the query");
  };
}

}  // namespace ballast::adapters
