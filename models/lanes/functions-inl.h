// Functions of Real. Highway's own fuse multiply-adds where they can, and so differ between
// processors.

#if defined(BALLAST_FUNCTIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_FUNCTIONS_INL_H
#undef BALLAST_FUNCTIONS_INL_H
#else
#define BALLAST_FUNCTIONS_INL_H
#endif

#include <numbers>

#include "ballast/models/components/polynomial.h"
#include "ballast/models/lanes/real-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// By Estrin's scheme, whose steps mostly do not wait for one another.
HWY_INLINE Real value_at(const Polynomial<Real>& polynomial, Real x) {
  const Real* c = polynomial.terms;
  const Real x2 = x * x;
  return ((c[0] + c[1] * x) + (c[2] + c[3] * x) * x2) +
         ((c[4] + c[5] * x) + (c[6] + c[7] * x) * x2) * (x2 * x2);
}

/// Of a positive number, to within 1e-9.
HWY_INLINE Real log(Real x) {
  const Real exponent = exponent_of(x * std::numbers::sqrt2);
  const Real mantissa = x * power_of_two(-exponent);
  const Real s = (mantissa - 1) / (mantissa + 1);
  const Real s2 = s * s;
  return exponent * std::numbers::ln2 +
         s * ((2 + s2 * (2.0 / 3)) + (s2 * s2) * (2.0 / 5 + s2 * (2.0 / 7 + s2 * (2.0 / 9))));
}

/// Of a number within ±700, to within 1e-8 of its value.
HWY_INLINE Real exp(Real x) {
  const Real exponent = nearest_whole(x * std::numbers::log2e);
  const Polynomial<Real> series{
      {1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040}};
  return power_of_two(exponent) * value_at(series, x - exponent * std::numbers::ln2);
}

/// Linear in a table of `size` values, one at each whole position. Beyond it, the last but one.
HWY_INLINE Real interpolated(const double* table, std::size_t size, Real position) {
  position = min(position, static_cast<double>(size - 2));
  const Real below = nearest_whole(position - 0.5);
  const Real low = look_up(table, below);
  return low + (position - below) * (look_up(table + 1, below) - low);
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
