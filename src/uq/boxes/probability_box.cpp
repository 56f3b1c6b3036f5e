#include "ballast/uq/boxes/probability_box.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "ballast/uq/boxes/box_search.h"
#include "ballast/uq/sampling.h"
#include "ballast/uq/statistics/atoms.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {

ProbabilityBox::ProbabilityBox(const Expansion& augmented, const RandomInputs& inputs)
    : inputs_(&inputs), degrees_(std::min(augmented.basis.max_degree(), kMaxDegree) + 1) {
  std::map<std::vector<Factor>, std::size_t> aleatory_terms;
  aleatory_terms[{}] = 0;
  for (std::size_t t = 0; t < augmented.basis.size(); ++t) {
    Part part{.coefficient = augmented.coefficients[t]};
    if (part.coefficient == 0) continue;
    std::vector<Factor> aleatory;
    for (const Factor& factor : augmented.basis[t]) {
      if (!inputs.germs()[factor.germ].epistemic) {
        aleatory.push_back(factor);
        continue;
      }
      const std::size_t axis = std::find(axes_.begin(), axes_.end(), factor.germ) - axes_.begin();
      if (axis == axes_.size()) axes_.push_back(factor.germ);
      part.epistemic.push_back({static_cast<std::uint16_t>(axis), factor.degree});
    }
    const auto [entry, is_new] = aleatory_terms.emplace(aleatory, aleatory_.basis.size());
    if (is_new) aleatory_.basis.add(aleatory);
    part.aleatory_term = entry->second;
    if (aleatory.empty() && t > 0) {
      mean_.basis.add(augmented.basis[t]);
      mean_.coefficients.push_back(part.coefficient);
    }
    parts_.push_back(std::move(part));
  }
}

void ProbabilityBox::condition(std::span<const double> unit, Expansion& member) const {
  Matrix values(axes_.size(), degrees_);
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const Polynomials& legendre = inputs_->germs()[axes_[axis]].polynomials;
    legendre.evaluate(legendre.centre + (2 * unit[axis] - 1) * legendre.scale, values.row(axis));
  }
  member.coefficients.assign(member.basis.size(), 0);
  for (const Part& part : parts_) {
    double product = part.coefficient;
    for (const Factor& factor : part.epistemic) product *= values(factor.germ, factor.degree);
    member.coefficients[part.aleatory_term] += product;
  }
}

Expansion ProbabilityBox::central() const {
  Expansion member = aleatory_;
  condition(std::vector<double>(axes_.size(), 0.5), member);
  return member;
}

std::vector<double> ProbabilityBox::along_axes(std::span<const double> by_germ) const {
  std::vector<double> unit;
  unit.reserve(axes_.size());
  for (const std::size_t germ : axes_) unit.push_back(by_germ[germ]);
  return unit;
}

Expansion ProbabilityBox::lowest(const Measure& measure) const {
  Expansion member = aleatory_;
  const BoxFunction at = [&](std::span<const double> unit) {
    condition(unit, member);
    return measure(member);
  };
  const Matrix& samples = inputs_->outer_samples();
  std::vector<double> best;
  double least = HUGE_VAL;
  for (std::size_t row = 0; row < samples.rows(); ++row) {
    std::vector<double> unit = along_axes(samples.row(row));
    if (const double value = at(unit); row == 0 || value < least) {
      least = value;
      best = std::move(unit);
    }
  }
  condition(samples.rows() > 0 ? best : minimise_on_cube(at, axes_.size()), member);
  return member;
}

Range ProbabilityBox::bounds(const Measure& measure) const {
  const Measure negative = [&](const Expansion& member) { return -measure(member); };
  return {measure(lowest(measure)), measure(lowest(negative))};
}

Range ProbabilityBox::mean() const {
  return bounds([](const Expansion& member) { return member.mean(); });
}

Range ProbabilityBox::sd() const {
  return bounds([](const Expansion& member) { return std::sqrt(member.variance()); });
}

Range ProbabilityBox::mean_plus_sds(double sds) const {
  return bounds([sds](const Expansion& member) {
    return member.mean() + sds * std::sqrt(member.variance());
  });
}

Range ProbabilityBox::group_first(std::size_t group) const {
  return bounds(
      [&](const Expansion& member) { return group_index(member, *inputs_, group).first; });
}

Range ProbabilityBox::group_total(std::size_t group) const {
  return bounds(
      [&](const Expansion& member) { return group_index(member, *inputs_, group).total; });
}

Range ProbabilityBox::sobol_first(std::size_t input) const {
  if (inputs_->marginals()[input].is_interval()) return {};
  return bounds(
      [&](const Expansion& member) { return sobol_index(member, *inputs_, input).first; });
}

Range ProbabilityBox::sobol_total(std::size_t input) const {
  if (inputs_->marginals()[input].is_interval()) return {};
  return bounds(
      [&](const Expansion& member) { return sobol_index(member, *inputs_, input).total; });
}

SobolIndices ProbabilityBox::epistemic_indices() const { return germ_indices(mean_, *inputs_); }

SobolIndices ProbabilityBox::epistemic_indices_of_sd() const {
  // Pairs of points that differ in one subject's ranges, by the estimators of Saltelli et al.
  // (2010).
  constexpr std::size_t kPairs = 1024;
  const std::size_t width = axes_.size();
  const Matrix pairs = sample_unit_cube(Sampling::sobol, 2 * width, kPairs, 0);
  Expansion member = aleatory_;
  const auto sds_with = [&](const std::vector<bool>& from_second) {
    std::vector<double> sds(kPairs), unit(width);
    for (std::size_t row = 0; row < kPairs; ++row) {
      for (std::size_t axis = 0; axis < width; ++axis)
        unit[axis] = pairs(row, 2 * axis + (from_second[axis] ? 1 : 0));
      condition(unit, member);
      sds[row] = std::sqrt(member.variance());
    }
    return sds;
  };
  const std::vector<double> first = sds_with(std::vector(width, false));
  const std::vector<double> second = sds_with(std::vector(width, true));
  const Moments moments = sample_moments(first);
  const double variance = moments.sd * moments.sd;
  std::vector<bool> moves_sd(width);
  for (const Part& part : parts_) {
    for (const Factor& factor : part.epistemic)
      moves_sd[factor.germ] = moves_sd[factor.germ] || part.aleatory_term != 0;
  }

  const auto index_of = [&](std::span<const std::size_t> subject) {
    std::vector<bool> own(width);
    for (std::size_t axis = 0; axis < width; ++axis)
      own[axis] =
          moves_sd[axis] && std::ranges::count(subject, inputs_->germs()[axes_[axis]].input) > 0;
    SobolIndex index;
    if (std::ranges::count(own, true) == 0 || moments.sd <= kRoundOffShare * moments.mean)
      return index;
    const std::vector<double> mixed = sds_with(own);
    for (std::size_t row = 0; row < kPairs; ++row) {
      const double change = mixed[row] - first[row];
      index.first += (second[row] - moments.mean) * change / (kPairs * variance);
      index.total += change * change / (2 * kPairs * variance);
    }
    index.total = std::min(index.total, 1.0);
    index.first = std::clamp(index.first, 0.0, index.total);
    return index;
  };
  SobolIndices indices;
  for (std::size_t input = 0; input < inputs_->size(); ++input) {
    const SobolIndex index = index_of({&input, 1});
    indices.first.push_back(index.first);
    indices.total.push_back(index.total);
  }
  for (const std::vector<std::size_t>& group : inputs_->groups())
    indices.groups.push_back(index_of(group));
  return indices;
}

std::vector<Expansion> ProbabilityBox::outer_members() const {
  std::vector<Expansion> members{central()};
  for (const double k : {-3.0, -1.645, -0.7, 0.0, 0.7, 1.645, 3.0}) {
    for (const double sign : {1.0, -1.0}) {
      members.push_back(lowest([&](const Expansion& member) {
        return sign * (member.mean() + k * std::sqrt(member.variance()));
      }));
    }
  }
  Matrix corners = sample_unit_cube(Sampling::sobol, axes_.size(), 16, 0);
  const Matrix& samples = inputs_->outer_samples();
  for (std::size_t c = 0; c < corners.rows(); ++c) {
    for (double& x : corners.row(c)) x = std::round(x);
    Expansion& member = members.emplace_back(aleatory_);
    if (samples.rows() > 0) {
      condition(along_axes(samples.row(c % samples.rows())), member);
    } else {
      condition(corners.row(c), member);
    }
  }
  std::vector<Expansion> distinct;
  for (Expansion& member : members) {
    const auto same = [&](const Expansion& other) {
      return other.coefficients == member.coefficients;
    };
    if (std::none_of(distinct.begin(), distinct.end(), same)) distinct.push_back(std::move(member));
  }
  return distinct;
}

}  // namespace ballast::uq
