#include "ballast/evaluate/local/run_environment.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace ballast::evaluate {
namespace {

bool sets(const Environment& environment, std::string_view name) {
  return std::any_of(environment.begin(), environment.end(),
                     [&](const auto& setting) { return setting.first == name; });
}

}  // namespace

std::string inherited_value(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? value : "";
}

void use_decimal_points(Environment& environment) {
  if (sets(environment, "LC_ALL") || sets(environment, "LC_NUMERIC") || sets(environment, "LANG"))
    return;
  environment.emplace_back("LC_NUMERIC", "C");
  const std::string all = inherited_value("LC_ALL");
  if (all.empty() || all == "C" || all == "POSIX" || all.starts_with("C.")) return;
  // LC_ALL overrules LC_NUMERIC, so it is taken apart. An empty one counts as unset.
  environment.emplace_back("LC_ALL", "");
  for (const char* part :
       {"LANG", "LC_COLLATE", "LC_CTYPE", "LC_MESSAGES", "LC_MONETARY", "LC_TIME"}) {
    if (!sets(environment, part)) environment.emplace_back(part, all);
  }
}

void limit_threads(std::size_t threads, Environment& environment) {
  const auto is_set = [&](const char* name) {
    return sets(environment, name) || !inherited_value(name).empty();
  };
  // The BLAS libraries follow OpenMP's limit unless they have their own, which would overrule it.
  if (is_set("OMP_NUM_THREADS")) return;
  for (const char* name :
       {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"}) {
    if (!is_set(name)) environment.emplace_back(name, std::to_string(threads));
  }
}

}  // namespace ballast::evaluate
