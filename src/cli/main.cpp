#include <exception>
#include <filesystem>
#include <new>

#include "ballast/cli/command_line.h"
#include "ballast/cli/terminal.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/machine.h"
#include "ballast/text/error.h"

int main(int argc, char** argv) {
  ballast::platform::prepare_process();
  using ballast::cli::Exit;
  const auto fail = [](Exit status, const std::string& message) {
    ballast::cli::say(message);
    return static_cast<int>(status);
  };
  try {
    return static_cast<int>(ballast::cli::run_command_line(argc, argv));
  } catch (const ballast::InputError& error) {
    return fail(Exit::bad_input, error.what());
  } catch (const ballast::evaluate::ModelError& error) {
    return fail(Exit::model_failed, error.what());
  } catch (const ballast::evaluate::Stopped& stopped) {
    return fail(Exit::interrupted, stopped.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::system_failed, "out of memory; finished runs are in the cache");
  } catch (const std::exception& error) {
    return fail(Exit::system_failed, error.what());
  }
}
