#pragma once

#include "ballast/study/element.h"
#include "ballast/study/variables.h"

namespace ballast::study {

/// Adapts the variables to how the placeholders of a <model> use them.
///
/// If one reads `seed` and no variable has that name, the simulator is random, and gets that
/// variable. If a variable of distribution "data" names a file, its nominal value becomes the
/// listed one nearest to the mean, since the mean itself names none.
void adapt_to_model(const Element& model, Variables& variables);

}  // namespace ballast::study
