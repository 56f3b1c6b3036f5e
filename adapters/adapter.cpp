#include "ballast/adapters/adapter.h"

#include <array>

#include "ballast/adapters/builtin/builtin.h"
#include "ballast/adapters/chain/chain.h"
#include "ballast/adapters/command/command.h"
#include "ballast/adapters/dakota/dakota.h"
#include "ballast/adapters/energyplan/energyplan.h"
#include "ballast/adapters/fmu/fmu.h"
#include "ballast/adapters/pest/pest.h"
#include "ballast/adapters/python/python.h"
#include "ballast/adapters/table/table.h"
#include "ballast/adapters/workbook/workbook.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

struct ModelType {
  const char* name;
  std::unique_ptr<Adapter> (*make)(const Setup&);
};

constexpr std::array kModelTypes{
    ModelType{"command", make_command_adapter},
    ModelType{"builtin", make_builtin_adapter},
    ModelType{"energyplan", make_energyplan_adapter},
    ModelType{"dakota", make_dakota_adapter},
    ModelType{"pest", make_pest_adapter},
    ModelType{"table", make_table_adapter},
    ModelType{"chain", make_chain_adapter},
    ModelType{"python", make_python_adapter},
    ModelType{"fmu", make_fmu_adapter},
    ModelType{"workbook", make_workbook_adapter},
};

}  // namespace

std::unique_ptr<Adapter> make_adapter(const Setup& setup) {
  for (const study::Variable& variable : setup.study.variables.all) {
    if (variable.is_from_input)
      throw InputError(variable.place, "<fixed from>: read this study with session::load_study");
  }
  const std::vector<std::string> names = text::names_of(kModelTypes);
  return kModelTypes.at(*text::position_of(names, setup.study.model.choice("type", names)))
      .make(setup);
}

}  // namespace ballast::adapters
