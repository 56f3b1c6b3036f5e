#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// <model type="workbook">
std::unique_ptr<Adapter> make_workbook_adapter(const Setup& setup);

}  // namespace ballast::adapters
