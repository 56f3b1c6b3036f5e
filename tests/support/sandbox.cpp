#include "support/sandbox.h"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>

#include "support/paths.h"

namespace ballast::test {
namespace {

namespace fs = std::filesystem;

std::string contents_of(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

}  // namespace

std::string Ended::messages() const {
  std::istringstream lines(err);
  std::string kept;
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("Working, for ")) kept += line + '\n';
  }
  return kept;
}

CsvRows parse_csv(std::string_view text) {
  std::vector<std::vector<std::string>> lines{{""}};
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' && !(quoted && text.substr(i).starts_with("\"\""))) {
      quoted = !quoted;
    } else if (text[i] == ',' && !quoted) {
      lines.back().emplace_back();
    } else if (text[i] == '\n' && !quoted) {
      lines.push_back({""});
    } else {
      lines.back().back() += text[i];
      if (text[i] == '"') ++i;
    }
  }
  CsvRows rows;
  for (std::size_t line = 1; line + 1 < lines.size(); ++line) {
    if (lines[line].size() != lines[0].size()) throw std::runtime_error("a CSV row is ragged");
    rows.emplace_back();
    for (std::size_t i = 0; i < lines[0].size(); ++i) rows.back()[lines[0][i]] = lines[line][i];
  }
  return rows;
}

Sandbox::Sandbox() {
  std::string pattern = (fs::temp_directory_path() / "ballast-test-XXXXXX").string();
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  root_ = fs::path(pattern) / "work";
  fs::create_directory(root_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(root_.parent_path(), ignored);
}

fs::path Sandbox::write(std::string_view name, std::string_view bytes) const {
  fs::create_directories(path(name).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

void Sandbox::script(std::string_view name, std::string_view body) const {
  fs::permissions(write(name, fmt::format("#!/bin/sh\n{}\n", body)), fs::perms::owner_all);
}

void Sandbox::edit(std::string_view name, std::string_view from, std::string_view to) const {
  std::string text = read(name);
  const std::size_t at = text.find(from);
  if (at == std::string::npos) throw std::runtime_error(fmt::format("no {} in {}", from, name));
  write(name, text.replace(at, from.size(), to));
}

void Sandbox::copy_example(std::string_view name) const {
  for (const auto& entry : fs::directory_iterator(source_path("examples") / name)) {
    const fs::path file = entry.path().filename();
    if (file != "results" && file != ".ballast")
      fs::copy(entry, root_ / file, fs::copy_options::recursive);
  }
}

std::string Sandbox::read(std::string_view name) const { return contents_of(path(name)); }

nlohmann::json Sandbox::json(std::string_view name) const {
  return nlohmann::json::parse(read(name));
}

pid_t Sandbox::start_shell(const std::string& line) const {
  const std::string script = fmt::format(
      "cd '{}' && exec </dev/null >../$$.out 2>../$$.err\nPATH='{}':$PATH\n{}", root_.string(),
      (is_under_wine() ? windows_path("stand_ins") : build_path("")).string(), line);
  const pid_t process = ::fork();
  if (process == 0) {
    ::execl("/bin/sh", "sh", "-c", script.c_str(), nullptr);
    ::_exit(127);
  }
  return process;
}

Ended Sandbox::wait(pid_t process) const {
  int status = 0;
  ::waitpid(process, &status, 0);
  const auto stream = [&](const char* name) {
    const fs::path file = root_.parent_path() / fmt::format("{}.{}", process, name);
    return fs::exists(file) ? contents_of(file) : "";
  };
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), stream("out"),
          stream("err")};
}

bool eventually(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 3000; ++tries) {
    if (condition()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

bool is_alive(pid_t process) {
  std::string status;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), status);
  return !status.empty() && status.find(") Z ") == std::string::npos;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "";
}

}  // namespace ballast::test
