#include "ballast/evaluate/cache/recording.h"

#include <fmt/core.h>

#include <cmath>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/job.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::evaluate {
namespace {

/// Small printed output is kept even if nothing reads it yet, so that a later output can.
constexpr std::size_t kLargestUnreadStream = 16'000;

std::string reading_key(const Reader& reader) { return reader.file + '\n' + reader.fingerprint; }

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
  const std::string bytes = size <= kLargestReadFile ? text::read_bytes(path) : "";
  Document document(shown_name(file), bytes);
  for (const Reader& reader : readers) {
    if (reader.file != file) continue;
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
                  Recording& recording) {
  std::map<std::string, bool> is_read{{kStdoutFile, false}, {kStderrFile, false}};
  for (const Reader& reader : readers) is_read[reader.file] = true;
  for (const auto& [file, read] : is_read) {
    const std::filesystem::path path = locate(file);
    std::error_code missing;
    const std::uintmax_t size = std::filesystem::file_size(path, missing);
    recording.files.erase(file);
    if (missing) {
      if (read) recording.files[file] = std::nullopt;
    } else if (size <= (read ? kLargestKeptFile : kLargestUnreadStream)) {
      recording.files[file] = size == 0 ? "" : text::read_bytes(path);
    } else if (read) {
      record_values(readers, file, path, size, recording);
    }
  }
}

std::optional<std::vector<Reading>> replay(const std::vector<Reader>& readers,
                                           const Recording& recording) {
  std::vector<Reading> readings;
  std::map<std::string, Document> documents;
  for (const Reader& reader : readers) {
    const auto file = recording.files.find(reader.file);
    if (file == recording.files.end()) {
      const auto kept = kept_reading(reader, recording);
      if (!kept) return std::nullopt;
      readings.push_back(*kept);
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

}  // namespace ballast::evaluate
