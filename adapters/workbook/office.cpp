#include "ballast/adapters/workbook/office.h"

#include "ballast/adapters/external/program.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/evaluate/files/file_pattern.h"
#include "ballast/evaluate/local/tools.h"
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
  const auto installed = evaluate::expand_pattern("/opt/libreoffice*/program/soffice");
  if (!installed.empty()) return installed.back();
  study.model.fail(
      "a workbook is recalculated by LibreOffice, which was not found; on Debian and Ubuntu "
      "install libreoffice-calc-nogui and python3-uno, or give its soffice with program=\"...\"");
}

/// LibreOffice's own builds bring a Python. Those of a distribution use the system's, and not an
/// environment that may come first on PATH.
std::filesystem::path python_of_office(const std::filesystem::path& office,
                                       const study::Study& study) {
  for (const std::filesystem::path& python :
       {std::filesystem::canonical(office).parent_path() / "python",
        std::filesystem::path("/usr/bin/python3")}) {
    if (std::filesystem::is_regular_file(python)) return python;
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
      .arguments = {python.filename() == "python" ? "-B" : "-BE", std::string(kOfficeWorker),
                    office, std::filesystem::absolute(study.model.path("file")).lexically_normal()},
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
