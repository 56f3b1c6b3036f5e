#include "ballast/evaluate/series.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "ballast/evaluate/cache/packing.h"

namespace ballast::evaluate {
namespace {

/// Programs print few digits, so most columns are whole numbers over a power of ten.
constexpr int kMostPackedDecimals = 15;

/// The fewest decimals that give every value back exactly, or one more than the most.
int decimals_of(const std::vector<double>& values, double& power) {
  int decimals = 0;
  for (power = 1; decimals <= kMostPackedDecimals; ++decimals, power *= 10) {
    const auto is_exact = [&](double value) {
      return std::abs(value * power) < 0x1p53 && std::round(value * power) / power == value;
    };
    if (std::ranges::all_of(values, is_exact)) break;
  }
  return decimals;
}

/// Whole numbers as differences, with the sign in the lowest bit. Others as they are.
void pack_column(const std::vector<double>& values, Packer& fields) {
  double power = 1;
  const int decimals = decimals_of(values, power);
  fields.count(static_cast<std::uint64_t>(decimals));
  std::int64_t last = 0;
  for (const double value : values) {
    if (decimals > kMostPackedDecimals) {
      fields.number(value);
      continue;
    }
    const std::int64_t whole = std::llround(value * power);
    const std::int64_t step = whole - std::exchange(last, whole);
    fields.count(static_cast<std::uint64_t>(step < 0 ? -2 * step - 1 : 2 * step));
  }
}

std::vector<double> unpack_column(std::size_t size, Unpacker& fields) {
  const std::uint64_t decimals = fields.count();
  if (size > fields.left()) throw std::out_of_range("a stored series is cut short");
  double power = 1;
  for (std::uint64_t i = 0; i < decimals && i < kMostPackedDecimals; ++i) power *= 10;
  std::vector<double> values(size);
  std::uint64_t whole = 0;
  for (double& value : values) {
    if (decimals > kMostPackedDecimals) {
      value = fields.number();
      continue;
    }
    const std::uint64_t step = fields.count();
    whole += step % 2 == 0 ? step / 2 : ~(step / 2);
    value = static_cast<double>(std::bit_cast<std::int64_t>(whole)) / power;
  }
  return values;
}

}  // namespace

std::string pack_series(const Series& series) {
  Packer fields;
  fields.count(series.is_dated ? 1 : 0).count(series.values.size());
  pack_column(*series.at, fields);
  pack_column(series.values, fields);
  return fields.bytes();
}

Series unpack_series(std::string_view bytes) {
  Unpacker fields(bytes);
  Series series{.is_dated = fields.count() != 0};
  const std::size_t size = fields.count();
  series.at = std::make_shared<const std::vector<double>>(unpack_column(size, fields));
  series.values = unpack_column(size, fields);
  return series;
}

}  // namespace ballast::evaluate
