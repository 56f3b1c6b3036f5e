#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "ballast/evaluate/cache/cache.h"

namespace ballast::adapters {

/// Caches a fast function of rows a group at a time, since a row of the cache for each run would
/// cost more than the run. A group is found by its first row, and each of its rows is checked by a
/// hash, so a design whose sample has grown still reuses the runs that it had.
class GroupCache {
 public:
  /// Fills a row of outputs for each row of inputs.
  using Function = std::function<void(std::span<const double> inputs, std::span<double> outputs)>;

  /// `identity` must change whenever `function` could. A row whose output at `proof` is 0 was
  /// stopped by a time limit, so it is never taken from the cache.
  GroupCache(evaluate::Cache& cache, evaluate::Digest identity, std::size_t input_count,
             std::size_t output_count, Function function,
             std::optional<std::size_t> proof = std::nullopt)
      : cache_(cache),
        identity_(identity),
        input_count_(input_count),
        output_count_(output_count),
        function_(std::move(function)),
        proof_(proof) {}

  /// Also reuses groups that were cached under an `earlier` identity. The first row of each is
  /// computed again, and the group is taken only if that gives the same numbers.
  void also_accept(evaluate::Digest earlier) {
    also_accept(earlier, {input_count_, {}, output_count_});
  }

  /// The rows of an earlier function, which are the first parts of today's.
  struct EarlierRows {
    std::size_t inputs = 0;
    std::vector<double> later_inputs;  ///< the values that it gave the other inputs
    std::size_t outputs = 0;
    Function amend;  ///< if set, completes the outputs of one row
  };
  void also_accept(evaluate::Digest earlier, EarlierRows shape) {
    earlier_ = earlier;
    earlier_rows_ = std::move(shape);
  }

  struct Rows {
    std::vector<double> outputs;
    std::vector<bool> cached;
    std::size_t from_earlier = 0;  ///< among the cached
  };

  /// `group_ends` holds the row after the last of each group. All rows that are not cached go to
  /// the function together, and are stored before this returns.
  Rows evaluate(std::span<const double> inputs, const std::vector<std::size_t>& group_ends);

 private:
  /// Takes what is stored under `identity` of the group with these `hashes`, which starts at row
  /// `first`. False if there is nothing.
  bool load(const evaluate::Digest& identity, std::span<const evaluate::Digest> hashes,
            std::size_t first, std::size_t stored_outputs, Rows& rows) const;
  bool load_earlier(std::span<const double> inputs, std::size_t first, std::size_t end,
                    Rows& rows) const;
  void load_all(std::span<const double> inputs, std::span<const evaluate::Digest> hashes,
                const std::vector<std::size_t>& group_ends, Rows& rows) const;

  bool is_final(const Rows& rows, std::size_t row) const {
    return !proof_ || rows.outputs[row * output_count_ + *proof_] != 0;
  }

  evaluate::Cache& cache_;
  evaluate::Digest identity_;
  std::size_t input_count_;
  std::size_t output_count_;
  Function function_;
  std::optional<std::size_t> proof_;
  std::optional<evaluate::Digest> earlier_;
  EarlierRows earlier_rows_;
};

}  // namespace ballast::adapters
