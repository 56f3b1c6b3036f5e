#include "support/data/stand_in_energyplan.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ballast::test {

std::string stand_in_energyplan_case(char decimal, bool wide) {
  // As in real cases, one key stands twice, a value may be empty, and "xxx" pads the end.
  std::string latin1 = fmt::format(
      "EnergyPLAN version\n698\nEnergyUnit=\nTWh/year\nCapacityUnit=\nMW\nMonetaryUnit=\nXTS\n"
      "Input_el_demand_Twh=\n27{0}5\ninput_RES1_capacity=\n2400\ninput_cshp_el_gr3=\n1{0}75\n"
      "NameRES1=\n{1}\nNameRES2=\n\ninput_RES1_factor=\n0{0}125\ninput_cshp_el_gr3=\n1{0}75\n"
      "Filnavn_elbehov=\nStand-in demand.txt\nFilnavn_wind=\nstand_in_wind.txt\n"
      "Filnavn_wave=\n{1}.txt\nFilnavn_pv=\nconst.txt\nxxx\nxxx\nxxx\nxxx\n",
      decimal, wide ? "Pr\xF8ve" : "Trial");
  if (!wide) return latin1;
  std::string bytes = "\xFF\xFE";
  for (const char c : latin1) {
    if (c == '\n') bytes += {'\r', '\0'};
    bytes += {c, '\0'};
  }
  return bytes;
}

std::string stand_in_energyplan_distribution() {
  std::string text = "/ a stand-in\n/ it rises through each day";
  for (int hour = 0; hour < 8784; ++hour) text += fmt::format("\n0,{}", 600 + 15 * (hour % 24));
  return text;
}

std::string stand_in_energyplan_result() {
  // A label's value is in the first, second or third cell after it. The table on the right starts
  // in the seventh cell, and has labels and numbers of its own.
  constexpr std::array<std::array<const char*, 2>, 16> kSummary{
      {{"EnergyPLAN model 16.3", ""},
       {"RESULT: Data-set:", "stand-in.txt"},
       {"Total Calculation Time", "00:00:01"},
       {"ANNUAL CO2 EMISSIONS (Mt):", ""},
       {"CO2-emission (total)", "   7,125"},
       {"CO2-emission (corrected)", "   6,500"},
       {"RES share of PES", "    41,5\tpercent"},
       {"ANNUAL FUEL CONSUMPTIONS (TWh/year)", "TOTAL:  \tHOUSEHOLDS:"},
       {"Fuel Consumption (total)", "  203,75"},
       {"Biomass Consumption", "   31,25\t    2,50"},
       {"ANNUAL COSTS (M XTS)", "TOTAL:  \tVARIABLE:\tBREAKDOWN:"},
       {"Fuel ex. Ngas exchange", "\t     870"},
       {"Biomass", "\t\t     512"},
       {"Variable costs", "    2048"},
       {"TOTAL ANNUAL COSTS", "   16384"},
       {"", ""}}};
  std::string text;
  for (int line = 0; const auto& [label, cells] : kSummary) {
    std::string left = fmt::format("{:<37}\t{}", label, cells);
    left.append(static_cast<std::size_t>(5 - std::ranges::count(left, '\t')), '\t');
    text += fmt::format("{:<90}\t{:<20}\t{:8}\t{:8}\r\n", left,
                        line % 2 == 0 ? "Biomass" : "Pr\xF8ve", 900 + line, 70 + line);
    ++line;
  }
  text +=
      "\r\n\r\n"
      "                 \tElectr. \t  Wind  \t   PV   \t Import \t Import \t Import \r\n"
      "                 \t Demand\t Electr.\t Electr.\t Electr.\tPayment \t Gas    \r\n"
      "\r\nTOTAL FOR ONE YEAR (TWh/year):\r\n"
      "Annual:        \t   27,50\t    9,25\t    4,40\t    1,10\t   55,00\t    6,75\r\n"
      "\r\nMONTHLY AVERAGE VALUES (MW):\r\n";
  // Column c holds 1000 c + r in row r, where January is row 1.
  for (int row = 1;
       const char* name :
       {"January", "February", "March", "April", "May", "June", "July", "August", "September",
        "October", "November", "December", "Annual Average", "Annual Maximum", "Annual Minimum"}) {
    text += fmt::format("{}{:<14}", row == 13 ? "\r\n" : "", name);
    for (int column = 1; column <= 6; ++column) text += fmt::format("\t{:8}", 1000 * column + row);
    text += "\r\n";
    ++row;
  }
  return text;
}

}  // namespace ballast::test
