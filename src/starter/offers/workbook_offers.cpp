#include <fmt/format.h>

#include <algorithm>

#include "ballast/starter/offers/offers.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::starter {

Offers offers_in_workbook(std::string_view bytes, const std::string& file) {
  const text::WorkbookCells book(bytes, file);
  Offers offers;
  for (std::size_t sheet = 0; sheet < book.sheet_count(); ++sheet) {
    const auto& cells = book.sheet(sheet);
    if (cells.empty()) continue;
    const std::string first = book.name(cells.begin()->first);
    const std::string sheet_name = first.substr(0, first.rfind('!'));
    Offers own;
    if (std::ranges::none_of(cells, [](const auto& cell) { return cell.second.has_formula; })) {
      std::string table;
      book.find_table(sheet_name, {}, table);
      own = offers_in_table(table, {.style = {.decimal = '.'}, .separator = ','});
      for (Offer& offer : own) {
        offer.draft.selector.emplace_back("sheet", sheet_name);
        offer.draft.group.insert(0, sheet_name + '!');
        offer.names.push_back(sheet_name + ' ' + offer.names.back());
        std::erase(offer.names, "");
      }
    }
    const bool is_table = !own.empty();
    for (const auto& [address, cell] : cells) {
      const auto value = text::parse_number(cell.text);
      if (is_table || cell.has_formula || !value) continue;
      const std::string defined = book.defined_name(address);
      const std::string label = book.label(address);
      const std::string place = book.name(address);
      const text::Heading heading = text::split_heading(label);
      const std::string name = !defined.empty() ? defined
                               : label.empty()  ? place
                                                : std::string(heading.name);
      own.push_back(offer_of_number({name, name + ' ' + text::short_name(address)},
                                    fmt::format("{} {}", place, label),
                                    {{"cell", defined.empty() ? place : defined}}, *value,
                                    cell.text, static_cast<int>(address.row)));
      own.back().draft.number.unit = heading.unit;
      own.back().draft.group = sheet_name;
    }
    offers.insert(offers.end(), own.begin(), own.end());
  }
  return offers;
}

}  // namespace ballast::starter
