// Kills, hangs, floods and a full disk, for each type of model that needs no large program.

#include "support/models/model_faults.h"

namespace ballast::test {
namespace {

TEST_P(ModelFaults, AKilledStudyResumesAndLeavesNothing) { expect_resume_after_kill(); }
TEST_P(ModelFaults, AHangCostsOneRun) { expect_hang_to_cost_one_run(); }
TEST_P(ModelFaults, AFloodOfOutputDoesNoHarm) { expect_flood_to_do_no_harm(); }
TEST_P(ModelFaults, AFullDiskFailsNoRun) { expect_full_disk_to_fail_no_run(); }

INSTANTIATE_TEST_SUITE_P(, ModelFaults, ::testing::Values("python", "fmu", "chain"),
                         [](const auto& type) { return type.param; });

}  // namespace
}  // namespace ballast::test
