// The stand-in simulators of surrogate/energy_systems.h, as a program.
// Usage: energy_system national|islands FILE, where each line of FILE is a name and a value.

#include <fstream>
#include <iostream>

#include "bench/surrogate/energy_systems.h"

int main(int count, char** words) try {
  if (count != 3) throw std::invalid_argument("usage: energy_system national|islands FILE");
  std::map<std::string, double> inputs;
  std::ifstream file(words[2]);
  for (std::string name; file >> name;) file >> inputs[name];
  const auto system = std::string(words[1]) == "national" ? ballast::test::national_system
                                                          : ballast::test::island_system;
  std::cout.precision(12);
  for (const auto& [name, total] : system([&](const char* input) { return inputs.at(input); }))
    std::cout << name << ": " << total << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
