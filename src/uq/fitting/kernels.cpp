#include "ballast/uq/fitting/kernels.h"

#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__)
#define BALLAST_CLONED __attribute__((target_clones("avx2", "default")))
#else
#define BALLAST_CLONED
#endif

namespace ballast::uq {
namespace {

using Four __attribute__((vector_size(32))) = double;

/// Four values at any address. Clang ignores a lower alignment on the alias itself.
struct __attribute__((packed, may_alias)) Unaligned {
  Four four;
};

const Unaligned& unaligned(const double* values) {
  return *reinterpret_cast<const Unaligned*>(values);
}
Unaligned& unaligned(double* values) { return *reinterpret_cast<Unaligned*>(values); }

}  // namespace

BALLAST_CLONED double dot(const double* x, const double* y, std::size_t size) {
  Four a{};
  Four b{};
  Four c{};
  Four d{};
  std::size_t i = 0;
  for (; i + 16 <= size; i += 16) {
    a += unaligned(x + i).four * unaligned(y + i).four;
    b += unaligned(x + i + 4).four * unaligned(y + i + 4).four;
    c += unaligned(x + i + 8).four * unaligned(y + i + 8).four;
    d += unaligned(x + i + 12).four * unaligned(y + i + 12).four;
  }
  for (; i + 4 <= size; i += 4) a += unaligned(x + i).four * unaligned(y + i).four;
  a = (a + b) + (c + d);
  double sum = (a[0] + a[1]) + (a[2] + a[3]);
  for (; i < size; ++i) sum += x[i] * y[i];
  return sum;
}

BALLAST_CLONED void add_scaled(double factor, const double* x, double* y, std::size_t size) {
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4) unaligned(y + i).four += factor * unaligned(x + i).four;
  for (; i < size; ++i) y[i] += factor * x[i];
}

BALLAST_CLONED void multiply(const double* x, const double* y, double* product, std::size_t size) {
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4)
    unaligned(product + i).four = unaligned(x + i).four * unaligned(y + i).four;
  for (; i < size; ++i) product[i] = x[i] * y[i];
}

}  // namespace ballast::uq
