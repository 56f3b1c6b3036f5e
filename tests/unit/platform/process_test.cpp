#include "ballast/platform/process.h"

#include <gtest/gtest.h>

#include <cerrno>

#include "ballast/platform/process_tree.h"
#include "support/sandbox.h"

namespace ballast::platform {
namespace {

ProcessOptions script_in(const test::Sandbox& box, std::string_view body) {
  box.script("script", body);
  return {.program = "script", .folder = box.path(), .stdout_file = "out", .stderr_file = "err"};
}

TEST(StartProcess, PassesArgumentsEnvironmentAndStreamsAsTheyAre) {
  const test::Sandbox box;
  ProcessOptions options = script_in(box, R"(printf '[%s]' "$@" "$SETTING"; cat >&2; exit 3)");
  options.arguments = {"two words", "", "\"quoted\"", "$HOME; *"};
  options.environment = {{"SETTING", "a=b"}};
  options.stdin_file = box.write("in", "typed").filename();
  box.write("out", "earlier ");

  Guardian guardian("");
  const Started started = start_process(options, guardian);
  ASSERT_EQ(started.error, 0);
  ASSERT_TRUE(test::eventually([&] { return peek_at_exit(started.process).has_value(); }));
  EXPECT_EQ(peek_at_exit(started.process).value_or(ProcessExit()).code, 3);
  reap(started.process, guardian);
  EXPECT_EQ(box.read("out"), R"(earlier [two words][]["quoted"][$HOME; *][a=b])");
  EXPECT_EQ(box.read("err"), "typed");
}

TEST(StartProcess, SaysWhyAProgramCannotStart) {
  const test::Sandbox box;
  ProcessOptions options = script_in(box, "");
  options.program = "absent";
  Guardian guardian("");
  EXPECT_EQ(start_process(options, guardian).error, ENOENT);
}

TEST(Guardian, KillsAProcessThatLeftItsSession) {
  const test::Sandbox box;
  std::optional<Guardian> guardian(std::in_place, "");
  const Started started = start_process(script_in(box, "setsid sleep 60 & echo $!"), *guardian);
  ASSERT_TRUE(test::eventually([&] { return peek_at_exit(started.process).has_value(); }));
  reap(started.process, *guardian);
  const ProcessId stray = std::stoi(box.read("out"));
  ASSERT_TRUE(test::eventually([&] { return process_name(stray) == "sleep"; }));
  guardian.reset();
  EXPECT_FALSE(is_running(stray));
}

}  // namespace
}  // namespace ballast::platform
