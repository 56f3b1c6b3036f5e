#include "ballast/climate/sizing.h"

#include <cmath>
#include <mutex>

#include "ballast/text/strings.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::climate {

namespace {

SizedSite size_site(const models::SystemSpec& system, models::Files files,
                    const std::vector<double>& inputs, const Site& site) {
  SizedSite sized{std::vector<double>(system.outputs.size(), NAN)};
  files["weather"] = site.file;
  try {
    const auto model = system.load(files, [](const std::string& /*already_given*/) {});
    model->run(inputs, sized.values, 1);
    sized.remark = model->remark(inputs, sized.values);
  } catch (const InputError& error) {
    sized.remark = error.what();
  }
  return sized;
}

}  // namespace

void size_representatives(const models::SystemSpec& system, const models::Files& shared_files,
                          const std::vector<double>& inputs, int threads, ClimateResults& results) {
  const std::vector<ClimateGroup>& groups = results.climates.groups;
  results.size_names = text::names_of(system.outputs);
  results.sizes.resize(groups.size());
  parallel_for(groups.size(), threads, [&](std::size_t i) {
    results.sizes[i] =
        size_site(system, shared_files, inputs, results.sites[groups[i].representative]);
  });
}

void size_every_site(const models::SystemSpec& system, const models::Files& shared_files,
                     const std::vector<double>& inputs, int threads,
                     const cluster::GridProgress& progress, ClimateResults& results) {
  results.size_names = text::names_of(system.outputs);
  results.site_sizes.resize(results.sites.size());
  std::mutex counting;
  std::size_t done = 0;
  parallel_for(results.sites.size(), threads, [&](std::size_t i) {
    results.site_sizes[i] = size_site(system, shared_files, inputs, results.sites[i]);
    const std::scoped_lock lock(counting);
    if (progress) progress(++done, results.sites.size());
  });
  results.sizes.clear();
  for (const ClimateGroup& group : results.climates.groups)
    results.sizes.push_back(results.site_sizes[group.representative]);
}

}  // namespace ballast::climate
