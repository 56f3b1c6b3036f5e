#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/analysis/front/front.h"

namespace ballast::session {

/// The surrogate in a results folder, with its study as it was run.
class SavedSurrogate {
 public:
  /// The bytes of the file. `settings` are those of --set.
  static std::string save(const study::Study& study, const std::vector<std::string>& settings,
                          const std::filesystem::path& results, std::string_view packed);

  /// Throws InputError if the folder has none that this version can read.
  explicit SavedSurrogate(const std::filesystem::path& results);

  const study::Study& study() const { return study_; }
  const std::vector<evaluate::Output>& outputs() const { return outputs_; }

  /// At coordinates along Variables::design. Throws InputError if the study's files have changed.
  analysis::Front predict(const std::vector<std::vector<double>>& designs, int threads) const;

 private:
  std::filesystem::path file_;
  study::Study study_;
  std::vector<evaluate::Output> outputs_;
  std::string packed_;
};

}  // namespace ballast::session
