#include "ballast/starter/offers/templates.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "ballast/adapters/edits/edit.h"
#include "ballast/adapters/inputs/input_file.h"
#include "ballast/text/file.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::starter {

std::optional<std::string> template_of(const std::string& file,
                                       const std::vector<VariableDraft>& drafts) {
  const std::vector<const VariableDraft*> edits = edits_of_file(drafts, file);
  if (edits.empty() || edits.back()->scaled_values > 0 || text::is_workbook(text::read_start(file)))
    return std::nullopt;
  const adapters::EncodedText read = adapters::read_encoded(file, {});
  const std::string& source = read.utf8;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kDelimiters{
      {{"{{", "}}"}, {"<%", "%>"}, {"@[", "]@"}, {"@@{", "}@@"}}};
  const auto marks =
      *std::find_if(kDelimiters.begin(), kDelimiters.end() - 1,
                    [&](const auto& pair) { return source.find(pair.first) == std::string::npos; });

  const study::Variables none;
  adapters::EditSource picking{source, file, {.decimal = edits[0]->decimal}};
  std::map<std::size_t, std::pair<std::size_t, std::string>> gaps;  // by where they begin
  for (const VariableDraft* draft : edits) {
    InputNumber number = draft->number;
    if (number.end == 0) {
      study::Element edit{.tag = "set", .attributes = {{"value", "0"}}};
      for (const auto& [name, value] : draft->selector) {
        if (!value.empty()) edit.attributes.push_back({name, value});
      }
      const adapters::Slot slot = adapters::Edit(edit, none).pick(picking).at(0);
      number.begin = slot.begin + slot.lead;
      number.end = slot.end - slot.trail;
      if (!draft->is_whole && number.value == std::floor(number.value)) number.format = "#";
    }
    gaps[number.begin] = {
        number.end, fmt::format("{}{}{}{}{}", marks.first, draft->name,
                                number.format.empty() ? "" : ":", number.format, marks.second)};
  }
  std::string content;
  std::size_t copied = 0;
  for (const auto& [begin, gap] : gaps) {
    content.append(source, copied, begin - copied).append(gap.second);
    copied = gap.first;
  }
  return text::encode(content.append(source, copied), read.encoding);
}

}  // namespace ballast::starter
