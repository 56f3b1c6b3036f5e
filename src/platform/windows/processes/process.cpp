#include "ballast/platform/process.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include "ballast/platform/paths.h"
#include "ballast/platform/programs.h"
#include "ballast/platform/quoting/windows_command.h"
#include "ballast/platform/windows/processes/children.h"

namespace ballast::platform {
namespace {

/// What CreateProcess is given, or the errno that says why there can be no such call.
struct Invocation {
  std::filesystem::path application;
  std::string line;
  int error = 0;
};

/// Not every program can take a long path, and no process can have one as its folder.
std::string short_enough(const std::filesystem::path& path) {
  std::string text = normal_path(path.generic_string());
  if (widen(text).size() >= MAX_PATH - 12) text = plain_path_to(text);
  std::ranges::replace(text, '/', '\\');
  return text;
}

Invocation batch_invocation(const std::string& script, const std::vector<std::string>& arguments) {
  std::array<wchar_t, MAX_PATH> system{};
  ::GetSystemDirectoryW(system.data(), system.size());
  // With /s, the outer quotes are taken off and the rest is left as it is. /d skips the commands
  // that the registry would run first.
  Invocation call{std::filesystem::path(system.data()) / "cmd.exe",
                  "cmd.exe /d /e:on /v:off /s /c \"\"" + script + '"'};
  if (script.find('%') != std::string::npos) call.error = EINVAL;
  for (const std::string& argument : arguments) {
    if (batch_hazard(argument)) call.error = EINVAL;
    call.line += ' ' + batch_argument(argument);
  }
  call.line += '"';
  return call;
}

Invocation invocation_of(const ProcessOptions& options) {
  const std::filesystem::path named = options.folder / options.program;
  const std::filesystem::path program = program_at(named).value_or(named);
  const std::string path = short_enough(program);
  if (is_batch_file(program)) return batch_invocation(path, options.arguments);
  Invocation call{path, windows_argument(path)};
  if (is_command_shell(program)) return {path, call.line + cmd_arguments(options.arguments)};
  std::array<char, 256> start{};
  std::ifstream(program, std::ios::binary).getline(start.data(), start.size());
  if (const std::string_view first_line = start.data(); first_line.starts_with("#!")) {
    const Interpreter interpreter = interpreter_of(first_line);
    if (interpreter.program.empty()) return {.error = ENOENT};
    call = {interpreter.program, windows_argument(short_enough(interpreter.program)) + ' ' +
                                     interpreter.options + ' ' +
                                     windows_argument(normal_path(program.generic_string()))};
  }
  for (const std::string& argument : options.arguments)
    call.line += ' ' + windows_argument(argument);
  return call;
}

std::wstring environment_block(const ProcessOptions& options) {
  auto variables = own_environment();
  variables[L"PWD"] = options.folder.generic_wstring();
  for (const auto& [name, value] : options.environment) variables[widen(name)] = widen(value);
  std::wstring block;
  for (const auto& [name, value] : variables)
    block.append(name).append(L"=").append(value).push_back(L'\0');
  return block;
}

/// The three streams, as handles that a child can inherit.
int open_streams(const ProcessOptions& options, std::array<Handle, 3>& streams) {
  const auto open = [&](Handle& stream, const std::string& name, DWORD access, DWORD disposition) {
    return with_patience([&] {
      stream = open_shared(name.empty() ? "NUL" : options.folder / name, access, disposition,
                           FILE_ATTRIBUTE_NORMAL);
      return stream &&
             ::SetHandleInformation(stream.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    });
  };
  // A handle with only the right to append would do, but not every program can write to one.
  const auto open_at_end = [&](Handle& stream, const std::string& name) {
    const int error = open(stream, name, GENERIC_WRITE | FILE_READ_ATTRIBUTES, OPEN_ALWAYS);
    if (error == 0) ::SetFilePointerEx(stream.get(), {}, nullptr, FILE_END);
    return error;
  };
  if (const int error = open_at_end(streams[1], options.stdout_file)) return error;
  if (const int error = open_at_end(streams[2], options.stderr_file)) return error;
  if (options.channel == nullptr)
    return open(streams[0], options.stdin_file, GENERIC_READ, OPEN_EXISTING);
  HANDLE far_end = nullptr;
  if (!::DuplicateHandle(::GetCurrentProcess(), as_handle(options.channel->far_end()),
                         ::GetCurrentProcess(), &far_end, 0, TRUE, DUPLICATE_SAME_ACCESS))
    return errno_of(::GetLastError());
  streams[0] = own(far_end);
  return 0;
}

/// Has a new process inherit only its streams, and be in its job from its first instruction.
class StartAttributes {
 public:
  StartAttributes(const std::array<Handle, 3>& streams, HANDLE job)
      : streams_{streams[0].get(), streams[1].get(), streams[2].get()}, job_(job) {
    SIZE_T size = 0;
    ::InitializeProcThreadAttributeList(nullptr, 2, 0, &size);
    memory_.resize(size);
    is_whole_ =
        ::InitializeProcThreadAttributeList(list(), 2, 0, &size) &&
        ::UpdateProcThreadAttribute(list(), 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams_.data(),
                                    sizeof streams_, nullptr, nullptr) &&
        ::UpdateProcThreadAttribute(list(), 0, kJobList, &job_, sizeof job_, nullptr, nullptr);
  }
  StartAttributes(const StartAttributes&) = delete;
  StartAttributes& operator=(const StartAttributes&) = delete;
  ~StartAttributes() { ::DeleteProcThreadAttributeList(list()); }

  bool is_whole() const { return is_whole_; }
  LPPROC_THREAD_ATTRIBUTE_LIST list() {
    return reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(memory_.data());
  }

 private:
  /// PROC_THREAD_ATTRIBUTE_JOB_LIST, which mingw-w64 10 lacks.
  static constexpr DWORD_PTR kJobList = 0x2000D;

  std::array<HANDLE, 3> streams_;
  HANDLE job_;
  std::vector<char> memory_;
  bool is_whole_ = false;
};

}  // namespace

Started start_process(const ProcessOptions& options, Guardian& guardian) {
  const Invocation call = invocation_of(options);
  if (call.error != 0) return {.error = call.error};
  std::array<Handle, 3> streams;
  if (const int error = open_streams(options, streams)) return {.error = error};
  Handle job = make_job();
  if (!job) return {.error = errno_of(::GetLastError())};
  StartAttributes attributes(streams, job.get());
  if (!attributes.is_whole()) return {.error = errno_of(::GetLastError())};

  STARTUPINFOEXW startup{.StartupInfo = {.cb = sizeof startup,
                                         .lpDesktop = hidden_desktop(),
                                         .dwFlags = STARTF_USESTDHANDLES | STARTF_USESHOWWINDOW |
                                                    STARTF_FORCEOFFFEEDBACK,
                                         .wShowWindow = SW_SHOWNOACTIVATE,
                                         .hStdInput = streams[0].get(),
                                         .hStdOutput = streams[1].get(),
                                         .hStdError = streams[2].get()},
                         .lpAttributeList = attributes.list()};
  // With a console of its own, a run gets no Ctrl-C but through Ballast.
  constexpr DWORD kFlags =
      CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT;
  std::wstring line = widen(call.line);
  std::wstring environment = environment_block(options);
  const std::wstring folder = widen(short_enough(options.folder));
  PROCESS_INFORMATION made{};
  if (const int error = with_patience([&] {
        return ::CreateProcessW(system_path(call.application).c_str(), line.data(), nullptr,
                                nullptr, TRUE, kFlags, environment.data(), folder.c_str(),
                                &startup.StartupInfo, &made);
      }))
    return {.error = error};
  ::CloseHandle(made.hThread);
  const auto id = static_cast<ProcessId>(made.dwProcessId);
  add_child(id, own(made.hProcess), std::move(job), guardian);
  return {.process = id};
}

std::optional<ProcessExit> peek_at_exit(ProcessId process) {
  const std::shared_ptr<Child> child = find_child(process);
  DWORD code = 0;
  if (!child || ::WaitForSingleObject(child->process.get(), 0) != WAIT_OBJECT_0 ||
      !::GetExitCodeProcess(child->process.get(), &code))
    return std::nullopt;
  // The system ends a process with an NTSTATUS. A program's own exit(-1) is not among those.
  const bool is_status = code >> 28 == 0xC || code == STATUS_BREAKPOINT ||
                         code == static_cast<DWORD>(DBG_TERMINATE_PROCESS);
  return ProcessExit{.by_signal = is_status, .code = static_cast<int>(code)};
}

Suspension take_suspension(ProcessId /*process*/) { return Suspension::none; }

void wait_for_end(ProcessId process) {
  if (const std::shared_ptr<Child> child = find_child(process))
    ::WaitForSingleObject(child->process.get(), INFINITE);
  mark_reaped(process);
}

bool reap_if_ended(ProcessId process) {
  if (find_child(process) && !peek_at_exit(process)) return false;
  mark_reaped(process);
  return true;
}

void reap(ProcessId process, Guardian& guardian) {
  guardian.release(process);
  wait_for_end(process);
}

}  // namespace ballast::platform
