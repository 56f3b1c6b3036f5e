#include "ballast/analysis/series/series_fit.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "ballast/evaluate/stop.h"
#include "ballast/threads/parallel_for.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::analysis {
namespace {

/// Sobol' points, which put a 5% quantile well within the error of the fit.
constexpr std::size_t kSeriesDraws = 2048;
constexpr std::size_t kTimesPerTask = 64;
constexpr std::size_t kProbesPerRound = 12;
constexpr int kProbeRounds = 3;

void set_quantiles(std::vector<double>& values, SeriesPoint& point) {
  std::ranges::sort(values);
  point.q05 = uq::sorted_quantile(values, 0.05);
  point.q50 = uq::sorted_quantile(values, 0.5);
  point.q95 = uq::sorted_quantile(values, 0.95);
}

void count_point(std::vector<double> values, SeriesPoint& point) {
  const uq::Moments moments =
      values.size() > 1 ? uq::sample_moments(values) : uq::Moments{values[0], 0};
  point.mean = moments.mean;
  point.sd = moments.sd;
  set_quantiles(values, point);
}

/// Calls `work` with each range of times.
void for_each_stretch(std::size_t times, int threads,
                      const std::function<void(std::size_t, std::size_t)>& work) {
  parallel_for((times + kTimesPerTask - 1) / kTimesPerTask, threads, [&](std::size_t task) {
    if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
    work(task * kTimesPerTask, std::min(times, (task + 1) * kTimesPerTask));
  });
}

/// A store that is full or empty in several runs sits on a bound, which a polynomial would cross.
bool sits_on_a_bound(const std::vector<double>& values) {
  const auto [low, high] = std::ranges::minmax(values);
  return std::ranges::count(values, low) > 1 || std::ranges::count(values, high) > 1;
}

/// For each run, the first at the same point.
std::vector<std::size_t> first_at_same_point(const uq::Matrix& germs) {
  std::map<std::vector<double>, std::size_t> firsts;
  std::vector<std::size_t> found(germs.rows());
  for (std::size_t r = 0; r < germs.rows(); ++r)
    found[r] = firsts.try_emplace({germs.row(r).begin(), germs.row(r).end()}, r).first->second;
  return found;
}

class SeriesFitter {
 public:
  SeriesFitter(const CommonGrid& grid, const study::Study& study, const uq::Resampler& resampler,
               const uq::Matrix& germs, int threads)
      : grid_(grid),
        study_(study),
        resampler_(resampler),
        germs_(germs),
        threads_(threads),
        duplicates_(first_at_same_point(germs)) {}

  std::vector<SeriesPoint> fit(const uq::RegressionOptions& options) {
    const std::vector<uq::Germ>& kinds = resampler_.inputs().germs();
    if (!options.sparse && options.order) {
      use_basis(uq::truncated_basis(kinds, {*options.order, options.q.value_or(1)}));
    } else {
      choose_basis(uq::Regression(kinds, germs_, options), options.sparse);
    }
    std::vector<SeriesPoint> points(grid_.times().size());
    for_each_stretch(points.size(), threads_, [&](std::size_t first, std::size_t end) {
      std::vector<uq::Expansion> drawn;
      std::vector<std::size_t> times;
      for (std::size_t t = first; t < end; ++t) {
        auto expansion = fit_point(t, points[t]);
        if (!expansion) continue;
        drawn.push_back(std::move(*expansion));
        times.push_back(t);
      }
      if (drawn.empty()) return;
      std::vector<std::vector<double>> draws = resampler_.draw(drawn, kSeriesDraws);
      for (std::size_t k = 0; k < times.size(); ++k) set_quantiles(draws[k], points[times[k]]);
    });
    return points;
  }

 private:
  using TermKey = std::vector<uq::Factor>;

  void use_basis(uq::Basis basis) {
    const uq::PolynomialTable table(resampler_.inputs().germs(), germs_,
                                    std::max(basis.max_degree(), 1));
    auto solver = std::make_unique<uq::LeastSquares>(table, std::move(basis));
    const std::vector<double> variances = solver->coefficient_variances();
    noise_gain_ = std::accumulate(variances.begin() + 1, variances.end(), 0.0);
    solver_ = std::move(solver);
  }

  /// The terms with the largest shares of the variance at any probe, and as many as the runs allow.
  void use_best_terms(const std::map<TermKey, double>& shares, std::size_t most) {
    std::vector<std::pair<TermKey, double>> ranked(shares.begin(), shares.end());
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<TermKey, double>::second);
    for (most = std::min(most, ranked.size());; most = most * 3 / 4) {
      uq::Basis basis;
      for (std::size_t k = 0; k < most; ++k) basis.add(ranked[k].first);
      try {
        return use_basis(std::move(basis));
      } catch (const uq::Underdetermined&) {
        if (most == 0) throw;
      }
    }
  }

  void choose_basis(const uq::Regression& regression, bool is_sparse) {
    const std::size_t count = grid_.times().size();
    std::vector<std::size_t> probes;
    for (std::size_t k = 0; k < std::min(count, kProbesPerRound); ++k)
      probes.push_back(count <= kProbesPerRound ? k : (2 * k + 1) * count / (2 * kProbesPerRound));
    std::map<TermKey, double> shares;
    std::vector<bool> was_probed(count);
    std::size_t most = germs_.rows() / 2;
    for (int round = 0; round < kProbeRounds && !probes.empty(); ++round) {
      std::vector<uq::Fit> fits(probes.size());
      parallel_for(probes.size(), threads_,
                   [&](std::size_t k) { fits[k] = regression.fit(grid_.values(probes[k])); });
      for (const uq::Fit& fit : fits) {
        const uq::Expansion& expansion = fit.expansion;
        if (!is_sparse) most = std::max(most, expansion.basis.size());
        for (std::size_t t = 1; t < expansion.basis.size() && expansion.variance() > 0; ++t) {
          double& share = shares[{expansion.basis[t].begin(), expansion.basis[t].end()}];
          share = std::max(share, std::pow(expansion.coefficients[t], 2) / expansion.variance());
        }
      }
      use_best_terms(shares, most);
      for (const std::size_t probe : probes) was_probed[probe] = true;
      probes = worst_times(was_probed);
    }
  }

  /// Those with the most variance that the present terms miss.
  std::vector<std::size_t> worst_times(const std::vector<bool>& was_probed) const {
    std::vector<double> missed(was_probed.size());
    for_each_stretch(missed.size(), threads_, [&](std::size_t first, std::size_t end) {
      for (std::size_t t = first; t < end; ++t) {
        const std::vector<double> values = grid_.values(t);
        const double loo = was_probed[t] ? 0 : solver_->fit(values, duplicates_).loo;
        if (loo > study_.uq->loo) missed[t] = std::sqrt(loo) * uq::sample_moments(values).sd;
      }
    });
    std::vector<std::size_t> times(missed.size());
    std::iota(times.begin(), times.end(), 0);
    std::erase_if(times, [&](std::size_t t) { return missed[t] == 0; });
    std::ranges::stable_sort(times, std::greater(), [&](std::size_t t) { return missed[t]; });
    times.resize(std::min(times.size(), kProbesPerRound));
    return times;
  }

  /// The share of the variance that the inputs cause, where the rest is a simulator's noise.
  double share_of_inputs(const uq::Fit& fit, const std::vector<double>& values) const {
    double scatter = 0;
    std::size_t pairs = 0;
    for (std::size_t r = 0; r < values.size(); ++r) {
      scatter += std::pow(values[r] - values[duplicates_[r]], 2) / 2;
      pairs += duplicates_[r] != r ? 1 : 0;
    }
    const double noise = pairs > 0 ? scatter / static_cast<double>(pairs) : 0;
    const double caused = std::max(fit.expansion.variance() - noise * noise_gain_, 0.0);
    return noise > 0 ? caused / (caused + noise) : 1;
  }

  /// Returns the expansion if the quantiles are to be drawn from it.
  std::optional<uq::Expansion> fit_point(std::size_t time, SeriesPoint& point) const {
    constexpr double kExact = 1e-9;
    const std::vector<double> values = grid_.values(time);
    const double unit = uq::safe_unit(values);
    std::vector<double> scaled = values;
    for (double& value : scaled) value /= unit;
    uq::Fit fit = solver_->fit(scaled, duplicates_);
    fit.unit = unit;
    const bool is_random = study_.variables.seed.has_value();
    const double share = is_random ? share_of_inputs(fit, scaled) : 1;
    uq::SobolIndices indices = uq::sobol_indices(fit.expansion, resampler_.inputs());
    indices.scale(share);
    for (std::size_t i = 0; i < indices.first.size(); ++i)
      point.indices.push_back({indices.first[i], indices.total[i]});
    point.indices.insert(point.indices.end(), indices.groups.begin(), indices.groups.end());
    if (is_random) point.indices.push_back({1 - share, 1 - share});
    point.at = grid_.times()[time];
    point.loo = is_random ? NAN : fit.loo;
    if (fit.constant || is_random || fit.error() > kLargestSeriesError ||
        (fit.error() > kExact && sits_on_a_bound(values))) {
      count_point(values, point);
      return std::nullopt;
    }
    point.mean = unit * fit.expansion.mean();
    point.sd = unit * std::sqrt(fit.expansion.variance());
    return fit.in_output_unit();
  }

  const CommonGrid& grid_;
  const study::Study& study_;
  const uq::Resampler& resampler_;
  const uq::Matrix& germs_;
  int threads_;
  std::vector<std::size_t> duplicates_;
  std::unique_ptr<uq::LeastSquares> solver_;
  double noise_gain_ = 0;  ///< the variance that noise of variance 1 adds to an expansion
};

}  // namespace

std::vector<SeriesPoint> count_series(const CommonGrid& grid, int threads) {
  std::vector<SeriesPoint> points(grid.times().size());
  for_each_stretch(points.size(), threads, [&](std::size_t first, std::size_t end) {
    for (std::size_t t = first; t < end; ++t) {
      points[t].at = grid.times()[t];
      count_point(grid.values(t), points[t]);
    }
  });
  return points;
}

std::vector<SeriesPoint> fit_series(const CommonGrid& grid, const study::Study& study,
                                    const uq::Resampler& resampler, const uq::Matrix& germs,
                                    const uq::RegressionOptions& options, int threads) {
  if (grid.times().empty()) return {};
  return SeriesFitter(grid, study, resampler, germs, threads).fit(options);
}

}  // namespace ballast::analysis
