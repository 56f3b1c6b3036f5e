#include "ballast/optimize/gaussian_process/kernel.h"

#include <algorithm>
#include <cmath>

namespace ballast::optimize {
namespace {

/// How many rows of a large covariance matrix are worked on at a time.
constexpr std::size_t kRowsAtOnce = 256;

std::size_t columns_wanted(Part part, std::size_t row, std::size_t columns) {
  return part == Part::lower ? row + 1 : columns;
}

/// vᵀ M v for each column v.
std::vector<double> quadratic_forms(const Dense& matrix, View columns) {
  const Dense pulled = product(matrix.view(), columns);
  std::vector<double> forms(columns.columns);
  for (std::size_t i = 0; i < columns.rows; ++i) {
    for (std::size_t c = 0; c < forms.size(); ++c) forms[c] += pulled(i, c) * columns(i, c);
  }
  return forms;
}

/// Gathers derivatives in the squared distances between sites, coordinate by coordinate.
class Pulls {
 public:
  Pulls(const SiteMap& map, const Dense& places)
      : map_(map),
        places_(places),
        pulls_(places.rows(), places.columns()),
        of_labels_(places.rows()) {}

  /// Takes the derivatives in the squared distances from site `i` to the sites before it.
  void add(std::size_t i, std::span<const double> by_square) {
    for (std::size_t c = 0; c < places_.rows(); ++c) {
      const std::span<const double> place = places_.row(c);
      const std::span<double> pull = pulls_.row(c);
      const double own = place[i];
      double sum = 0;
      if (map_.is_label(c)) {
        for (std::size_t j = 0; j < i; ++j) sum += own == place[j] ? 0 : by_square[j];
        of_labels_[c] += sum;
        continue;
      }
      for (std::size_t j = 0; j < i; ++j) {
        const double force = by_square[j] * (own - place[j]);
        sum += force;
        pull[j] -= force;
      }
      pull[i] += sum;
    }
  }

  /// Half the derivatives in the sites' coordinate `c`, if that were not scaled.
  std::span<const double> on_places(std::size_t c) const { return pulls_.row(c); }
  /// The derivative in the factor on the squared differences in that coordinate.
  double by_scale(std::size_t c) const {
    return of_labels_[c] + inner(pulls_.row(c), places_.row(c));
  }

 private:
  const SiteMap& map_;
  const Dense& places_;
  Dense pulls_;
  std::vector<double> of_labels_;
};

}  // namespace

/// A group's covariance over designs. The factor √5 or √3 is a part of the lengths.
struct Kernel::Profile {
  double constant = 0;
  double rough = 0;
  double jagged = 0;

  double at(double distance, double decay) const {
    return constant + (jagged + (1 + rough) * (1 + distance) + distance * distance / 3) * decay;
  }
  /// The derivative in the squared distance. Equal designs stay equal, so theirs is of no account.
  double slope(double distance, double decay) const {
    return distance == 0 ? 0 : -((1 + distance) / 3 + rough + jagged / distance) * decay / 2;
  }
};

Kernel::Profile Kernel::profile_of(const Group& group) const {
  return {std::exp(settings_[group.constant]), std::exp(settings_[group.rough]),
          std::exp(settings_[group.jagged])};
}

Dense Kernel::distances(const Group& group, const Dense& a, const Dense& b, Part part) const {
  std::vector<double> scales;
  scales.reserve(group.lengths.size());
  for (const Linear& length : group.lengths) scales.push_back(std::exp(-2 * settings_[length]));
  Dense result(a.columns(), b.columns());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    const std::span<double> row = result.row(i).first(columns_wanted(part, i, result.columns()));
    for (std::size_t c = 0; c < scales.size(); ++c) {
      const double from = a(c, i);
      const double scale = scales[c];
      const std::span<const double> to = b.row(c);
      if (map_.is_label(c)) {
        for (std::size_t j = 0; j < row.size(); ++j) row[j] += from == to[j] ? 0 : scale;
      } else {
        for (std::size_t j = 0; j < row.size(); ++j)
          row[j] += scale * (from - to[j]) * (from - to[j]);
      }
    }
    for (double& entry : row) entry = std::sqrt(entry);
  }
  return result;
}

Dense Kernel::over_designs(const Group& group, const Dense& a, const Dense& b) const {
  const Profile profile = profile_of(group);
  Dense result = distances(group, a, b, Part::all);
  for (std::size_t i = 0; i < result.rows(); ++i) {
    for (double& entry : result.row(i)) entry = profile.at(entry, std::exp(-entry));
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

Dense Kernel::trend_loads(const Probes& probes) const {
  const std::size_t width = 1 + map_.ordered().size();
  Dense loads(probes.sites.rows(), trends_.size());
  for (std::size_t r = 0; r < loads.rows(); ++r) {
    for (std::size_t t = 0; t * width < trends_.size(); ++t) {
      loads(r, t * width) = probes.loads(r, t);
      for (std::size_t f = 1; f < width; ++f) {
        loads(r, t * width + f) = probes.loads(r, t) * probes.sites(r, map_.ordered()[f - 1]);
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

Dense Kernel::covariance(const Probes& a, const Probes& b, Part part) const {
  Dense result =
      product(weighted_trends(trend_loads(a)).view(), trend_loads(b).view().transposed(), part);
  const Dense of_a = map_.place(settings_, a.sites);
  const Dense of_b = map_.place(settings_, b.sites);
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

std::vector<double> Kernel::variances(const Probes& probes) const {
  std::vector<double> result(probes.loads.rows());
  const Dense trends = trend_loads(probes);
  const Dense scaled = weighted_trends(trends);
  for (std::size_t r = 0; r < result.size(); ++r) result[r] = inner(trends.row(r), scaled.row(r));
  for (const Group& group : groups_) {
    const Profile profile = profile_of(group);
    const Dense loads = weighted(group, probes.loads.view());
    for (std::size_t r = 0; r < result.size(); ++r) {
      result[r] +=
          profile.at(0, 1) * inner(loads.row(r), probes.loads.row(r).subspan(group.first_term));
    }
  }
  return result;
}

Dense Kernel::coefficient_covariance(const Dense& sites, const Probes& probes) const {
  Dense result(sites.rows(), terms_.size());
  const Dense from = map_.place(settings_, sites);
  const Dense to = map_.place(settings_, probes.sites);
  for (const Group& group : groups_) {
    if (group.terms == 0) continue;
    add_product(result.block().columns_from(group.first_term, group.terms), 1,
                over_designs(group, from, to).view(),
                probes.loads.view().columns_from(group.first_term, group.terms));
  }
  const Dense each = trend_loads(probes);
  std::vector<double> sums(trends_.size());
  for (std::size_t r = 0; r < each.rows(); ++r) add_multiple(sums, 1, each.row(r));
  const std::size_t width = 1 + map_.ordered().size();
  for (std::size_t r = 0; r < result.rows(); ++r) {
    for (std::size_t t = 0; t < terms_.size(); ++t) result(r, t) *= variances_[t];
    for (std::size_t k = 0; k < trends_.size(); ++k) {
      const std::size_t f = k % width;
      result(r, k / width) += trends_[k] * sums[k] * (f == 0 ? 1 : sites(r, map_.ordered()[f - 1]));
    }
  }
  return result;
}

Kernel::Gram Kernel::gram(const Probes& runs) const {
  const std::size_t size = runs.sites.rows();
  const Dense trends = trend_loads(runs);
  Gram gram{product(weighted_trends(trends).view(), trends.view().transposed(), Part::lower),
            map_.place(settings_, runs.sites)};
  for (std::size_t g = 0; g < kGroups; ++g) {
    const Group& group = groups_[g];
    if (group.terms == 0) continue;
    const Profile profile = profile_of(group);
    const View loads = runs.loads.view().columns_from(group.first_term, group.terms);
    gram.of_terms[g] =
        product(weighted(group, runs.loads.view()).view(), loads.transposed(), Part::lower);
    gram.distances[g] = distances(group, gram.places, gram.places, Part::lower);
    gram.decays[g] = Dense(size, size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const double distance = gram.distances[g](i, j);
        const double decay = gram.decays[g](i, j) = std::exp(-distance);
        gram.matrix(i, j) += profile.at(distance, decay) * gram.of_terms[g](i, j);
      }
    }
  }
  return gram;
}

void Kernel::add_trend_gradient(const Probes& runs, const Dense& by_entry,
                                std::vector<double>& gradient) const {
  Dense both(by_entry.rows(), by_entry.rows());
  for (std::size_t i = 0; i < both.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) both(i, j) = (i == j ? 1 : 2) * by_entry(i, j);
  }
  const std::vector<double> by_variance = quadratic_forms(both, trend_loads(runs).view());
  for (std::size_t k = 0; k < trends_.size(); ++k) {
    log_trends_[k].add_gradient(by_variance[k] * trends_[k], gradient);
  }
}

void Kernel::add_group_gradient(std::size_t g, const Probes& runs, const Gram& gram,
                                const Dense& by_entry, Dense& by_place,
                                std::vector<double>& gradient) const {
  const Group& group = groups_[g];
  const Profile profile = profile_of(group);
  const std::size_t size = runs.sites.rows();
  Dense by_terms(size, size);
  double by_constant = 0;
  double by_rough = 0;
  double by_jagged = 0;
  std::vector<double> by_square(size);
  Pulls pulls(map_, gram.places);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double both = (i == j ? 1 : 2) * by_entry(i, j);
      const double distance = gram.distances[g](i, j);
      const double decay = gram.decays[g](i, j);
      const double by_profile = both * gram.of_terms[g](i, j);
      by_terms(i, j) = both * profile.at(distance, decay);
      by_constant += by_profile;
      by_rough += by_profile * (1 + distance) * decay;
      by_jagged += by_profile * decay;
      by_square[j] = by_profile * profile.slope(distance, decay);
    }
    pulls.add(i, by_square);
  }
  for (std::size_t c = 0; c < map_.coordinates(); ++c) {
    const double scale = std::exp(-2 * settings_[group.lengths[c]]);
    group.lengths[c].add_gradient(-2 * scale * pulls.by_scale(c), gradient);
    add_multiple(by_place.row(c), 2 * scale, pulls.on_places(c));
  }
  group.constant.add_gradient(by_constant * profile.constant, gradient);
  group.rough.add_gradient(by_rough * profile.rough, gradient);
  group.jagged.add_gradient(by_jagged * profile.jagged, gradient);

  const View loads = runs.loads.view().columns_from(group.first_term, group.terms);
  const std::vector<double> by_variance = quadratic_forms(by_terms, loads);
  for (std::size_t t = 0; t < group.terms; ++t) {
    const std::size_t term = group.first_term + t;
    log_variances_[term].add_gradient(by_variance[t] * variances_[term], gradient);
  }
}

}  // namespace ballast::optimize
