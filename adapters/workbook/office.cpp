#include "ballast/adapters/workbook/office.h"

#include <fmt/format.h>

#include "ballast/adapters/external/program.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/evaluate/files/file_pattern.h"
#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/local/tools.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"
#include "ballast/platform/programs.h"
#include "ballast/text/strings.h"
#include "ballast/text/workbooks/book.h"

namespace ballast::adapters {
namespace {

constexpr std::string_view kOfficeWorker = "ballast_workbook.py";

std::filesystem::path find_office(const study::Study& study) {
  if (study.model.has("program"))
    return find_program(study.model.text("program"), folder_of(study), study.model.place);
  for (const char* name : {"soffice", "libreoffice"}) {
    if (auto found = evaluate::find_on_path(name)) return *found;
  }
  const auto installed = evaluate::expand_pattern(
      platform::is_windows() ? platform::normal_path(evaluate::inherited_value("ProgramFiles")) +
                                   "/LibreOffice*/program/soffice.exe"
                             : "/opt/libreoffice*/program/soffice");
  if (!installed.empty()) return installed.back();
  study.model.fail(
      fmt::format("a workbook is recalculated by LibreOffice, which was not found; {}, or give its "
                  "soffice with "
                  "program=\"...\"",
                  platform::is_windows()
                      ? "install it"
                      : "on Debian and Ubuntu install libreoffice-calc-nogui and python3-uno"));
}

/// LibreOffice's own builds bring a Python. Those of a distribution use the system's, and not an
/// environment that may come first on PATH.
std::filesystem::path python_of_office(const std::filesystem::path& office,
                                       const study::Study& study) {
  for (const std::filesystem::path& python :
       {std::filesystem::canonical(office).parent_path() / "python",
        std::filesystem::path("/usr/bin/python3")}) {
    if (const auto found = platform::program_at(python)) return *found;
  }
  return find_program("python3", folder_of(study), study.model.place);
}

}  // namespace

evaluate::Command office_command(const study::Study& study) {
  const std::filesystem::path office = find_office(study);
  const std::filesystem::path python = python_of_office(office, study);
  // -E keeps the user's PYTHONPATH from the system's Python. LibreOffice's own sets one for itself.
  return {
      .program = python,
      .arguments =
          {python.stem() == "python" ? "-B" : "-BE", std::string(kOfficeWorker),
           office.generic_string(),
           std::filesystem::absolute(study.model.path("file")).lexically_normal().generic_string()},
      .name = "LibreOffice"};
}

std::vector<evaluate::JobFile> office_files(const nlohmann::json& wanted) {
  std::vector<evaluate::JobFile> files = worker_files({kOfficeWorker, "ballast_serving.py"});
  files.push_back({"ballast.wanted.json", json_text(wanted)});
  return files;
}

std::string office_error_text(const nlohmann::json& error) {
  static const std::map<std::string, const char*> kMeanings{
      {"Err:502", "an invalid argument"},
      {"Err:504", "an invalid argument"},
      {"Err:507", "a formula that LibreOffice cannot read"},
      {"Err:508", "a formula that LibreOffice cannot read"},
      {"Err:522", "a circular reference"},
      {"Err:523", "a calculation that does not converge"},
      {"#NAME?", "a name or a function that LibreOffice does not know"}};
  const std::string code = text::excerpt(error.value("error", ""));
  const auto meaning = kMeanings.find(code);
  return meaning != kMeanings.end() ? code + " (" + meaning->second + ")" : code;
}

nlohmann::json office_address(const text::Book& book, const text::CellAddress& address) {
  return {book.sheets()[address.sheet].name, address.row - 1, address.column};
}

}  // namespace ballast::adapters
