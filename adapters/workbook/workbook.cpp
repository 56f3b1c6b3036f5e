#include "ballast/adapters/workbook/workbook.h"

#include <fmt/format.h>

#include "ballast/adapters/edits/edited_input.h"
#include "ballast/adapters/external/external.h"
#include "ballast/adapters/workbook/audit.h"
#include "ballast/adapters/workbook/office.h"
#include "ballast/adapters/workbook/recalculated_cells.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::adapters {
namespace {

std::string bytes_of_workbook(const study::Element& model) {
  std::string bytes = text::read_bytes(model.path("file"), model.place);
  if (!text::is_workbook(bytes)) {
    model.fail(fmt::format("{} is not an xlsx workbook, or has a password; open it in a "
                           "spreadsheet, and save it as .xlsx without one",
                           model.text("file")),
               "file");
  }
  return bytes;
}

/// Anything but a number, TRUE or FALSE is text, and never a formula.
nlohmann::json office_value(const std::string& written) {
  if (const auto number = text::parse_number(written, {.decimal = '.'})) return *number;
  if (written == "TRUE" || written == "FALSE") return written == "TRUE" ? 1.0 : 0.0;
  return written;
}

class WorkbookSimulator : public ExternalSimulator {
 public:
  explicit WorkbookSimulator(const Setup& setup)
      : ExternalSimulator(setup.study, {"file", "program"}, {"set", "scale", "shift"}),
        file_(std::filesystem::absolute(study_.model.path("file")).lexically_normal()),
        bytes_(bytes_of_workbook(study_.model)),
        cells_(bytes_, study_.model.path("file").lexically_normal().generic_string()),
        edits_(std::make_shared<const EditedInput>(edits_of_workbook(study_.model), study_)),
        read_(cells_) {
    source_name_ = study_.model.text("file");
    for (const study::Element* output : study_.model.all("output")) {
      if (output->has("expr")) {
        read_output(*output);
      } else {
        add_output(output_of(*output), read_.output_reader(*output), output->place);
      }
    }
    for (const study::Element* series : study_.model.all("series")) {
      evaluate::Reader reader = read_.series_reader(*series);
      add_series(with_named_axis(*series), std::move(reader));
    }
    finish_outputs(R"(name="npv" cell="Results!B5")");
    warn_of_frozen_parts(cells_, setup.facilities.warn);
    warn_of_unsteady_cells(cells_, read_.addresses(), setup.facilities.warn);
  }

  /// LibreOffice is the machine's, so the manifest has it and the key does not.
  evaluate::Job job(const evaluate::Point& point, const evaluate::Folders& folders) const override {
    evaluate::Job job = recipe_.job(point, folders);
    job.script.commands.push_back({.program = "LibreOffice"});
    job.dependencies.push_back(file_);
    nlohmann::json cells = nlohmann::json::array();
    for (const auto& [address, written] : edits_->cell_values(point, folders))
      cells.emplace_back(office_address(cells_.book(), address)).push_back(office_value(written));
    job.files.push_back({kCellsFile, json_text(cells)});
    return job;
  }

  void prepare(evaluate::Script& script) override {
    if (!command_) {
      command_ = office_command(study_);
      service_ = {office_files(read_.wanted())};
    }
    script.commands = {*command_};
    script.service = service_;
  }

  std::vector<std::shared_ptr<const EditedInput>> edited_inputs() const override {
    return {edits_};
  }

  std::string advice_on_unused(const std::string& name) const override {
    return fmt::format("add <set cell=\"...\" value=\"{{{{{}}}}}\"/>", name);
  }

  std::vector<std::string> describe_commands(const evaluate::Point& /*point*/) const override {
    return {fmt::format("{} recalculates all of {}", office_command(study_).arguments.at(2),
                        source_name_)};
  }

  std::string audit(const Warn& warn) const override {
    return audit_workbook(study_, cells_, read_.addresses(), warn);
  }

 private:
  /// Results name what a series lies over by the label of those cells, if they have one.
  study::Element with_named_axis(study::Element series) const {
    for (study::Element::Attribute& attribute : series.attributes) {
      if (attribute.name != "over") continue;
      const std::string label = cells_.label(cells_.pick(attribute.value).at(0).address);
      if (!label.empty()) attribute.value = label;
    }
    return series;
  }

  std::filesystem::path file_;
  std::string bytes_;
  text::WorkbookCells cells_;
  std::shared_ptr<const EditedInput> edits_;
  RecalculatedCells read_;
  std::optional<evaluate::Command> command_;  ///< from the first run on
  evaluate::Service service_;
};

}  // namespace

std::unique_ptr<Adapter> make_workbook_adapter(const Setup& setup) {
  return adapt(std::make_unique<WorkbookSimulator>(setup), setup);
}

}  // namespace ballast::adapters
