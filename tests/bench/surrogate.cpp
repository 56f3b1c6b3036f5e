// Serves one study to surrogate.py: a JSON request on each line of input, an answer on each line of
// output. Usage: surrogate STUDY

#include <ctime>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>

#include "ballast/adapters/adapter.h"
#include "ballast/analysis/front/surrogate_front.h"
#include "ballast/analysis/surrogate/campaign.h"
#include "ballast/analysis/surrogate/outputs/quantity.h"
#include "ballast/evaluate/local/local_executor.h"
#include "bench/peak_memory.h"
#include "bench/surrogate/native_models.h"

namespace {

using namespace ballast;
using nlohmann::json;

/// No search uses this seed, so the sample that scores designs is independent of them all.
constexpr std::uint64_t kScoringSeed = 987654321;

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Times a model, and remembers each group of runs so that a longer search repeats none.
class Recorder final : public evaluate::Model {
 public:
  /// Without `shows_formulas`, every output seems to be read from the simulator.
  explicit Recorder(evaluate::Model& model, bool shows_formulas = true)
      : model_(model), shows_formulas_(shows_formulas) {}
  evaluate::Structure structure() const override {
    return shows_formulas_ ? model_.structure() : evaluate::Structure();
  }
  const std::vector<evaluate::Output>& outputs() const override { return model_.outputs(); }

  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    const double start = cpu_seconds();
    std::vector<evaluate::Outcome> outcomes;
    if (batch.group == 1) outcomes = model_.run(batch);
    for (auto first = batch.points.begin(); outcomes.size() < batch.points.size();
         first += batch.group) {
      auto& group = groups_[*first];
      if (group.empty()) group = model_.run({{first, first + batch.group}, batch.group});
      outcomes.insert(outcomes.end(), group.begin(), group.end());
    }
    seconds += cpu_seconds() - start;
    return outcomes;
  }
  void forget() { groups_.clear(); }

  double seconds = 0;

 private:
  evaluate::Model& model_;
  bool shows_formulas_;
  std::map<evaluate::Point, std::vector<evaluate::Outcome>> groups_;
};

class Server {
 public:
  explicit Server(const std::string& file)
      : study_(study::read_study(file)),
        folders_({std::filesystem::temp_directory_path() / "ballast-bench" / "scratch",
                  std::filesystem::temp_directory_path() / "ballast-bench" / "failed"}),
        executor_(1, folders_.own()),
        adapter_(adapters::make_adapter(
            {study_, {cache_, executor_, folders_, tally_, [](const std::string&) {}}})),
        native_(test::native_model(study_, *adapter_)),
        fast_(native_ ? *native_ : *adapter_),
        recorder_(fast_),
        problem_(analysis::pose_problem(study_, adapter_->outputs())),
        encoding_(study_) {}

  json answer(const json& request) {
    const std::string what = request.at("do");
    const std::uint64_t seed = request.value("seed", study_.seed);
    if (seed != study_.seed) recorder_.forget();
    study_.seed = seed;
    if (what == "truth") return truth(request.at("designs"), request.at("samples"));
    if (what == "sample") return sample(request.at("runs"), request.at("simulate"));
    if (what == "nested") return nested(request.at("generations"));
    if (what == "surrogate") return surrogate(request);
    return describe();
  }

 private:
  json describe() {
    json answer = {{"inputs", encoding_.inputs().size()}};
    for (const optimize::Dimension& each : problem_.space) {
      answer["space"].push_back({each.lower, each.upper, each.discrete()});
    }
    for (const analysis::Goal& goal : problem_.goals) {
      const analysis::Measure& measure = problem_.measures[goal.measure];
      answer["goals"].push_back({{"output", measure.output},
                                 {"stat", measure.statistic.name()},
                                 {"sign", goal.maximize ? -1 : 1}});
    }
    // How far the native model is from the study's own, at most.
    double gap = 0;
    const evaluate::Batch batch =
        encoding_.batch(analysis::Campaign(encoding_, problem_.space, 1).next_points(64));
    const std::vector<evaluate::Outcome> own = adapter_->run(batch);
    const std::vector<evaluate::Outcome> fast = fast_.run(batch);
    for (std::size_t r = 0; r < own.size(); ++r) {
      for (const analysis::Goal& goal : problem_.goals) {
        const std::size_t o = problem_.measures[goal.measure].output;
        gap = std::max(gap, std::abs(fast[r].values.at(o) / own[r].values.at(o) - 1));
      }
    }
    answer["native_gap"] = gap;
    return answer;
  }

  /// The objectives of each design, from plain sampling of the model.
  json truth(const std::vector<optimize::Design>& designs, std::size_t samples) {
    const uq::RandomInputs& inputs = encoding_.inputs();
    const uq::Matrix values =
        inputs.sample(sample_unit_cube(uq::Sampling::sobol, inputs.size(), samples, kScoringSeed))
            .values;
    const std::vector<double> nominal = study_.variables.nominal_draw();
    json answer = json::array();
    for (const optimize::Design& design : designs) {
      evaluate::Batch batch{.group = samples};
      for (std::size_t r = 0; r < samples; ++r) {
        batch.points.push_back(
            study_.variables.point(design, study_.uq ? values.row(r) : std::span(nominal)));
      }
      const std::vector<evaluate::Outcome> outcomes = fast_.run(batch);
      const auto measured = [&](const analysis::Measure& measure) {
        std::vector<double> draws;
        draws.reserve(samples);
        for (const auto& outcome : outcomes) draws.push_back(outcome.values.at(measure.output));
        return analysis::Quantity{measure}.value(draws);
      };
      answer.push_back(problem_.fitness(measured).objectives);
    }
    return answer;
  }

  /// One Sobol' sample of designs and standardised uncertain inputs, for the rival.
  json sample(std::size_t count, bool simulate) {
    const auto runs = analysis::Campaign(encoding_, problem_.space, study_.seed).next_points(count);
    const optimize::Dense polynomials = encoding_.polynomials(runs);
    json answer = {{"designs", analysis::designs_of(runs)}};
    for (std::size_t r = 0; r < count; ++r) {
      for (std::size_t k = 0; k < polynomials.columns(); k += optimize::kProcessDegree) {
        answer["inputs"][r].push_back(polynomials(r, k));
      }
    }
    if (!simulate) return answer;
    for (const auto& outcome : fast_.run(encoding_.batch(runs))) {
      answer["outputs"].push_back(outcome.values);
    }
    return answer;
  }

  json front_json(const analysis::Front& front) const {
    json answer = {{"runs", front.history.back().evaluations}};
    for (const analysis::FrontDesign& design : front.designs) {
      answer["designs"].push_back(design.coordinates);
      json& predicted = answer["predicted"].emplace_back();
      json& errors = answer["errors"].emplace_back();
      for (const analysis::Goal& goal : problem_.goals) {
        predicted.push_back((goal.maximize ? -1 : 1) * design.values[goal.measure]);
        if (front.verdict) errors.push_back(design.standard_errors[goal.measure]);
      }
    }
    return answer;
  }

  json nested(std::size_t generations) {
    study::Study study = study_;
    study.optimize->strategy = study::OptimizeSection::Strategy::nested;
    study.optimize->generations = generations;
    study.optimize->stall = 0;
    study.optimize->nominal = false;
    analysis::Context context{recorder_};
    return front_json(analysis::find_front(study, context));
  }

  /// "runs" is its budget. With "endless", it is kept from settling and so uses all of that. The
  /// fronts of the rounds are given from "fronts_from" runs on, where the shortfall is below
  /// "fronts_below" or the runs lie within a sixth below one of "fronts_at".
  json surrogate(const json& request) {
    study::Study study = study_;
    if (request.contains("runs")) study.optimize->max_runs = request["runs"];
    if (request.value("endless", false))
      study.optimize->mean_accuracy = study.optimize->sd_accuracy = 1e-9;
    Recorder model(request.value("native", false) ? fast_ : *adapter_,
                   request.value("formulas", true));
    analysis::Context context{.model = model, .threads = request.value("threads", 1)};
    analysis::Budget budget(*study.optimize, context);
    json rounds = json::array();
    double start = cpu_seconds();
    const auto observe = [&](const analysis::SurrogateRound& round) {
      const double before = cpu_seconds();
      const std::size_t runs = round.runs + round.check_runs;
      json& entry = rounds.emplace_back(json{{"runs", runs},
                                             {"regret", round.regret},
                                             {"seconds", before - start},
                                             {"inaccuracy", round.inaccuracy},
                                             {"shortfall", round.shortfall}});
      bool is_wanted = round.runs >= request.value("fronts_from", 0U) &&
                       round.shortfall < request.value("fronts_below", 0.0);
      for (const std::size_t mark : request.value("fronts_at", std::vector<std::size_t>()))
        is_wanted = is_wanted || (runs <= mark && 6 * runs > 5 * mark);
      if (is_wanted) {
        for (const optimize::Trial& trial : round.front()) {
          entry["designs"].push_back(trial.design);
          entry["predicted"].push_back(trial.fitness.objectives);
        }
        entry["errors"] = round.errors(entry["designs"]);
      }
      start += cpu_seconds() - before;
    };
    const analysis::Front front = find_surrogate_front(study, problem_, budget, observe);
    json answer = front_json(front);
    answer["seconds"] = cpu_seconds() - start - model.seconds;
    answer["rounds"] = rounds;
    answer["trusted"] = front.verdict.value_or(analysis::Verdict()).trusted;
    answer["megabytes"] = bench::peak_megabytes();
    return answer;
  }

  study::Study study_;
  evaluate::Tally tally_;
  evaluate::Cache cache_;
  evaluate::RunFolders folders_;
  evaluate::LocalExecutor executor_;
  std::unique_ptr<adapters::Adapter> adapter_;
  std::unique_ptr<evaluate::Model> native_;
  evaluate::Model& fast_;
  Recorder recorder_;
  analysis::Problem problem_;
  analysis::Encoding encoding_;
};

}  // namespace

int main(int count, char** words) try {
  if (count != 2) throw std::invalid_argument("usage: surrogate STUDY");
  Server server(words[1]);
  for (std::string line; std::getline(std::cin, line);) {
    std::cout << server.answer(json::parse(line)) << std::endl;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
