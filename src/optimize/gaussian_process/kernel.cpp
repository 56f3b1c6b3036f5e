#include "ballast/optimize/gaussian_process/kernel.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/gaussian_process/tile.h"
#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

/// How many rows of a covariance matrix are computed at a time. It bounds the temporary memory.
constexpr std::size_t kRowsAtOnce = 256;

std::size_t columns_wanted(Part part, std::size_t row, std::size_t columns) {
  return part == Part::lower ? row + 1 : columns;
}

/// vᵀ M v for each column v.
std::vector<double> quadratic_forms(const Dense& matrix, View columns) {
  const Dense products = product(matrix.view(), columns);
  std::vector<double> forms(columns.columns);
  for (std::size_t i = 0; i < columns.rows; ++i) {
    for (std::size_t c = 0; c < forms.size(); ++c) forms[c] += products(i, c) * columns(i, c);
  }
  return forms;
}

/// The chain rule from the squared distances between sites to their coordinates and length scales.
class DistanceGradient {
 public:
  DistanceGradient(const InputWarping& warping, const Dense& positions)
      : warping_(warping),
        positions_(positions),
        d_positions_(positions.rows(), positions.columns()),
        d_label_scales_(positions.rows()) {}

  /// Takes the derivatives in the squared distances from site `i` to the sites before it.
  void add(std::size_t i, std::span<const double> d_square) {
    for (std::size_t c = 0; c < positions_.rows(); ++c) {
      const std::span<const double> position = positions_.row(c);
      const std::span<double> d_position = d_positions_.row(c);
      const double own = position[i];
      double sum = 0;
      if (warping_.is_label(c)) {
        for (std::size_t j = 0; j < i; ++j) sum += own == position[j] ? 0 : d_square[j];
        d_label_scales_[c] += sum;
        continue;
      }
      for (std::size_t j = 0; j < i; ++j) {
        const double part = d_square[j] * (own - position[j]);
        sum += part;
        d_position[j] -= part;
      }
      d_position[i] += sum;
    }
  }

  /// Half the derivatives in the sites' coordinate `c`, for a length scale of 1.
  std::span<const double> d_positions(std::size_t c) const { return d_positions_.row(c); }
  /// The derivative in 1 / length² of that coordinate.
  double d_scale(std::size_t c) const {
    return d_label_scales_[c] + inner(d_positions_.row(c), positions_.row(c));
  }

 private:
  const InputWarping& warping_;
  const Dense& positions_;
  Dense d_positions_;
  std::vector<double> d_label_scales_;
};

}  // namespace

/// A group's covariance over designs: a constant, Matérn 5/2 with variance 1, and Matérn 3/2 and
/// 1/2 (Rasmussen and Williams 2006, §4.2.1). All three take the same distance r, so the usual
/// factors √5 and √3 are part of the length scales. `decay` is exp(-r).
struct Kernel::MaternSum {
  double constant = 0;
  double matern32 = 0;
  double matern12 = 0;

  double at(double distance, double decay) const {
    return constant +
           (matern12 + (1 + matern32) * (1 + distance) + distance * distance / 3) * decay;
  }
  /// The derivative in r². At r = 0 it is not needed: equal designs stay equal under any warping.
  double slope(double distance, double decay) const {
    return distance == 0 ? 0 : -((1 + distance) / 3 + matern32 + matern12 / distance) * decay / 2;
  }
};

Kernel::MaternSum Kernel::matern_sum(const Group& group) const {
  return {std::exp(hyperparameters_[group.constant]), std::exp(hyperparameters_[group.matern32]),
          std::exp(hyperparameters_[group.matern12])};
}

Dense Kernel::squared_distances(const Group& group, const Dense& a, const Dense& b,
                                Part part) const {
  std::vector<double> scales;
  scales.reserve(group.lengths.size());
  for (const Linear& length : group.lengths)
    scales.push_back(std::exp(-2 * hyperparameters_[length]));
  Dense result(a.columns(), b.columns());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    const std::span<double> row = result.row(i).first(columns_wanted(part, i, result.columns()));
    for (std::size_t c = 0; c < scales.size(); ++c) {
      const double from = a(c, i);
      const double scale = scales[c];
      const std::span<const double> to = b.row(c);
      if (input_warping_.is_label(c)) {
        for (std::size_t j = 0; j < row.size(); ++j) row[j] += from == to[j] ? 0 : scale;
      } else {
        add_squared_steps(row, scale, from, to.data());
      }
    }
  }
  return result;
}

Dense Kernel::over_designs(const Group& group, const Dense& a, const Dense& b) const {
  const MaternSum matern = matern_sum(group);
  Dense result = squared_distances(group, a, b, Part::all);
  std::vector<double> decays(result.columns());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    const std::span<double> row = result.row(i);
    take_roots_and_decays(row, decays.data());
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = matern.at(row[j], decays[j]);
  }
  return result;
}

/// The group's columns of `loads`, each times its term's variance.
Dense Kernel::weighted(const Group& group, View loads) const {
  Dense result(loads.columns_from(group.first_term, group.terms));
  for (std::size_t r = 0; r < result.rows(); ++r) {
    for (std::size_t t = 0; t < group.terms; ++t) result(r, t) *= variances_[group.first_term + t];
  }
  return result;
}

Dense Kernel::trend_loads(const Functionals& functionals) const {
  const std::size_t width = 1 + input_warping_.ordered().size();
  Dense loads(functionals.sites.rows(), trends_.size());
  for (std::size_t r = 0; r < loads.rows(); ++r) {
    for (std::size_t t = 0; t * width < trends_.size(); ++t) {
      loads(r, t * width) = functionals.loads(r, t);
      for (std::size_t f = 1; f < width; ++f) {
        loads(r, t * width + f) =
            functionals.loads(r, t) * functionals.sites(r, input_warping_.ordered()[f - 1]);
      }
    }
  }
  return loads;
}

Dense Kernel::weighted_trends(Dense loads) const {
  for (std::size_t r = 0; r < loads.rows(); ++r) {
    for (std::size_t k = 0; k < trends_.size(); ++k) loads(r, k) *= trends_[k];
  }
  return loads;
}

void Kernel::require_shape(const Functionals& functionals) const {
  require(functionals.sites.columns() == domain_.labels.size(),
          "Kernel: a site needs every feature");
  require(functionals.loads.rows() == functionals.sites.rows() &&
              functionals.loads.columns() == terms_.size(),
          "Kernel: a site needs one load for each term");
}

Dense Kernel::covariance(const Functionals& a, const Functionals& b, Part part) const {
  require_shape(a);
  require_shape(b);
  require(part == Part::all || a.sites.rows() == b.sites.rows(),
          "Kernel: only a square covariance has a lower triangle");
  Dense result =
      product(weighted_trends(trend_loads(a)).view(), trend_loads(b).view().transposed(), part);
  const Dense of_a = input_warping_.apply(hyperparameters_, a.sites);
  const Dense of_b = input_warping_.apply(hyperparameters_, b.sites);
  for (std::size_t first = 0; first < result.rows(); first += kRowsAtOnce) {
    const std::size_t rows = std::min(kRowsAtOnce, result.rows() - first);
    const std::size_t columns = columns_wanted(part, first + rows - 1, result.columns());
    const Dense from(of_a.view().columns_from(first, rows));
    const Dense to(of_b.view().columns_from(0, columns));
    for (const Group& group : groups_) {
      if (group.terms == 0) continue;
      const Dense of_designs = over_designs(group, from, to);
      const View loads = b.loads.view().columns_from(group.first_term, group.terms);
      const Dense of_terms = product(weighted(group, a.loads.view().rows_from(first, rows)).view(),
                                     loads.rows_from(0, columns).transposed());
      for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j) {
          result(first + i, j) += of_designs(i, j) * of_terms(i, j);
        }
      }
    }
  }
  return result;
}

std::vector<double> Kernel::variances(const Functionals& functionals) const {
  require_shape(functionals);
  std::vector<double> result(functionals.loads.rows());
  const Dense trends = trend_loads(functionals);
  const Dense scaled = weighted_trends(trends);
  for (std::size_t r = 0; r < result.size(); ++r) result[r] = inner(trends.row(r), scaled.row(r));
  for (const Group& group : groups_) {
    const MaternSum matern = matern_sum(group);
    const Dense loads = weighted(group, functionals.loads.view());
    for (std::size_t r = 0; r < result.size(); ++r) {
      result[r] +=
          matern.at(0, 1) * inner(loads.row(r), functionals.loads.row(r).subspan(group.first_term));
    }
  }
  return result;
}

Dense Kernel::coefficient_covariance(const Dense& sites, const Functionals& functionals) const {
  require_shape(functionals);
  Dense result(sites.rows(), terms_.size());
  const Dense from = input_warping_.apply(hyperparameters_, sites);
  const Dense to = input_warping_.apply(hyperparameters_, functionals.sites);
  for (const Group& group : groups_) {
    if (group.terms == 0) continue;
    add_product(result.block().columns_from(group.first_term, group.terms), 1,
                over_designs(group, from, to).view(),
                functionals.loads.view().columns_from(group.first_term, group.terms));
  }
  const Dense each = trend_loads(functionals);
  std::vector<double> sums(trends_.size());
  for (std::size_t r = 0; r < each.rows(); ++r) add_multiple(sums, 1, each.row(r));
  const std::size_t width = 1 + input_warping_.ordered().size();
  for (std::size_t r = 0; r < result.rows(); ++r) {
    for (std::size_t t = 0; t < terms_.size(); ++t) result(r, t) *= variances_[t];
    for (std::size_t k = 0; k < trends_.size(); ++k) {
      const std::size_t f = k % width;
      result(r, k / width) +=
          trends_[k] * sums[k] * (f == 0 ? 1 : sites(r, input_warping_.ordered()[f - 1]));
    }
  }
  return result;
}

Kernel::Gram Kernel::gram(const Functionals& runs) const {
  require_shape(runs);
  const std::size_t size = runs.sites.rows();
  const Dense trends = trend_loads(runs);
  Gram gram{product(weighted_trends(trends).view(), trends.view().transposed(), Part::lower),
            input_warping_.apply(hyperparameters_, runs.sites)};
  for (std::size_t g = 0; g < kGroups; ++g) {
    const Group& group = groups_[g];
    if (group.terms == 0) continue;
    const MaternSum matern = matern_sum(group);
    const View loads = runs.loads.view().columns_from(group.first_term, group.terms);
    gram.of_terms[g] =
        product(weighted(group, runs.loads.view()).view(), loads.transposed(), Part::lower);
    gram.distances[g] = squared_distances(group, gram.places, gram.places, Part::lower);
    gram.decays[g] = Dense(size, size);
    for (std::size_t i = 0; i < size; ++i) {
      take_roots_and_decays(gram.distances[g].row(i).first(i + 1), gram.decays[g].row(i).data());
      for (std::size_t j = 0; j <= i; ++j) {
        gram.matrix(i, j) +=
            matern.at(gram.distances[g](i, j), gram.decays[g](i, j)) * gram.of_terms[g](i, j);
      }
    }
  }
  return gram;
}

void Kernel::add_trend_gradient(const Functionals& runs, const Dense& d_entry,
                                std::vector<double>& gradient) const {
  Dense both(d_entry.rows(), d_entry.rows());
  for (std::size_t i = 0; i < both.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) both(i, j) = (i == j ? 1 : 2) * d_entry(i, j);
  }
  const std::vector<double> d_variance = quadratic_forms(both, trend_loads(runs).view());
  for (std::size_t k = 0; k < trends_.size(); ++k) {
    log_trends_[k].add_gradient(d_variance[k] * trends_[k], gradient);
  }
}

void Kernel::add_group_gradient(std::size_t g, const Functionals& runs, const Gram& gram,
                                const Dense& d_entry, Dense& d_position,
                                std::vector<double>& gradient) const {
  const Group& group = groups_[g];
  const MaternSum matern = matern_sum(group);
  const std::size_t size = runs.sites.rows();
  Dense d_terms(size, size);
  double d_constant = 0;
  double d_matern32 = 0;
  double d_matern12 = 0;
  std::vector<double> d_square(size);
  DistanceGradient d_distance(input_warping_, gram.places);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double both = (i == j ? 1 : 2) * d_entry(i, j);
      const double distance = gram.distances[g](i, j);
      const double decay = gram.decays[g](i, j);
      const double d_covariance = both * gram.of_terms[g](i, j);
      d_terms(i, j) = both * matern.at(distance, decay);
      d_constant += d_covariance;
      d_matern32 += d_covariance * (1 + distance) * decay;
      d_matern12 += d_covariance * decay;
      d_square[j] = d_covariance * matern.slope(distance, decay);
    }
    d_distance.add(i, d_square);
  }
  for (std::size_t c = 0; c < input_warping_.coordinates(); ++c) {
    const double scale = std::exp(-2 * hyperparameters_[group.lengths[c]]);
    group.lengths[c].add_gradient(-2 * scale * d_distance.d_scale(c), gradient);
    add_multiple(d_position.row(c), 2 * scale, d_distance.d_positions(c));
  }
  group.constant.add_gradient(d_constant * matern.constant, gradient);
  group.matern32.add_gradient(d_matern32 * matern.matern32, gradient);
  group.matern12.add_gradient(d_matern12 * matern.matern12, gradient);

  const View loads = runs.loads.view().columns_from(group.first_term, group.terms);
  const std::vector<double> d_variance = quadratic_forms(d_terms, loads);
  for (std::size_t t = 0; t < group.terms; ++t) {
    const std::size_t term = group.first_term + t;
    log_variances_[term].add_gradient(d_variance[t] * variances_[term], gradient);
  }
}

}  // namespace ballast::optimize
