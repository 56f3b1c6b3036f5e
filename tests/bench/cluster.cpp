// Runs the clustering on points that climate.py wrote as raw doubles, and prints JSON.
//
//   cluster FILE DIMENSIONS hdbscan MIN_CLUSTER_SIZE MIN_SAMPLES
//   cluster FILE DIMENSIONS umap NEIGHBOURS MIN_DISTANCE
//   cluster FILE DIMENSIONS grid THREADS

#include <chrono>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "ballast/climate/cluster/dbcv.h"
#include "ballast/climate/cluster/grid_search.h"
#include "ballast/climate/cluster/hdbscan.h"
#include "ballast/climate/cluster/silhouette.h"
#include "ballast/climate/cluster/umap.h"
#include "bench/peak_memory.h"

namespace {

using namespace ballast::cluster;

nlohmann::json measure(const std::vector<std::string>& words) {
  const auto bytes = std::filesystem::file_size(words.at(0));
  Points points{std::stoul(words.at(1)), std::vector<double>(bytes / sizeof(double))};
  std::ifstream(words[0], std::ios::binary)
      .read(reinterpret_cast<char*>(points.values.data()), static_cast<std::streamsize>(bytes));

  nlohmann::json result;
  const auto start = std::chrono::steady_clock::now();
  if (words.at(2) == "hdbscan") {
    result["labels"] = hdbscan(points, std::stoul(words.at(3)), std::stoul(words.at(4)));
  } else if (words[2] == "umap") {
    result["embedding"] = umap(points, {std::stoul(words.at(3)), std::stod(words.at(4))}).values;
  } else {
    const Clustering found =
        search_grid(points, completed({}, points.size()), std::stoi(words.at(3)));
    result["labels"] = found.labels;
    result["trials"] = found.trials.size();
  }
  result["seconds"] =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (words[2] == "hdbscan") {
    result["dbcv"] = dbcv(points, result["labels"].get<Labels>());
    result["silhouettes"] = silhouettes(points, result["labels"].get<Labels>(), 1);
  }
  result["cpu_seconds"] = std::clock() / CLOCKS_PER_SEC;
  result["peak_mb"] = ballast::bench::peak_megabytes();
  return result;
}

}  // namespace

int main(int argc, char** argv) try {
  std::cout << measure({argv + 1, argv + argc}) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
