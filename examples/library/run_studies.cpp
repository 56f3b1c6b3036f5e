// Runs each study on the command line in turn, as `ballast run` does. Ctrl-C skips to the next one.
#include <ballast/session/run.h>

#include <iostream>

int main(int argc, char** argv) try {
  ballast::session::Listener listener;
  listener.warn = [](const std::string& message) { std::cerr << "warning: " << message << '\n'; };

  for (int i = 1; i < argc; ++i) {
    ballast::session::RunOptions options;
    options.study = argv[i];
    const auto [study, result, facts, folder] = ballast::session::run(options, listener);

    if (result.status == ballast::analysis::Status::failed) {
      std::cerr << facts.error << '\n';
    } else {
      std::cout << ballast::report::result_text(study, result, /*colour=*/false);
    }
    std::cout << facts.executed << " new runs; results in " << folder.string() << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
