#include "ballast/evaluate/files/study_memory.h"

#include "ballast/evaluate/cache/packing.h"

namespace ballast::evaluate {
namespace {

constexpr std::string_view kMemoryMark = "study";

}  // namespace

std::string pack(const StudyMemory& memory) {
  Packer fields;
  fields.text(kMemoryMark).text(memory.baseline.view()).count(memory.inputs.size());
  for (const auto& [path, digest] : memory.inputs) fields.text(path).text(digest.view());
  fields.count(memory.written.size());
  for (const auto& [path, file] : memory.written) {
    fields.text(path).count(file.is_frozen ? 1 : 0).count(file.is_tolerated ? 1 : 0);
    fields.text(file.original ? file.original->view() : "").count(file.authors.size());
    for (const auto& [point, values] : file.authors) fields.text(point.view()).text(values.view());
  }
  fields.count(memory.sample.size());
  for (const double number : memory.sample) fields.number(number);
  return fields.bytes();
}

StudyMemory unpack_memory(std::string_view payload) try {
  Unpacker fields(payload);
  const auto digest = [&] { return digest_from(fields.text()).value_or(Digest{}); };
  StudyMemory memory;
  if (fields.text() != kMemoryMark) return memory;
  memory.baseline = digest();
  for (auto left = fields.count(); left > 0; --left) {
    const std::string path(fields.text());
    memory.inputs[path] = digest();
  }
  for (auto left = fields.count(); left > 0; --left) {
    WrittenFile& file = memory.written[std::string(fields.text())];
    file.is_frozen = fields.count() != 0;
    file.is_tolerated = fields.count() != 0;
    file.original = digest_from(fields.text());
    for (auto more = fields.count(); more > 0; --more) file.authors.push_back({digest(), digest()});
  }
  for (auto left = fields.count(); left > 0; --left) memory.sample.push_back(fields.number());
  return memory;
} catch (const std::out_of_range&) {
  return {};
}

}  // namespace ballast::evaluate
