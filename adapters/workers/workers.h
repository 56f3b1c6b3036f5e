#pragma once

// Ballast's own programs that stand between it and a Python function, an FMU or a workbook.

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/evaluate/job.h"
#include "ballast/evaluate/simulator/reader.h"
#include "ballast/text/error.h"

namespace ballast::adapters {

/// The scripts of templates/workers, by name. They are never part of a run's key, so that a new
/// version of Ballast repeats no run.
const std::map<std::string_view, std::string_view>& worker_scripts();
std::vector<evaluate::JobFile> worker_files(const std::vector<std::string_view>& names);

/// Every file in which a worker leaves its results starts with this.
constexpr std::string_view kValuesPrefix = "ballast.values";
/// The file for one thing that a worker is asked for. The cache makes a run again if it lacks a
/// file, so what is asked for need not be in the key.
std::string values_file(std::string_view wanted);
/// Throws InputError if the file is not whole.
const nlohmann::json& worker_results(evaluate::Document& document);

/// Bytes that are not UTF-8 are replaced.
std::string json_text(const nlohmann::json& json);

/// Throws InputError at `place` unless there is a time for each value, and time never falls.
/// Without `at`, the values are counted from 1.
evaluate::Series checked_series(std::vector<double> values, std::optional<std::vector<double>> at,
                                const Place& place, const std::string& name);

/// Runs a job in a temporary folder, apart from any study, and returns the JSON in `result`. Throws
/// InputError at `place` if it fails. No executor may be running.
nlohmann::json ask_worker(const evaluate::Job& job, const std::string& result, const Place& place);

}  // namespace ballast::adapters
