#include "ballast/adapters/energyplan/case_file.h"

#include "ballast/text/strings.h"

namespace ballast::adapters {

bool is_energyplan_case(std::string_view utf8) {
  return text::lower(text::trim(utf8.substr(0, 100))).starts_with("energyplan version");
}

std::optional<text::Number> energyplan_number(std::string_view cell) {
  const bool has_comma = cell.find(',') != std::string_view::npos;
  if (has_comma && cell.find('.') != std::string_view::npos) return std::nullopt;
  return text::whole_number(cell, {.decimal = has_comma ? ',' : '.'});
}

bool CaseFile::Entry::names_distribution() const {
  return text::lower(key).starts_with("filnavn_");
}

CaseFile::CaseFile(EncodedText source, std::string file)
    : source_(std::move(source)), file_(std::move(file)) {
  if (!is_energyplan_case(source_.utf8)) {
    throw InputError(
        {file_, 1},
        "a case starts with the line \"EnergyPLAN version\"; name a file that EnergyPLAN saved");
  }
  const std::vector<std::string_view> lines = text::lines(source_.utf8);
  int commas_over_points = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view key = text::trim(lines[i]);
    if (!key.ends_with('=')) continue;
    if (++i == lines.size())
      throw InputError({file_, static_cast<int>(i)},
                       "the file ends before this key's value; save it again");
    const auto begin = static_cast<std::size_t>(lines[i].data() - source_.utf8.data());
    entries_.push_back({std::string(text::trim(key.substr(0, key.size() - 1))),
                        std::string(text::trim(lines[i])), static_cast<int>(i + 1), begin,
                        begin + lines[i].size()});
    if (!energyplan_number(lines[i])) continue;
    if (lines[i].find(',') != std::string_view::npos) ++commas_over_points;
    if (lines[i].find('.') != std::string_view::npos) --commas_over_points;
  }
  if (commas_over_points > 0) decimal_ = ',';
}

std::vector<std::string> CaseFile::keys() const {
  std::vector<std::string> all;
  all.reserve(entries_.size());
  for (const Entry& entry : entries_) all.push_back(entry.key);
  return all;
}

std::vector<std::size_t> CaseFile::find(std::string_view key) const {
  key = text::trim(key);
  if (key.ends_with('=')) key.remove_suffix(1);
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (text::equal_ignoring_case(entries_[i].key, key)) found.push_back(i);
  }
  return found;
}

std::string CaseFile::with(const std::map<std::size_t, std::string>& values) const {
  std::string edited;
  std::size_t copied = 0;
  for (const auto& [position, value] : values) {
    edited.append(source_.utf8, copied, entries_[position].begin - copied).append(value);
    copied = entries_[position].end;
  }
  return text::encode(edited.append(source_.utf8, copied), source_.encoding);
}

}  // namespace ballast::adapters
