#include "ballast/adapters/builtin/group_cache.h"

#include <algorithm>
#include <cmath>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/simulator/run_result.h"
#include "ballast/evaluate/stopwatch.h"

namespace ballast::adapters {
namespace {

constexpr std::size_t kRowHashBytes = 8;

evaluate::Digest digest_of_row(std::span<const double> row) {
  return evaluate::digest_of({reinterpret_cast<const char*>(row.data()), row.size_bytes()});
}

evaluate::Digest key_of_group(const evaluate::Digest& identity, const evaluate::Digest& first_row) {
  return evaluate::digest_of(std::string(identity.view()).append(first_row.view()));
}

}  // namespace

bool GroupCache::load(const evaluate::Digest& identity, std::span<const evaluate::Digest> hashes,
                      std::size_t first, std::size_t stored_outputs, Rows& rows) const {
  const std::string payload =
      cache_.find(key_of_group(identity, hashes[0])).value_or(evaluate::CacheEntry{}).payload;
  evaluate::Unpacker stored(payload);
  for (std::size_t k = 0; k < hashes.size() && stored.left() > 0; ++k) {
    const std::size_t row = first + k;
    rows.cached[row] = stored.take(kRowHashBytes) == hashes[k].view().substr(0, kRowHashBytes);
    for (std::size_t i = 0; i < stored_outputs; ++i)
      rows.outputs[row * output_count_ + i] = stored.number();
    rows.cached[row] = rows.cached[row] && is_final(rows, row);
  }
  return !payload.empty();
}

bool GroupCache::load_earlier(std::span<const double> inputs, std::size_t first, std::size_t end,
                              Rows& rows) const {
  const auto row_at = [&](std::size_t row) {
    return inputs.subspan(row * input_count_, input_count_);
  };
  const auto earlier_hash = [&](std::size_t row) {
    return digest_of_row(row_at(row).first(earlier_rows_.inputs));
  };
  if (!earlier_ || !cache_.find(key_of_group(*earlier_, earlier_hash(first)))) return false;
  std::vector<evaluate::Digest> hashes;
  for (std::size_t row = first; row < end; ++row) {
    if (!std::ranges::equal(row_at(row).subspan(earlier_rows_.inputs), earlier_rows_.later_inputs))
      return false;
    hashes.push_back(earlier_hash(row));
  }
  if (!load(*earlier_, hashes, first, earlier_rows_.outputs, rows)) return false;
  for (std::size_t row = first; earlier_rows_.amend && row < end; ++row)
    earlier_rows_.amend(row_at(row),
                        std::span(rows.outputs).subspan(row * output_count_, output_count_));
  return true;
}

void GroupCache::load_all(std::span<const double> inputs, std::span<const evaluate::Digest> hashes,
                          const std::vector<std::size_t>& group_ends, Rows& rows) const {
  std::vector<std::pair<std::size_t, std::size_t>> in_doubt;
  std::vector<double> first_rows;
  for (std::size_t first = 0; const std::size_t end : group_ends) {
    if (!load(identity_, hashes.subspan(first, end - first), first, output_count_, rows) &&
        load_earlier(inputs, first, end, rows)) {
      in_doubt.emplace_back(first, end);
      const std::span<const double> row = inputs.subspan(first * input_count_, input_count_);
      first_rows.insert(first_rows.end(), row.begin(), row.end());
    }
    first = end;
  }
  if (in_doubt.empty()) return;
  std::vector<double> fresh(in_doubt.size() * output_count_);
  function_(first_rows, fresh);
  const auto is_same = [](double a, double b) {
    return evaluate::same_number(a, b) || (std::isnan(a) && std::isnan(b));
  };
  for (std::size_t k = 0; const auto& [first, end] : in_doubt) {
    const bool holds = std::ranges::equal(
        std::span(fresh).subspan(k++ * output_count_, output_count_),
        std::span(rows.outputs).subspan(first * output_count_, output_count_), is_same);
    for (std::size_t row = first; row < end; ++row) {
      rows.cached[row] = rows.cached[row] && holds;
      rows.from_earlier += rows.cached[row] ? 1 : 0;
    }
  }
}

GroupCache::Rows GroupCache::evaluate(std::span<const double> inputs,
                                      const std::vector<std::size_t>& group_ends) {
  const std::size_t count = group_ends.empty() ? 0 : group_ends.back();
  Rows rows{std::vector<double>(count * output_count_), std::vector<bool>(count)};
  std::vector<evaluate::Digest> hashes(count);
  for (std::size_t row = 0; row < count; ++row)
    hashes[row] = digest_of_row(inputs.subspan(row * input_count_, input_count_));
  load_all(inputs, hashes, group_ends, rows);

  std::vector<double> missing;
  for (std::size_t row = 0; row < count; ++row) {
    if (!rows.cached[row])
      missing.insert(missing.end(), &inputs[row * input_count_],
                     &inputs[row * input_count_] + input_count_);
  }
  const std::size_t missing_count = missing.size() / input_count_;
  if (missing_count == 0) return rows;
  std::vector<double> fresh(missing_count * output_count_);
  const evaluate::Stopwatch clock;
  function_(missing, fresh);
  const double seconds_each = clock.seconds() / static_cast<double>(missing_count);

  std::vector<evaluate::CacheEntry> entries;
  auto next_fresh = fresh.begin();
  std::size_t first = 0;
  for (const std::size_t end : group_ends) {
    evaluate::Packer payload;
    bool changed = false;
    std::size_t final_rows = 0;
    for (std::size_t row = first; row < end; ++row) {
      payload.raw(hashes[row].view().substr(0, kRowHashBytes));
      for (double& output : std::span(rows.outputs).subspan(row * output_count_, output_count_)) {
        if (!rows.cached[row]) output = *next_fresh++;
        payload.number(output);
      }
      changed = changed || (!rows.cached[row] && is_final(rows, row));
      final_rows += is_final(rows, row) ? 1 : 0;
    }
    if (changed) {
      entries.push_back({.key = key_of_group(identity_, hashes[first]),
                         .kind = evaluate::CacheEntry::Kind::group,
                         .runs = final_rows,
                         .seconds = seconds_each * static_cast<double>(final_rows),
                         .payload = payload.bytes()});
    }
    first = end;
  }
  cache_.store(entries);
  return rows;
}

}  // namespace ballast::adapters
