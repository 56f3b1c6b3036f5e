#include "ballast/climate/sizing.h"

#include <cmath>

#include "ballast/text/strings.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::climate {

void size_representatives(const models::SystemSpec& system, const models::Files& shared_files,
                          const std::vector<double>& inputs, int threads, ClimateResults& results) {
  const std::vector<ClimateGroup>& groups = results.climates.groups;
  results.size_names = text::names_of(system.outputs);
  results.sizes.assign(groups.size(), {std::vector<double>(system.outputs.size(), NAN)});
  parallel_for(groups.size(), threads, [&](std::size_t i) {
    models::Files files = shared_files;
    files["weather"] = results.sites[groups[i].representative].file;
    SizedSite& sized = results.sizes[i];
    try {
      const auto model = system.load(files, [](const std::string& /*already_given*/) {});
      model->run(inputs, sized.values, 1);
      sized.remark = model->remark(inputs, sized.values);
    } catch (const InputError& error) {
      sized.remark = error.what();
    }
  });
}

}  // namespace ballast::climate
