#pragma once

#include <cstddef>

namespace ballast::uq {

// The inner loops of regression. They use AVX2 where the processor has it, and add in one fixed
// order, so that every machine gets the same bits.

/// The sum of x[i] y[i].
double dot(const double* x, const double* y, std::size_t size);

/// y[i] += factor x[i].
void add_scaled(double factor, const double* x, double* y, std::size_t size);

/// product[i] = x[i] y[i]. `product` may be `x`.
void multiply(const double* x, const double* y, double* product, std::size_t size);

}  // namespace ballast::uq
