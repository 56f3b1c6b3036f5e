#pragma once

#include <any>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "ballast/evaluate/series.h"
#include "ballast/text/encoding.h"

namespace ballast::evaluate {

/// A file that a run wrote. What is worked out from it is kept, for the next reader of the file.
class Document {
 public:
  Document(std::string name, std::string_view bytes) : name_(std::move(name)), bytes_(bytes) {}

  /// As users know it: "out.txt" or "stdout".
  const std::string& name() const { return name_; }
  std::string_view bytes() const { return bytes_; }
  /// As UTF-8.
  const std::string& text() {
    return once<std::string>("text", [&] { return text::decode(bytes_); });
  }

  /// As UTF-8 without a terminal's colour codes; of a workbook, its sheet as CSV. Most files need
  /// no copy for that.
  std::string_view plain_text();

  /// The result of `make`, which is called only the first time that `key` is asked for.
  template <typename Result, typename Make>
  const Result& once(const std::string& key, const Make& make) {
    std::any& kept = kept_[key];
    if (!kept.has_value()) kept = Result(make());
    return *std::any_cast<Result>(&kept);
  }

 private:
  std::string name_;
  std::string_view bytes_;
  std::map<std::string, std::any> kept_;
};

/// One number taken from a document, or the reason why the run has failed.
struct Reading {
  double value = 0;
  double resolution = 0;  ///< the place value of its last printed digit; 0 if it was not printed
  int line = 0;
  std::string source;  ///< the text that it came from, to show the user
  std::string error;
  std::string warning;  ///< something that the run said, and that the user should see
  std::shared_ptr<const Series> series;  ///< if the reader takes a whole column
};

struct Reader {
  std::string name;  ///< of the output that it serves; empty for a check
  std::string file;  ///< in the run's folder
  /// Differs whenever `read` could give another result. Values of large files are cached by it.
  std::string fingerprint;
  /// May throw InputError, which fails the run.
  std::function<Reading(Document&)> read;
  /// A check of an error log, say, passes if there is no log.
  bool file_is_optional = false;
  /// It looks for a sign of failure. Fixing the cause may be enough for the same run to succeed.
  bool is_check = false;
  /// The fingerprint under which a run of cache format 1 holds its value, if that was another.
  std::string first_fingerprint;
  /// Runs of cache format 1 did not have this check, and pass it if their file was not kept.
  bool spares_first_format = false;
  /// It reads nothing, but keeps the file or folder for a later stage of a chain. The reading's
  /// `value` is its size, and its `source` its digest.
  bool passes_on = false;
};

}  // namespace ballast::evaluate
