#pragma once

#include "ballast/adapters/chain/chain.h"

namespace ballast::cli {

/// Checks each stage in turn, and prints what flows between them.
adapters::Inspection check_chain(const adapters::Chain& chain, const evaluate::Point& point,
                                 const Warn& warn);

}  // namespace ballast::cli
