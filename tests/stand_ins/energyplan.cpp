// A stand-in for EnergyPLAN, for tests. It takes the same arguments, reads a real case and its
// distributions, and writes a result of the same layout and size. Its energy system is a toy: wind
// and imports meet the demand. It builds natively, and for Windows with mingw-w64.

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#ifdef _WIN32
#include <windows.h>
#else
#include <unistd.h>
#endif

namespace {

constexpr std::size_t kHours = 8784;
constexpr int kOtherColumns = 151;

[[noreturn]] void wait_on_dialog(const std::string& message) {
#ifdef _WIN32
  MessageBoxA(nullptr, message.c_str(), "EnergyPLAN stand-in", MB_OK);
#else
  std::puts(message.c_str());
  ::pause();
#endif
  std::exit(1);
}

/// Lines of ASCII, from UTF-16 or from single bytes.
std::vector<std::string> lines_in(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) wait_on_dialog("File not found: " + file.string());
  std::string bytes(std::istreambuf_iterator<char>(stream), {});
  std::erase_if(bytes, [](char c) { return c == '\0' || c == '\r'; });
  std::vector<std::string> lines;
  std::istringstream all(bytes);
  for (std::string line; std::getline(all, line);) lines.push_back(line);
  return lines;
}

double number_in(std::string text) {
  std::replace(text.begin(), text.end(), ',', '.');
  return std::stod(text);
}

std::vector<double> distribution(const std::filesystem::path& home, const std::string& name) {
  std::vector<double> values;
  for (const std::string& line : lines_in(home / "energyPlan Data" / "Distributions" / name)) {
    if (!line.starts_with('/')) values.push_back(number_in(line));
  }
  if (values.size() != kHours) wait_on_dialog("Not 8784 values: " + name);
  return values;
}

std::string cell(double value, int decimals) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "\t%8.*f", decimals, value);
  std::replace(text.begin(), text.end(), '.', ',');
  return text.data();
}

std::string repeated(const std::string& text) {
  std::string all;
  for (int i = 0; i < kOtherColumns; ++i) all += text;
  return all + "\r\n";
}

void simulate(const std::filesystem::path& home, const std::filesystem::path& case_file,
              const std::filesystem::path& result_file) {
  const std::vector<std::string> lines = lines_in(case_file);
  std::map<std::string, std::string> keys;
  for (std::size_t i = 0; i + 1 < lines.size(); i += 2) keys[lines[i]] = lines[i + 1];
  const double demand_twh = number_in(keys["Input_el_demand_Twh="]);
  const double wind_mw = number_in(keys["input_RES1_capacity="]);
  if (demand_twh == 0) wait_on_dialog("Floating point division by zero");
  const std::vector<double> shape = distribution(home, keys["Filnavn_elbehov="]);
  const std::vector<double> wind = distribution(home, keys["Filnavn_wind="]);

  const std::string zeros = repeated(cell(0, 0));
  const double scale = demand_twh * 1e6 / std::accumulate(shape.begin(), shape.end(), 0.0);
  std::array<double, 3> sums{};
  bool excess = false;
  std::string hourly;
  for (std::size_t hour = 0; hour < kHours; ++hour) {
    const double shortfall = scale * shape[hour] - wind_mw * wind[hour];
    const std::array flows{scale * shape[hour], wind_mw * wind[hour], std::max(0.0, shortfall)};
    excess = excess || shortfall < 0;
    std::string row = std::to_string(hour + 1);
    for (std::size_t i = 0; i < flows.size(); ++i) {
      sums[i] += flows[i] / 1e6;
      row += cell(flows[i], 0);
    }
    row += zeros;
    if (hour % 100 == 99) std::replace(row.begin(), row.end(), '\t', '\0');
    hourly += row;
  }

  std::ofstream out(result_file, std::ios::binary);
  if (excess) out << "WARNING: Critical Excess Electricity Production\r\n";
  out << "EnergyPLAN model stand-in\r\n"
      << "CO2-emission (corrected)     " << cell(0.3 * sums[2], 3)
      << "\t\t\t\t\tBiomass\t       9\r\n"
      << "TOTAL ANNUAL COSTS           " << cell(1.1 * wind_mw + 400 * sums[2], 0) << "\r\n\r\n"
      << "     \tElectr. \t  Wind  \t Import " << repeated("\t Spare  ")
      << "     \t Demand \t Electr.\t Electr." << repeated("\t Heat   ")
      << "\r\nTOTAL FOR ONE YEAR (TWh/year):\r\nAnnual:   " << cell(sums[0], 2) << cell(sums[1], 2)
      << cell(sums[2], 2) << zeros << "\r\nHOURLY VALUES:\r\n"
      << hourly;
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv, argv + argc);
  const std::filesystem::path home = std::filesystem::absolute(words[0]).parent_path();
  if (const char* log = std::getenv("STAND_IN_LOG"))
    std::ofstream(log, std::ios::app) << words.at(1) << "\n";
  if (words.size() == 5 && words[1] == "-i" && words[3] == "-ascii") {
    simulate(home, words[2], words[4]);
  } else if (words.size() > 5 && words[1] == "-spool" && words.size() == std::stoul(words[2]) + 5 &&
             words.back() == "run") {
    for (std::size_t i = 3; i + 2 < words.size(); ++i)
      simulate(home, home / "spool" / words[i], home / "spool" / "results" / (words[i] + ".txt"));
  } else {
    wait_on_dialog("The main window");
  }
}
