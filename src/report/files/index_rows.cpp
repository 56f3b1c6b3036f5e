#include "ballast/report/files/index_rows.h"

namespace ballast::report {

std::vector<IndexSubject> index_subjects(const study::Variables& variables) {
  std::vector<IndexSubject> subjects;
  subjects.reserve(variables.uncertain.size());
  for (const study::Uncertain& input : variables.uncertain)
    subjects.push_back({input.name, "input"});
  for (const study::Group& group : variables.groups()) subjects.push_back({group.name, "group"});
  if (variables.seed) subjects.push_back({variables.all[*variables.seed].name, "noise"});
  return subjects;
}

bool has_index_kinds(const study::Variables& variables) {
  return variables.seed || !variables.groups().empty();
}

}  // namespace ballast::report
