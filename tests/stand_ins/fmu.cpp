// A stand-in for an FMU, with the functions of FMI 2.0 and 3.0 for co-simulation that a run calls.
// tests/support/models/fmu_stand_in.cpp describes it. A body cools towards the air around it:
// dT/dt = rate * (air - T), with the air held over each step, which is solved exactly.

#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <functional>
#include <string>
#include <thread>

namespace {

enum Reference {
  kRate,
  kAir,
  kTemperature,
  kFault,
  kDoubled,
  kOffset,
  kPause,
  kWeights,
  kWeighted
};
enum Fault { kCrash = 1, kHang, kFlood, kError, kEarlyEnd, kNotANumber };
enum Status { kOk = 0, kDiscard = 2, kFailed = 3 };
enum class Mode { instantiated, initialization, stepping };

struct Body {
  std::array<double, 7> values{0.5, 10, 90};
  std::array<double, 3> weights{1, 1, 1};
  Mode mode = Mode::instantiated;
  double time = 0;
  std::function<void(const char*)> log;

  /// The standard forbids setting a fixed parameter once the simulation has begun.
  template <typename Value>
  int set(const std::uint32_t* reference, const Value* given, std::size_t count = 1) {
    if (mode == Mode::stepping && *reference != kAir) return kFailed;
    for (std::size_t i = 0; i < count; ++i)
      (*reference == kWeights ? weights.at(i) : values.at(*reference)) =
          static_cast<double>(given[i]);
    return kOk;
  }

  int get(const std::uint32_t* reference, double* into, std::size_t count = 1) const {
    for (std::size_t i = 0; i < count; ++i)
      into[i] =
          *reference == kWeighted ? weights.at(i) * values[kTemperature] : values.at(*reference);
    return mode == Mode::stepping ? kOk : kFailed;
  }

  int step(double from, double length) {
    if (mode != Mode::stepping || std::abs(from - time) > 1e-9) return kFailed;
    time = from + length;
    std::this_thread::sleep_for(std::chrono::duration<double>(values[kPause]));
    const double rate = values[kRate] * (values[kDoubled] != 0 ? 2 : 1);
    values[kTemperature] =
        values[kAir] + (values[kTemperature] - values[kAir]) * std::exp(-rate * length);
    const auto fault = static_cast<int>(values[kFault]);
    if (fault == kCrash) std::raise(SIGSEGV);
    if (fault == kHang) std::this_thread::sleep_for(std::chrono::hours(1));
    for (int line = 0; fault == kFlood && line < 20'000; ++line) std::printf("%999s\n", "flood");
    if (fault == kError) log("the pump ran dry");
    if (fault == kNotANumber) values[kTemperature] = NAN;
    return fault == kError ? kFailed : fault == kEarlyEnd ? kDiscard : kOk;
  }

  int enter(Mode next, Mode expected) {
    const bool is_in_order = mode == expected;
    mode = next;
    return is_in_order ? kOk : kFailed;
  }
};

/// Like some real FMUs, it does not decode the URI of its resources.
Body* make_body(const std::string& resources, std::function<void(const char*)> log) {
  static Body body{.log = std::move(log)};
  return std::ifstream(resources + "offset.txt") >> body.values[kOffset] ? &body : nullptr;
}

struct Callbacks {
  void (*log)(void*, const char*, int, const char*, const char*, ...);
};

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-named-parameter)
extern "C" {

Body* fmi2Instantiate(const char* name, int, const char*, const char* uri, const Callbacks* calls,
                      int, int) {
  std::string folder = std::string(uri).substr(sizeof "file://" - 1) + '/';
  if (folder[2] == ':') folder.erase(0, 1);  // A drive letter follows the third slash.
  return make_body(folder, [=](const char* message) {
    calls->log(nullptr, name, kFailed, "error", "%s at step %d", message, 1);
  });
}
int fmi2SetupExperiment(Body* body, int, double, double start, int, double) {
  body->time = start;
  return kOk;
}
int fmi2EnterInitializationMode(Body* body) {
  return body->enter(Mode::initialization, Mode::instantiated);
}
int fmi2ExitInitializationMode(Body* body) {
  return body->enter(Mode::stepping, Mode::initialization);
}
int fmi2SetReal(Body* body, const std::uint32_t* reference, std::size_t, const double* values) {
  return body->set(reference, values);
}
int fmi2SetInteger(Body* body, const std::uint32_t* reference, std::size_t, const int* values) {
  return body->set(reference, values);
}
int fmi2SetBoolean(Body* body, const std::uint32_t* reference, std::size_t, const int* values) {
  return body->set(reference, values);
}
int fmi2GetReal(Body* body, const std::uint32_t* reference, std::size_t, double* values) {
  return body->get(reference, values);
}
int fmi2DoStep(Body* body, double from, double length, int) { return body->step(from, length); }
int fmi2GetBooleanStatus(Body*, int, int* has_ended) {
  *has_ended = 1;
  return kOk;
}
int fmi2GetRealStatus(Body* body, int, double* time) {
  *time = body->time;
  return kOk;
}
int fmi2Terminate(Body*) { return kOk; }
void fmi2FreeInstance(Body*) {}

Body* fmi3InstantiateCoSimulation(const char*, const char*, const char* resources, bool, bool, bool,
                                  bool, const std::uint32_t*, std::size_t, void*,
                                  void (*log)(void*, int, const char*, const char*), void*) {
  return make_body(resources,
                   [=](const char* message) { log(nullptr, kFailed, "error", message); });
}
int fmi3EnterInitializationMode(Body* body, bool, double, double start, bool, double) {
  body->time = start;
  return fmi2EnterInitializationMode(body);
}
int fmi3ExitInitializationMode(Body* body) { return fmi2ExitInitializationMode(body); }
int fmi3SetFloat64(Body* body, const std::uint32_t* reference, std::size_t, const double* values,
                   std::size_t count) {
  return body->set(reference, values, count);
}
int fmi3SetInt64(Body* body, const std::uint32_t* reference, std::size_t,
                 const std::int64_t* values, std::size_t count) {
  return body->set(reference, values, count);
}
int fmi3SetBoolean(Body* body, const std::uint32_t* reference, std::size_t, const bool* values,
                   std::size_t count) {
  return body->set(reference, values, count);
}
int fmi3GetFloat64(Body* body, const std::uint32_t* reference, std::size_t, double* values,
                   std::size_t count) {
  return body->get(reference, values, count);
}
int fmi3DoStep(Body* body, double from, double length, bool, bool*, bool* has_ended, bool*,
               double* reached) {
  const int status = body->step(from, length);
  *has_ended = status == kDiscard;
  *reached = body->time;
  return *has_ended ? kOk : status;
}
int fmi3Terminate(Body*) { return kOk; }
void fmi3FreeInstance(Body*) {}
}
// NOLINTEND(readability-identifier-naming, readability-named-parameter)
