#include "ballast/study/study.h"

#include <fmt/format.h>

#include "ballast/study/sections/model_needs.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

constexpr long long kStudyVersion = 1;
constexpr std::uintmax_t kLargestStudyBytes = 10'000'000;
constexpr long long kLargestSeed = 1LL << 53;

void apply_settings(const Settings& settings, Study& study) {
  for (const auto& [name, value] : settings) {
    const Place place{fmt::format("--set {}={}", name, value)};
    if (study.model_type == "builtin" && !study.variables.find(name)) {
      Variable variable{.name = name, .place = place};
      if (!text::whole_number(value)) variable.labels = {value};
      study.variables.all.push_back(std::move(variable));
    }
    study.variables.fix(name, value, place);
  }
}

}  // namespace

Study parse_study(std::string source, const std::filesystem::path& file, const Settings& settings) {
  const Element root = parse_xml(source, file);
  if (root.tag != "study") root.fail("a study starts with <study version=\"1\">");
  if (root.find_integer("version", 1, 1000).value_or(kStudyVersion) > kStudyVersion) {
    root.fail(fmt::format("this Ballast reads studies up to version {}; upgrade it", kStudyVersion),
              "version");
  }
  root.allow({"version", "name", "seed"},
             {"model", "variables", "uq", "optimize", "screen", "sweep", "compare", "slurm"});
  const Element* model = root.child("model");
  if (model == nullptr) root.fail("needs a <model>, such as <model type=\"command\">");

  Study study{
      .file = file,
      .source = std::move(source),
      .name = root.find("name").value_or(file.stem().string()),
      .seed = static_cast<std::uint64_t>(root.find_integer("seed", 0, kLargestSeed).value_or(1)),
      .model = *model,
      .model_type = text::lower(text::trim(model->find("type").value_or("")))};
  if (const Element* variables = root.child("variables"))
    study.variables = parse_variables(*variables);
  adapt_to_model(study.model, study.variables);
  apply_settings(settings, study);
  settle_nominal_design(study.variables);
  if (const Element* uq = root.child("uq")) study.uq = parse_uq(*uq, study.variables);
  if (const Element* optimize = root.child("optimize")) {
    study.optimize = parse_optimize(*optimize, study.variables, study.uq.has_value());
  }
  if (const Element* screen = root.child("screen"))
    study.screen = parse_screen(*screen, study.variables);
  if (const Element* sweep = root.child("sweep"))
    study.sweep = parse_sweep(*sweep, study.variables);
  if (const Element* compare = root.child("compare")) {
    if (!study.uq)
      compare->fail(
          "it compares designs under uncertainty; add <uq/> to the study, or use `ballast eval "
          "--points`");
    if (study.optimize || study.screen || study.sweep) {
      compare->fail(
          fmt::format("it cannot be combined with <{}>; put it in a study of its own, which shares "
                      "this one's cached runs",
                      study.optimize ? "optimize"
                      : study.screen ? "screen"
                                     : "sweep"));
    }
    study.compare = parse_compare(*compare, study.variables);
  }
  if (const Element* slurm = root.child("slurm")) study.slurm = *slurm;
  return study;
}

Study read_study(const std::filesystem::path& file, const Settings& settings) {
  const std::filesystem::path path =
      std::filesystem::is_directory(file) ? file / "study.xml" : file;
  std::error_code unknown;
  if (std::filesystem::file_size(path, unknown) > kLargestStudyBytes && !unknown) {
    throw InputError({path.generic_string()},
                     "a study can be 10 MB at most; keep series and tables in separate files");
  }
  return parse_study(text::read_text(path), path, settings);
}

}  // namespace ballast::study
