#include "ballast/adapters/fmu/instance.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "ballast/adapters/fmu/package.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/paths.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// fmi2Status and fmi3Status agree in these.
enum FmiStatus : int { kFmiWarning = 1, kFmiDiscard = 2 };
/// Of fmi2Type and fmi2StatusKind.
constexpr int kFmi2CoSimulation = 1;
constexpr int kFmi2LastSuccessfulTime = 2;
constexpr int kFmi2Terminated = 3;

/// Not every FMU hands its environment back with a message, and a process has only one instance.
struct FmuLog {
  std::mutex lock;
  std::string errors;  ///< the latest few
};

FmuLog& fmu_log() {
  static FmuLog log;
  return log;
}

void log_fmi3(void* /*environment*/, int status, const char* /*category*/, const char* message) {
  constexpr std::size_t kEnoughErrorBytes = 300;
  if (message == nullptr) return;
  const std::scoped_lock held(fmu_log().lock);
  std::fprintf(stderr, "%s\n", message);
  // The first error is the cause, and those after it say what could then not be done.
  if (std::string& errors = fmu_log().errors;
      status > kFmiWarning && errors.size() < kEnoughErrorBytes)
    errors += (errors.empty() ? "" : "; ") + text::excerpt(message, kEnoughErrorBytes);
}

void log_fmi2(void* environment, const char* /*instance*/, int status, const char* category,
              const char* format, ...) {
  if (format == nullptr) return;
  std::array<char, 4096> message{};
  std::va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message.data(), message.size(), format, arguments);
  va_end(arguments);
  log_fmi3(environment, status, category, message.data());
}

struct Fmi2Callbacks {
  decltype(&log_fmi2) logger = log_fmi2;
  void* (*allocate)(std::size_t, std::size_t) = std::calloc;
  void (*release)(void*) = std::free;
  void (*step_finished)(void*, int) = nullptr;
  void* environment = nullptr;
};

/// RFC 3986, section 2.
std::string file_uri(const std::filesystem::path& path) {
  const std::string text = path.generic_string();
  const std::size_t root = platform::root_length(text);
  std::string uri = (root > 1 ? "file:///" : "file://") + text.substr(0, root);
  for (const char c : text.substr(root)) {
    const bool is_plain =
        text::is_word_character(c) || std::string_view("/-.~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

}  // namespace

template <typename Function>
Function* FmuInstance::function(const std::string& name) const {
  const std::string whole = fmt::format("fmi{}{}", fmu_.version, name);
  void* found = library_.find(whole);
  if (found == nullptr) throw evaluate::ModelError("its library has no function " + whole);
  return reinterpret_cast<Function*>(found);
}

template <typename... Arguments>
void FmuInstance::call(const std::string& name, Arguments... arguments) {
  require(function<int(void*, Arguments...)>(name)(instance_, arguments...),
          fmt::format("fmi{}{}", fmu_.version, name));
}

void FmuInstance::require(int status, const std::string& what) const {
  const std::scoped_lock held(fmu_log().lock);
  const std::string errors = std::exchange(fmu_log().errors, {});
  if (status <= kFmiWarning && instance_ != nullptr) return;
  throw evaluate::ModelError(
      fmt::format("{} failed{}{}", what, errors.empty() ? "" : ": ", errors));
}

FmuInstance::FmuInstance(const FmuDescription& fmu, const std::filesystem::path& folder)
    : fmu_(fmu), library_(folder / library_in_fmu(fmu)) {
  if (!library_.error().empty()) {
    throw evaluate::ModelError(fmt::format(
        "its library cannot be loaded: {}; install what it needs, or export it with all its "
        "libraries inside",
        text::replace_all(library_.error(), folder.generic_string() + "/", "")));
  }
  instantiate(folder);
  require(0, fmt::format("fmi{}Instantiate", fmu_.version));
}

void FmuInstance::instantiate(const std::filesystem::path& folder) {
  const char* name = fmu_.identifier.c_str();
  const char* token = fmu_.token.c_str();
  if (fmu_.version == 3) {
    // It is not visible, has no debug log, no event mode and no early return.
    using Instantiate = void*(const char*, const char*, const char*, bool, bool, bool, bool,
                              const std::uint32_t*, std::size_t, void*, decltype(&log_fmi3), void*);
    instance_ = function<Instantiate>("InstantiateCoSimulation")(
        name, token, (folder / "resources/").make_preferred().string().c_str(), false, false, false,
        false, nullptr, 0, nullptr, log_fmi3, nullptr);
    return;
  }
  static const Fmi2Callbacks kCallbacks;
  using Instantiate =
      void*(const char*, int, const char*, const char*, const Fmi2Callbacks*, int, int);
  // Not every FMU decodes the %20 of a URI, so it gets a path that needs none.
  std::string uri = file_uri(folder / "resources");
  if (uri.find('%') != std::string::npos)
    uri = file_uri(platform::plain_path_to(folder.generic_string()) + "/resources");
  instance_ = function<Instantiate>("Instantiate")(name, kFmi2CoSimulation, token, uri.c_str(),
                                                   &kCallbacks, 0, 0);
  if (instance_ == nullptr || fmu_.error_categories.empty()) return;
  // Some say why they fail only if they are asked to.
  std::vector<const char*> categories;
  categories.reserve(fmu_.error_categories.size());
  for (const std::string& category : fmu_.error_categories) categories.push_back(category.c_str());
  function<int(void*, int, std::size_t, const char* const*)>("SetDebugLogging")(
      instance_, 1, categories.size(), categories.data());
}

/// Calls `action` with a value of the type in which the variable is passed.
template <typename Action>
void FmuInstance::with_c_type(const FmuVariable& variable, const Action& action) const {
  const std::string& type = variable.type;
  if (type == "Float64") return action(double{});
  if (fmu_.version == 2 || type == "Int32") return action(std::int32_t{});
  if (type == "Float32") return action(float{});
  if (type == "Boolean") return action(bool{});
  if (type == "Int8") return action(std::int8_t{});
  if (type == "Int16") return action(std::int16_t{});
  if (type == "UInt8") return action(std::uint8_t{});
  if (type == "UInt16") return action(std::uint16_t{});
  if (type == "UInt32") return action(std::uint32_t{});
  if (type == "UInt64") return action(std::uint64_t{});
  action(std::int64_t{});
}

template <typename Value>
void FmuInstance::transfer(const std::string& verb, const FmuVariable& variable, Value* values) {
  const std::string& type = variable.type;
  const std::uint32_t* reference = &variable.reference;
  if (fmu_.version == 3) {
    return call(verb + (type == "Enumeration" ? "Int64" : type), reference, std::size_t{1}, values,
                variable.size);
  }
  const bool is_integer = type == "Int32" || type == "Enumeration";
  call(verb + (variable.is_real() ? "Real"
               : is_integer       ? "Integer"
                                  : type),
       reference, std::size_t{1}, values);
}

void FmuInstance::set(const FmuVariable& variable, std::span<const double> values) {
  with_c_type(variable, [&]<typename Value>(Value /*kind*/) {
    const auto passed = std::make_unique<Value[]>(variable.size);
    for (std::size_t i = 0; i < variable.size; ++i) passed[i] = static_cast<Value>(values[i]);
    transfer("Set", variable, static_cast<const Value*>(passed.get()));
  });
}

void FmuInstance::set_text(const FmuVariable& variable, const std::string& value) {
  const char* const passed = value.c_str();
  transfer("Set", variable, &passed);
}

double FmuInstance::get(const FmuValue& value) {
  double result = 0;
  with_c_type(*value.variable, [&]<typename Value>(Value /*kind*/) {
    const auto passed = std::make_unique<Value[]>(value.variable->size);
    transfer("Get", *value.variable, passed.get());
    result = static_cast<double>(passed[value.position]);
  });
  return value.variable->type == "Boolean" && result != 0 ? 1 : result;
}

void FmuInstance::set_up(double start, double stop) {
  start_ = start;
  stop_ = stop;
  if (fmu_.version == 2)
    call("SetupExperiment", fmu_.tolerance ? 1 : 0, fmu_.tolerance.value_or(0), start, 1, stop);
}

void FmuInstance::enter_initialization() {
  if (fmu_.version == 2) return call("EnterInitializationMode");
  call("EnterInitializationMode", fmu_.tolerance.has_value(), fmu_.tolerance.value_or(0), start_,
       true, stop_);
}

std::optional<double> FmuInstance::step(double from, double to) {
  double reached = to;
  int status = 0;
  bool has_ended = false;
  if (fmu_.version == 3) {
    bool has_event = false;
    bool is_early = false;
    status = function<int(void*, double, double, bool, bool*, bool*, bool*, double*)>("DoStep")(
        instance_, from, to - from, true, &has_event, &has_ended, &is_early, &reached);
  } else {
    status = function<int(void*, double, double, int)>("DoStep")(instance_, from, to - from, 1);
    int answer = 0;
    has_ended = status == kFmiDiscard &&
                function<int(void*, int, int*)>("GetBooleanStatus")(instance_, kFmi2Terminated,
                                                                    &answer) <= kFmiWarning &&
                answer != 0;
    if (has_ended) call("GetRealStatus", kFmi2LastSuccessfulTime, &reached);
  }
  if (has_ended && status <= kFmiDiscard) return std::clamp(reached, from, to);
  if (status > kFmiWarning) require(status, "the step from " + text::format_number(from) + " s");
  return std::nullopt;
}

void FmuInstance::terminate() {
  call("Terminate");
  function<void(void*)>("FreeInstance")(std::exchange(instance_, nullptr));
}

}  // namespace ballast::adapters
