#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::test {

/// How a program ended. A signal's number is added to 128.
struct Ended {
  int status = -1;
  std::string out;
  std::string err;

  /// `err` without the lines that the program prints only because it has been working for long.
  std::string messages() const;
};

/// The rows of a CSV file that Ballast wrote, each by column name.
using CsvRows = std::vector<std::map<std::string, std::string>>;
CsvRows parse_csv(std::string_view text);

/// A temporary folder in which a test writes files and runs the program, as a user would.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  std::filesystem::path path(std::string_view name = "") const { return root_ / name; }
  bool exists(std::string_view name) const { return std::filesystem::exists(path(name)); }

  /// Makes folders as needed, and returns the file's full path.
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;
  /// Writes an executable sh script.
  void script(std::string_view name, std::string_view body) const;
  /// Replaces the first `from` in a file; throws if it is not there.
  void edit(std::string_view name, std::string_view from, std::string_view to) const;
  /// Copies the files of examples/NAME here.
  void copy_example(std::string_view name) const;

  /// These throw if the file is missing.
  std::string read(std::string_view name) const;
  CsvRows csv(std::string_view name) const { return parse_csv(read(name)); }
  nlohmann::json json(std::string_view name) const;

  /// Runs a line of sh here, with the program under test on PATH as `ballast`.
  Ended shell(const std::string& line) const { return wait(start_shell(line)); }
  Ended ballast(const std::string& arguments) const { return wait(start(arguments)); }

  /// Starts the program and returns at once. Pass the result to `wait`.
  pid_t start(const std::string& arguments) const {
    return start_shell("exec ballast " + arguments);
  }
  Ended wait(pid_t process) const;

 private:
  pid_t start_shell(const std::string& line) const;

  std::filesystem::path root_;
};

/// Whether `condition` comes true within half a minute.
bool eventually(const std::function<bool()>& condition);

/// Whether a process exists and is not a zombie.
bool is_alive(pid_t process);

/// The message of the exception that `action` throws, or "" if it throws none.
std::string error_of(const std::function<void()>& action);

}  // namespace ballast::test
