#include "ballast/evaluate/cache/recording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/job.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::evaluate {
namespace {

/// Small printed output is kept even if nothing reads it yet, so that a later output can.
constexpr std::size_t kLargestUnreadStream = 16'000;

std::string reading_key(const Reader& reader) { return reader.file + '\n' + reader.fingerprint; }

/// A file that is passed on is stored apart, and the recording has its digest under this key.
constexpr std::string_view kPassedEnding = "\npassed on";
std::string passed_key(const std::string& file) { return file + std::string(kPassedEnding); }

Reading reading_of_passed(const PassedFile& file) {
  return {.value = static_cast<double>(file.bytes), .source = std::string(file.digest.view())};
}

/// A series is stored as the source of a second reading.
std::string series_key(const Reader& reader) { return reading_key(reader) + "\npoints"; }

/// The stored value from a file that was too large to store.
std::optional<Reading> kept_reading(const Reader& reader, const Recording& recording) {
  const bool is_first_format = recording.manifests.empty();
  auto kept = recording.readings.find(reading_key(reader));
  if (kept == recording.readings.end() && is_first_format)
    kept = recording.readings.find(reader.file + '\n' + reader.first_fingerprint);
  if (kept != recording.readings.end()) {
    Reading reading = kept->second;
    if (const auto packed = recording.readings.find(series_key(reader));
        packed != recording.readings.end())
      reading.series = std::make_shared<const Series>(unpack_series(packed->second.source));
    return reading;
  }
  return is_first_format && reader.spares_first_format ? std::optional(Reading()) : std::nullopt;
}

Reading apply(const Reader& reader, Document& document) try {
  Reading reading = reader.read(document);
  if (reading.error.empty() && !std::isfinite(reading.value)) {
    reading.error = located({document.name(), reading.line}, "the value is not a finite number");
  }
  return reading;
} catch (const InputError& error) {
  return {.error = error.what()};
}

void record_values(const std::vector<Reader>& readers, const std::string& file,
                   const std::filesystem::path& path, std::uintmax_t size, Recording& recording) {
  const auto reads_it = [&](const Reader& reader) {
    return reader.file == file && !reader.passes_on;
  };
  if (std::ranges::none_of(readers, reads_it)) return;
  const std::string bytes = size <= kLargestReadFile ? text::read_bytes(path) : "";
  Document document(shown_name(file), bytes);
  for (const Reader& reader : readers) {
    if (!reads_it(reader)) continue;
    const Reading& reading = recording.readings[reading_key(reader)] =
        size <= kLargestReadFile
            ? apply(reader, document)
            : Reading{.error = fmt::format("{} is over {}, the most that is read; have the "
                                           "simulator write its results to a smaller file",
                                           document.name(), text::format_bytes(kLargestReadFile))};
    if (reading.series)
      recording.readings[series_key(reader)].source = pack_series(*reading.series);
  }
}

/// From a file that the recording does not hold itself.
std::optional<Reading> reading_without_file(const Reader& reader, const Recording& recording,
                                            PassedFiles* passed) {
  if (auto kept = reader.passes_on ? std::nullopt : kept_reading(reader, recording)) return kept;
  const auto noted = recording.readings.find(passed_key(reader.file));
  if (noted == recording.readings.end() || passed == nullptr) return std::nullopt;
  const std::optional<Digest> digest = digest_from(noted->second.source);
  if (!digest || !passed->has(*digest)) return std::nullopt;
  if (reader.passes_on) return noted->second;
  const std::string bytes = passed->bytes_of(*digest).value_or("");
  Document document(shown_name(reader.file), bytes);
  return apply(reader, document);
}

}  // namespace

std::string shown_name(const std::string& file) {
  return file == kStdoutFile ? "stdout" : file == kStderrFile ? "stderr" : file;
}

std::string pack(const Recording& recording) {
  Packer fields;
  fields.text(recording.failure)
      .text(recording.terms)
      .text(recording.row)
      .text(recording.columns.view());
  fields.count(recording.files.size());
  for (const auto& [name, bytes] : recording.files) {
    fields.text(name).count(bytes ? 1 : 0);
    if (bytes) fields.text(*bytes);
  }
  fields.count(recording.readings.size());
  for (const auto& [key, reading] : recording.readings) {
    fields.text(key)
        .number(reading.value)
        .number(reading.resolution)
        .count(static_cast<std::uint64_t>(reading.line));
    fields.text(reading.source).text(reading.error).text(reading.warning);
  }
  if (recording.manifests.empty()) return fields.bytes();
  fields.text(recording.layering).text(recording.remarks).count(recording.manifests.size());
  for (const Digest& manifest : recording.manifests) fields.raw(manifest.view());
  return fields.bytes();
}

Recording unpack_recording(std::string_view payload) {
  Unpacker fields(payload);
  Recording recording;
  recording.failure = fields.text();
  recording.terms = fields.text();
  recording.row = fields.text();
  fields.text().copy(recording.columns.bytes.data(), recording.columns.bytes.size());
  for (auto left = fields.count(); left > 0; --left) {
    std::optional<std::string>& bytes = recording.files[std::string(fields.text())];
    if (fields.count() != 0) bytes = fields.text();
  }
  for (auto left = fields.count(); left > 0; --left) {
    Reading& reading = recording.readings[std::string(fields.text())];
    reading.value = fields.number();
    reading.resolution = fields.number();
    reading.line = static_cast<int>(fields.count());
    reading.source = fields.text();
    reading.error = fields.text();
    reading.warning = fields.text();
  }
  if (fields.left() == 0) return recording;
  recording.layering = fields.text();
  recording.remarks = fields.text();
  for (auto left = fields.count(); left > 0; --left) {
    Digest& manifest = recording.manifests.emplace_back();
    fields.take(manifest.bytes.size()).copy(manifest.bytes.data(), manifest.bytes.size());
  }
  return recording;
}

void record_files(const std::vector<Reader>& readers,
                  const std::function<std::filesystem::path(const std::string&)>& locate,
                  Recording& recording, PassedFiles* passed) {
  std::map<std::string, bool> is_read{{kStdoutFile, false}, {kStderrFile, false}};
  std::set<std::string> passed_on;
  for (const Reader& reader : readers) {
    is_read[reader.file] = true;
    if (reader.passes_on && passed != nullptr) passed_on.insert(reader.file);
  }
  for (const auto& [file, read] : is_read) {
    const std::filesystem::path path = locate(file);
    std::error_code missing;
    const std::uintmax_t size = std::filesystem::file_size(path, missing);
    recording.files.erase(file);
    if (passed_on.contains(file) && (!missing || std::filesystem::is_directory(path))) {
      recording.readings[passed_key(file)] =
          reading_of_passed(passed->keep(path, shown_name(file)));
      record_values(readers, file, path, missing ? 0 : size, recording);
    } else if (missing) {
      if (read) recording.files[file] = std::nullopt;
    } else if (size <= (read ? kLargestKeptFile : kLargestUnreadStream)) {
      recording.files[file] = size == 0 ? "" : text::read_bytes(path);
    } else if (read) {
      record_values(readers, file, path, size, recording);
    }
  }
}

std::optional<std::vector<Reading>> replay(const std::vector<Reader>& readers,
                                           const Recording& recording, PassedFiles* passed) {
  std::vector<Reading> readings;
  std::map<std::string, Document> documents;
  for (const Reader& reader : readers) {
    const auto file = recording.files.find(reader.file);
    if (file == recording.files.end()) {
      const auto kept = reading_without_file(reader, recording, passed);
      if (!kept) return std::nullopt;
      readings.push_back(*kept);
    } else if (file->second && reader.passes_on && passed != nullptr) {
      readings.push_back(reading_of_passed(passed->keep_bytes(*file->second)));
    } else if (file->second) {
      Document& document =
          documents.try_emplace(reader.file, shown_name(reader.file), *file->second).first->second;
      readings.push_back(apply(reader, document));
    } else {
      readings.push_back(
          {.error = reader.file_is_optional ? "" : "the run did not write " + reader.file});
    }
  }
  return readings;
}

std::vector<Digest> files_passed_by(const Recording& recording) {
  std::vector<Digest> files;
  for (const auto& [key, reading] : recording.readings) {
    const std::optional<Digest> digest = digest_from(reading.source);
    if (key.ends_with(kPassedEnding) && digest) files.push_back(*digest);
  }
  return files;
}

}  // namespace ballast::evaluate
