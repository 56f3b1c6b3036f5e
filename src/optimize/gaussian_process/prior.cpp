// The part of Kernel that declares its hyperparameters with their priors, and chooses its terms.

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/optimize/gaussian_process/kernel.h"
#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

// The priors are on logarithms of variances and length scales, so an sd of 1 is a factor of 2.7, 2
// one of 7, and 3 one of 20. Variances are relative to the Matérn 5/2 part of the constant term.
// The numbers are chosen, not derived; each comment says what its prior believes. The priors are
// wide because one set of them serves every simulator.

/// The uncertain inputs together move an output less than the design does: their linear terms have
/// about 5% of its variance over designs.
constexpr NormalPrior kInputVariancePrior{-3, 3};
/// A simulator is deterministic, so noise is only rounding and terms that were left out: about 0.1%
/// of the inputs' variance. It is the widest prior, since an output with a kink leaves much more.
constexpr NormalPrior kNoisePrior{-7, 4};

/// The Box-Cox power is kWidestPower tanh(t). The limit is above 1, so that a finite t reaches both
/// the output itself and its reciprocal.
constexpr double kWidestPower = 1.1;
/// Of t. The power is about 0.3, between a logarithm and a square root; -0.7 to 0.9 within one sd.
constexpr NormalPrior kPowerPrior{0.3, 1};

/// Above a floor, the power is the first of these plus the second times tanh(t): from 0.2 to 1.1.
constexpr double kFloorPowerMiddle = 0.65;
constexpr double kFloorPowerReach = 0.45;
/// Of t. The power is about 0.5: a shortfall grows with both its depth and its duration.
constexpr NormalPrior kFloorPowerPrior{-0.3, 1};

/// Runs far behind the front may be noisier than those on it, where the model would otherwise bend
/// to fit a penalty. The variance grows about as fast as the distance.
constexpr NormalPrior kNoiseGrowthPrior{1, 1};

/// The length scale that all coordinates share is about the diagonal of the design space, so that
/// designs stay correlated however many features they have.
NormalPrior shared_length_prior(std::size_t features) {
  return {0.5 * std::log(std::max<std::size_t>(features, 1)), 1};
}
/// Some design variables matter more than others (automatic relevance determination).
constexpr NormalPrior kCoordinateLengthPrior{0, 1};
/// A group of terms may vary faster or slower than the others, by a factor of about 2.
constexpr NormalPrior kGroupLengthPrior{0, 0.7};
/// A variable that matters to one group probably matters to all, so they differ least here.
constexpr NormalPrior kGroupCoordinateLengthPrior{0, 0.5};

/// The part of a coefficient that is the same for all designs is as large as the part that varies.
constexpr NormalPrior kConstantPrior{0, 1.5};
/// Outputs are mostly smooth over designs. Matérn 3/2, which is differentiable only once, has about
/// 5% of the variance of Matérn 5/2.
constexpr NormalPrior kMatern32Prior{-3, 3};
/// Matérn 1/2, which is not differentiable, has about 0.03%: it counts only if the runs demand it.
constexpr NormalPrior kMatern12Prior{-8, 3};

/// The coefficients of a smooth function fall geometrically: each degree multiplies a term's
/// variance by about 8%.
constexpr NormalPrior kDegreeDecayPrior{-2.5, 1.5};
/// One degree may depart from that rate by a factor of about 2.
constexpr NormalPrior kEachDegreePrior{0, 0.7};
/// A higher power of one input is as likely as an interaction with another.
constexpr NormalPrior kCurvaturePrior{0, 1};

/// The inputs share the variance equally. The sd is wide, since a few of them usually have most.
NormalPrior input_share_prior(std::size_t inputs) { return {-std::log(inputs), 2.5}; }
/// An input's linear term follows its share closely.
constexpr NormalPrior kInputLinearPrior{0, 1};
/// Its other terms follow the share more loosely: an important input may still act linearly.
constexpr NormalPrior kInputNonlinearPrior{0, 1.5};
/// An input may interact with others and not be curved itself, as a price is not.
constexpr NormalPrior kInputCurvaturePrior{0, 1.5};

/// The constant term's trend: its intercept and each slope have about 14% of the Matérn variance.
constexpr NormalPrior kMeanTrendPrior{-2, 2};
/// A linear term's trend: its intercept is about as large as the term's Matérn part.
constexpr NormalPrior kInterceptPrior{0, 2};
/// Each of its slopes has about 14% of that variance.
constexpr NormalPrior kSlopePrior{-2, 2};
/// One slope may stand out from the rest, as a unit's price goes with that unit's size alone.
constexpr NormalPrior kEachTrendPrior{0, 1.5};

/// A term whose variance is this share of the noise would take more runs to detect than a study
/// has.
constexpr double kNegligibleTerm = 1e-2;
/// One in this many of the allowed terms is kept even so: only a term in the model can show that it
/// matters.
constexpr std::size_t kAlwaysKeptDivisor = 4;

}  // namespace

// The order of the declarations is that of `hyperparameters()`. Changing it changes the rounding.
Kernel::Kernel(Domain domain)
    : domain_(std::move(domain)),
      input_warping_(domain_.labels, domain_.ignored, hyperparameters_) {
  const auto declare = [&](NormalPrior prior) { return hyperparameters_.add(prior); };
  const Linear input_variance = declare(kInputVariancePrior);
  noise_ = input_variance + declare(kNoisePrior);
  power_ = domain_.has_floor ? declare(kFloorPowerPrior)
           : domain_.warped  ? declare(kPowerPrior)
                             : Linear{std::atanh(1 / kWidestPower)};
  std::vector<Linear> lengths;
  const Linear length = declare(shared_length_prior(input_warping_.coordinates()));
  for (std::size_t c = 0; c < input_warping_.coordinates(); ++c) {
    lengths.push_back(length + declare(kCoordinateLengthPrior));
  }
  for (Group& group : groups_) {
    group.constant = declare(kConstantPrior);
    group.matern32 = declare(kMatern32Prior);
    group.matern12 = declare(kMatern12Prior);
    const Linear own = declare(kGroupLengthPrior);
    for (const Linear& shared : lengths) {
      group.lengths.push_back(shared + own + declare(kGroupCoordinateLengthPrior));
    }
  }
  const Linear decay = declare(kDegreeDecayPrior);
  const Linear curvature = declare(kCurvaturePrior);
  degrees_[1] = input_variance;
  for (std::size_t degree = 2; degree <= kProcessDegree; ++degree) {
    degrees_[degree] = degrees_[degree - 1] + decay + declare(kEachDegreePrior);
  }
  const std::size_t slopes = input_warping_.ordered().size();
  for (std::size_t f = 0; f <= slopes; ++f) log_trends_.push_back(declare(kMeanTrendPrior));
  const Linear intercept = input_variance + declare(kInterceptPrior);
  const Linear slope = input_variance + declare(kSlopePrior);
  const std::size_t active = domain_.degrees.size() - std::ranges::count(domain_.degrees, 0);
  for (const auto degree : domain_.degrees) {
    if (degree == 0) {
      inputs_.emplace_back();
      continue;
    }
    if (domain_.source_of(inputs_.size()) < inputs_.size()) {
      inputs_.push_back(inputs_.back());
      for (std::size_t f = 0; f <= slopes; ++f)
        log_trends_.push_back(log_trends_[log_trends_.size() - 1 - slopes]);
      continue;
    }
    const Linear share = declare(input_share_prior(active));
    const Linear nonlinear = share + declare(kInputNonlinearPrior);
    inputs_.push_back({share + declare(kInputLinearPrior), nonlinear,
                       nonlinear + curvature + declare(kInputCurvaturePrior)});
    for (std::size_t f = 0; f <= slopes; ++f) {
      log_trends_.push_back(share + (f == 0 ? intercept : slope) + declare(kEachTrendPrior));
    }
  }
  noise_growth_ = declare(kNoiseGrowthPrior);
}

void Kernel::set_hyperparameters(std::vector<double> scores) {
  require(scores.size() == hyperparameters_.scores.size(),
          "set_hyperparameters: each hyperparameter needs one score");
  hyperparameters_.scores = std::move(scores);
  trends_.clear();
  for (const Linear& each : log_trends_) trends_.push_back(std::exp(hyperparameters_[each]));
  variances_.clear();
  for (const Linear& each : log_variances_) variances_.push_back(std::exp(hyperparameters_[each]));
}

double Kernel::noise() const { return std::exp(hyperparameters_[noise_]); }

double Kernel::noise_growth() const { return hyperparameters_[noise_growth_]; }

double Kernel::power() const {
  const double turned = std::tanh(hyperparameters_[power_]);
  return domain_.has_floor ? kFloorPowerMiddle + kFloorPowerReach * turned : kWidestPower * turned;
}

Linear Kernel::log_variance(const Monomial& term) const {
  Linear sum = degrees_[term.size()];
  for (std::size_t k = 0; k < term.size(); ++k) {
    const Input& input = inputs_[term[k]];
    const bool repeated = k > 0 && term[k - 1] == term[k];
    sum = sum + (term.size() == 1 ? input.linear : repeated ? input.curvature : input.interaction);
  }
  return sum;
}

void Kernel::choose_terms(std::size_t most) {
  terms_ = {{}};
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (domain_.degrees[i] > 0) terms_.push_back({i});
  }
  const double negligible = hyperparameters_[noise_] + std::log(kNegligibleTerm);
  // A beam search: the terms of each degree grow from those kept of the degree below.
  std::vector<Monomial> parents(terms_.begin() + 1, terms_.end());
  std::vector<std::pair<double, Monomial>> kept;
  for (std::size_t degree = 2; degree <= kProcessDegree; ++degree) {
    std::set<Monomial> children;
    for (const Monomial& parent : parents) {
      for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const auto [first, last] = std::equal_range(parent.begin(), parent.end(), i);
        if (static_cast<std::size_t>(last - first) == domain_.degrees[i]) continue;
        const auto is_rival = [&](std::size_t other) {
          return other != i && domain_.source_of(other) == domain_.source_of(i);
        };
        if (std::ranges::any_of(parent, is_rival)) continue;
        Monomial child = parent;
        child.insert(child.begin() + (last - parent.begin()), i);
        children.insert(std::move(child));
      }
    }
    for (const Monomial& child : children)
      kept.emplace_back(-hyperparameters_[log_variance(child)], child);
    std::sort(kept.begin(), kept.end());
    kept.resize(std::min(kept.size(), most));
    while (kept.size() > most / kAlwaysKeptDivisor && -kept.back().first < negligible)
      kept.pop_back();
    parents.clear();
    for (const auto& [rank, term] : kept) {
      if (term.size() == degree) parents.push_back(term);
    }
  }
  for (auto& [rank, term] : kept) terms_.push_back(std::move(term));
  std::stable_sort(terms_.begin(), terms_.end(),
                   [](const Monomial& a, const Monomial& b) { return a.size() < b.size(); });
  set_terms(std::move(terms_));
}

void Kernel::set_terms(std::vector<Monomial> terms) {
  const auto is_known = [&](const Monomial& term) {
    return term.size() <= kProcessDegree && std::ranges::all_of(term, [&](std::size_t input) {
             return input < inputs_.size() && domain_.degrees[input] > 0;
           });
  };
  const std::size_t linear = domain_.degrees.size() - std::ranges::count(domain_.degrees, 0);
  require(terms.size() > linear && std::ranges::all_of(terms, is_known),
          "set_terms: the terms must be of this domain");
  terms_ = std::move(terms);
  groups_[0].terms = groups_[1].first_term = 1;
  groups_[1].terms = linear;
  groups_[2].first_term = 1 + linear;
  groups_[2].terms = terms_.size() - 1 - linear;
  log_variances_.clear();
  for (const Monomial& term : terms_) log_variances_.push_back(log_variance(term));
  set_hyperparameters(hyperparameters_.scores);
}

Dense Kernel::term_values(const Dense& polynomials) const {
  require(polynomials.columns() == inputs_.size() * kProcessDegree,
          "term_values: each input needs kProcessDegree columns");
  Dense values(polynomials.rows(), terms_.size());
  std::vector<std::pair<std::size_t, std::size_t>> factors;  // a term, and a column of polynomials
  for (std::size_t t = 0; t < terms_.size(); ++t) {
    for (std::size_t k = 0; k < terms_[t].size(); ++k) {
      if (k == 0 || terms_[t][k - 1] != terms_[t][k]) {
        factors.emplace_back(t, terms_[t][k] * kProcessDegree);
      } else {
        ++factors.back().second;
      }
    }
  }
  for (std::size_t r = 0; r < values.rows(); ++r) {
    std::fill(values.row(r).begin(), values.row(r).end(), 1.0);
    for (const auto& [term, column] : factors) values(r, term) *= polynomials(r, column);
  }
  return values;
}

std::vector<double> Kernel::gradient(const Functionals& runs, const Gram& gram,
                                     const Dense& d_entry, double d_noise, double d_power) const {
  require_shape(runs);
  require(d_entry.rows() == runs.sites.rows() && d_entry.columns() == runs.sites.rows() &&
              gram.places.columns() == runs.sites.rows(),
          "gradient: the matrices need a row and a column for each run");
  std::vector<double> gradient(hyperparameters_.scores.size());
  noise_.add_gradient(d_noise * noise(), gradient);
  const double turned = std::tanh(hyperparameters_[power_]);
  power_.add_gradient(
      d_power * (domain_.has_floor ? kFloorPowerReach : kWidestPower) * (1 - turned * turned),
      gradient);
  Dense d_position(gram.places.rows(), gram.places.columns());
  for (std::size_t g = 0; g < kGroups; ++g) {
    if (groups_[g].terms > 0) add_group_gradient(g, runs, gram, d_entry, d_position, gradient);
  }
  input_warping_.add_gradient(hyperparameters_, runs.sites, d_position, gradient);
  add_trend_gradient(runs, d_entry, gradient);
  return gradient;
}

void Kernel::add_growth_gradient(double d_growth, std::vector<double>& gradient) const {
  noise_growth_.add_gradient(d_growth, gradient);
}

}  // namespace ballast::optimize
