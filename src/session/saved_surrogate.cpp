#include "ballast/session/saved_surrogate.h"

#include "ballast/analysis/surrogate/saved.h"
#include "ballast/evaluate/cache/digest.h"
#include "ballast/evaluate/cache/packing.h"
#include "ballast/report/results.h"
#include "ballast/session/session.h"
#include "ballast/text/file.h"

namespace ballast::session {
namespace {

constexpr std::string_view kSurrogateMark = "Ballast surrogate\n";
/// Raise it whenever the fields change, or what a kernel's hyperparameters mean.
constexpr std::uint64_t kSurrogateFormat = 1;
constexpr const char* kWriteAgain = "`ballast run` writes it again from the cached runs";

/// From the results to the study file. A study that reads no other file is not looked for, so that
/// its results are the same wherever they are.
std::filesystem::path way_to_study(const study::Study& study,
                                   const std::vector<std::string>& settings,
                                   const std::filesystem::path& results) try {
  load_study(study.source, results / study.file.filename(), settings);
  return study.file.filename();
} catch (const InputError&) {
  return std::filesystem::proximate(study.file, results);
}

}  // namespace

std::string SavedSurrogate::save(const study::Study& study,
                                 const std::vector<std::string>& settings,
                                 const std::filesystem::path& results, std::string_view packed) {
  evaluate::Packer body;
  body.text(study.source).text(way_to_study(study, settings, results).generic_string());
  body.count(study.seed).count(settings.size());
  for (const std::string& setting : settings) body.text(setting);
  body.text(packed);
  evaluate::Packer fields;
  fields.raw(kSurrogateMark).count(kSurrogateFormat);
  return fields.text(evaluate::digest_of(body.bytes()).view()).text(body.bytes()).bytes();
}

SavedSurrogate::SavedSurrogate(const std::filesystem::path& results)
    : file_(results / report::kSurrogateFile) {
  if (!std::filesystem::exists(file_)) {
    throw InputError({results.generic_string()},
                     "this folder holds no surrogate; name the results of a study with <optimize "
                     "strategy=\"surrogate\">. If they are of an earlier version, run the study "
                     "again with --reuse");
  }
  const std::string bytes = text::read_bytes(file_);
  const auto refuse = [&](const std::string& reason) {
    return InputError({file_.generic_string()}, reason + "; " + kWriteAgain);
  };
  try {
    evaluate::Unpacker fields(bytes);
    if (fields.take(kSurrogateMark.size()) != kSurrogateMark) throw refuse("this file is damaged");
    if (fields.count() != kSurrogateFormat) throw refuse("another version of Ballast wrote this");
    const std::string_view digest = fields.text();
    const std::string_view rest = fields.text();
    if (evaluate::digest_of(rest).view() != digest) throw refuse("this file is damaged");

    evaluate::Unpacker body(rest);
    std::string source(body.text());
    const std::filesystem::path study_file = results / body.text();
    const std::uint64_t seed = body.count();
    std::vector<std::string> settings;
    for (auto left = body.count(); left > 0; --left) settings.emplace_back(body.text());
    study_ = load_study(std::move(source), std::filesystem::weakly_canonical(study_file), settings);
    study_.seed = seed;
    packed_ = body.text();
    outputs_ = analysis::outputs_of_surrogate(packed_);
  } catch (const std::out_of_range&) {
    throw refuse("this file is damaged");
  }
}

analysis::Front SavedSurrogate::predict(const std::vector<std::vector<double>>& designs,
                                        int threads) const {
  if (auto front = analysis::predict_designs(study_, packed_, designs, threads))
    return std::move(*front);
  throw InputError({file_.generic_string()},
                   std::string("a file that the study's variables come from has changed since this "
                               "was written; ") +
                       kWriteAgain);
}

}  // namespace ballast::session
