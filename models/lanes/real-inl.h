// Real: a double in each vector lane, with the operators of a plain double, which it is in the
// scalar build. Like every -inl.h file, this one is compiled once for each instruction set.
//
// Only operations that IEEE 754 rounds exactly are offered, and no fused multiply-add, so that all
// instruction sets give the same bits.

#if defined(BALLAST_REAL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_REAL_INL_H
#undef BALLAST_REAL_INL_H
#else
#define BALLAST_REAL_INL_H
#endif

#include <hwy/highway.h>

#include <bit>
#include <cmath>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// Added to a number, this rounds it and leaves the integer in the low bits.
constexpr double kRounder = 0x1.8p52;
constexpr int kMantissaBits = 52;
constexpr int kExponentBias = 1023;

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

using Real = double;
using Mask = bool;
constexpr std::size_t kLanes = 1;

HWY_INLINE Real min(Real a, Real b) { return a < b ? a : b; }
HWY_INLINE Real max(Real a, Real b) { return a > b ? a : b; }
HWY_INLINE Real sqrt(Real a) { return std::sqrt(a); }
HWY_INLINE Real select(Mask where, Real yes, Real no) { return where ? yes : no; }
HWY_INLINE Real only(Mask where, Real value) { return where ? value : 0; }
HWY_INLINE bool any(Mask where) { return where; }

HWY_INLINE Real power_of_two(Real whole) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(whole + (kRounder + kExponentBias))
                               << kMantissaBits);
}
HWY_INLINE Real exponent_of(Real positive) {
  return static_cast<double>(std::bit_cast<std::int64_t>(positive) >> kMantissaBits) -
         kExponentBias;
}
HWY_INLINE Real look_up(const double* table, Real whole) {
  return table[static_cast<std::size_t>(whole)];
}

#else

namespace hn = hwy::HWY_NAMESPACE;
using RealTag = hn::ScalableTag<double>;
using BitsTag = hn::RebindToUnsigned<RealTag>;
constexpr std::size_t kLanes = hn::MaxLanes(RealTag());

struct Real {
  Real() = default;
  HWY_INLINE Real(double value) : lanes(hn::Set(RealTag(), value)) {}
  HWY_INLINE Real(hn::Vec<RealTag> vector) : lanes(vector) {}
  hn::Vec<RealTag> lanes;
};

struct Mask {
  hn::Mask<RealTag> lanes;
};

HWY_INLINE Real operator+(Real a, Real b) { return hn::Add(a.lanes, b.lanes); }
HWY_INLINE Real operator-(Real a, Real b) { return hn::Sub(a.lanes, b.lanes); }
HWY_INLINE Real operator*(Real a, Real b) { return hn::Mul(a.lanes, b.lanes); }
HWY_INLINE Real operator/(Real a, Real b) { return hn::Div(a.lanes, b.lanes); }
HWY_INLINE Real operator-(Real a) { return hn::Neg(a.lanes); }
HWY_INLINE void operator+=(Real& a, Real b) { a = a + b; }
HWY_INLINE void operator-=(Real& a, Real b) { a = a - b; }
HWY_INLINE Mask operator<(Real a, Real b) { return {hn::Lt(a.lanes, b.lanes)}; }
HWY_INLINE Mask operator>(Real a, Real b) { return {hn::Gt(a.lanes, b.lanes)}; }
HWY_INLINE Mask operator==(Real a, Real b) { return {hn::Eq(a.lanes, b.lanes)}; }
HWY_INLINE Mask operator&&(Mask a, Mask b) { return {hn::And(a.lanes, b.lanes)}; }

HWY_INLINE Real min(Real a, Real b) { return hn::Min(a.lanes, b.lanes); }
HWY_INLINE Real max(Real a, Real b) { return hn::Max(a.lanes, b.lanes); }
HWY_INLINE Real sqrt(Real a) { return hn::Sqrt(a.lanes); }
HWY_INLINE Real select(Mask where, Real yes, Real no) {
  return hn::IfThenElse(where.lanes, yes.lanes, no.lanes);
}
/// 0 in the other lanes.
HWY_INLINE Real only(Mask where, Real value) {
  return hn::IfThenElseZero(where.lanes, value.lanes);
}
/// Work that is skipped on this must change nothing in the lanes where it is false.
HWY_INLINE bool any(Mask where) { return !hn::AllFalse(RealTag(), where.lanes); }

HWY_INLINE Real power_of_two(Real whole) {
  const auto bits = hn::BitCast(BitsTag(), (whole + (kRounder + kExponentBias)).lanes);
  return hn::BitCast(RealTag(), hn::ShiftLeft<kMantissaBits>(bits));
}
/// The base-2 logarithm, rounded down.
HWY_INLINE Real exponent_of(Real positive) {
  const auto bits = hn::ShiftRight<kMantissaBits>(hn::BitCast(BitsTag(), positive.lanes));
  const Real biased = hn::Or(hn::BitCast(RealTag(), bits), Real(kRounder).lanes);
  return biased - (kRounder + kExponentBias);
}
HWY_INLINE Real look_up(const double* table, Real whole) {
  const auto index = hn::Xor((whole + kRounder).lanes, Real(kRounder).lanes);
  return hn::GatherIndex(RealTag(), table, hn::BitCast(hn::RebindToSigned<RealTag>(), index));
}

#endif

HWY_INLINE Real clamp(Real value, Real low, Real high) { return min(max(value, low), high); }
HWY_INLINE Real nearest_whole(Real value) { return (value + kRounder) - kRounder; }

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
