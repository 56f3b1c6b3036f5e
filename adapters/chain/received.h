#pragma once

#include <optional>
#include <string>

#include "ballast/study/study.h"

namespace ballast::adapters {

/// The attribute by which an element names a file that it may take from an earlier stage; null if
/// it takes none.
const char* file_attribute_of(const study::Element& element);

/// The file of an earlier stage that an element with the attribute `stage` names.
study::StageLinks::File file_of_stage(const study::Element& element);

/// If the element takes its file from an earlier stage: where that file's digest starts in the
/// stage's points. Throws InputError if the model is not a stage.
std::optional<std::size_t> received_file(const study::Study& study, const study::Element& element);

}  // namespace ballast::adapters
