#pragma once

#include <cstddef>

namespace ballast::uq {

// The inner loops of regression. They use vector instructions, and add in one fixed order, so their
// results do not depend on the instruction set.

/// The sum of x[i] y[i].
double dot(const double* x, const double* y, std::size_t size);

/// y[i] += factor x[i].
void add_scaled(double factor, const double* x, double* y, std::size_t size);

/// product[i] = x[i] y[i]. `product` may be `x`.
void multiply(const double* x, const double* y, double* product, std::size_t size);

}  // namespace ballast::uq
