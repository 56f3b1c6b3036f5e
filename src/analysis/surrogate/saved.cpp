#include "ballast/analysis/surrogate/saved.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/surrogate/description.h"

namespace ballast::analysis {
namespace {

void pack_numbers(std::span<const double> numbers, evaluate::Packer& fields) {
  fields.count(numbers.size());
  for (const double number : numbers) fields.number(number);
}

std::vector<double> unpack_numbers(evaluate::Unpacker& fields) {
  std::vector<double> numbers;
  for (auto left = fields.count(); left > 0; --left) numbers.push_back(fields.number());
  return numbers;
}

/// What is left of a model when it cannot be run.
class SavedModel final : public evaluate::Model {
 public:
  explicit SavedModel(evaluate::Unpacker& fields) {
    for (auto left = fields.count(); left > 0; --left)
      outputs_.push_back({std::string(fields.text()), std::string(fields.text())});
    for (auto left = fields.count(); left > 0; --left) {
      auto& value = structure_.values.emplace_back(
          evaluate::Structure::Value{std::string(fields.text()), std::string(fields.text())});
      for (auto more = fields.count(); more > 0; --more) {
        value.arguments.push_back(fields.count());
        if (!value.formula.empty()) value.argument_names.emplace_back(fields.text());
      }
    }
  }

  static void pack(const evaluate::Model& model, evaluate::Packer& fields) {
    fields.count(model.outputs().size());
    for (const evaluate::Output& output : model.outputs())
      fields.text(output.name).text(output.unit);
    const evaluate::Structure structure = model.structure();
    fields.count(structure.values.size());
    for (const evaluate::Structure::Value& value : structure.values) {
      fields.text(value.name).text(value.formula).count(value.arguments.size());
      for (std::size_t k = 0; k < value.arguments.size(); ++k) {
        fields.count(value.arguments[k]);
        if (!value.formula.empty()) fields.text(value.argument_names[k]);
      }
    }
  }

  const std::vector<evaluate::Output>& outputs() const override { return outputs_; }
  evaluate::Structure structure() const override { return structure_; }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& /*batch*/) override {
    throw std::logic_error("a saved surrogate makes no runs");
  }

 private:
  std::vector<evaluate::Output> outputs_;
  evaluate::Structure structure_;
};

void pack_runs(const Campaign& campaign, std::size_t first, std::size_t end,
               evaluate::Packer& fields) {
  fields.count(end - first);
  for (std::size_t r = first; r < end; ++r) {
    const PlannedRun& run = campaign.planned()[r];
    const evaluate::Outcome& outcome = campaign.outcomes()[r];
    for (const auto* numbers :
         {&run.design, &run.unit, &run.draw, &outcome.values, &outcome.unshown})
      pack_numbers(*numbers, fields);
    fields.count(run.is_aimed ? 1 : 0);
    fields.count(campaign.counts_as_ok(r) ? 1 : 0).number(campaign.remoteness(r));
  }
}

void unpack_runs(evaluate::Unpacker& fields, std::vector<double>& remoteness, Campaign& campaign) {
  using Status = evaluate::Outcome::Status;
  for (auto left = fields.count(); left > 0; --left) {
    PlannedRun run;
    evaluate::Outcome outcome;
    for (auto* numbers : {&run.design, &run.unit, &run.draw, &outcome.values, &outcome.unshown})
      *numbers = unpack_numbers(fields);
    run.is_aimed = fields.count() != 0;
    outcome.status = fields.count() != 0 ? Status::ok : Status::failed;
    remoteness.push_back(fields.number());
    campaign.add({&run, 1}, {&outcome, 1});
  }
  campaign.set_remoteness(remoteness);
}

/// The values of every variable at some fixed points of the design space and of the inputs.
std::vector<double> sketch_of_variables(const Encoding& encoding, const optimize::Space& space) {
  constexpr std::size_t kSketchPoints = 64;
  std::vector<double> values;
  for (const evaluate::Point& point :
       encoding.batch(Campaign(encoding, space, 0).next_points(kSketchPoints)).points)
    values.insert(values.end(), point.begin(), point.end());
  return values;
}

/// Another processor may round differently.
bool are_alike(double a, double b) { return !(std::abs(a - b) > 1e-9 * std::abs(a + b)); }

}  // namespace

std::string pack_surrogate(const Surrogate& surrogate, const Campaign& campaign,
                           const evaluate::Model& model) {
  evaluate::Packer fields;
  SavedModel::pack(model, fields);
  pack_numbers(sketch_of_variables(surrogate.encoding(), surrogate.problem().space), fields);
  pack_runs(campaign, 0, surrogate.fitted_runs(), fields);
  surrogate.pack(fields);
  pack_runs(campaign, surrogate.fitted_runs(), campaign.runs(), fields);
  return fields.bytes();
}

std::vector<evaluate::Output> outputs_of_surrogate(std::string_view packed) {
  evaluate::Unpacker fields(packed);
  return SavedModel(fields).outputs();
}

std::optional<Front> predict_designs(const study::Study& study, std::string_view packed,
                                     const std::vector<std::vector<double>>& coordinates,
                                     int threads) {
  evaluate::Unpacker fields(packed);
  SavedModel model(fields);
  Context context{.model = model, .threads = threads};
  const Problem problem = pose_problem(study, model.outputs());
  const Encoding encoding(study);
  if (!std::ranges::equal(unpack_numbers(fields), sketch_of_variables(encoding, problem.space),
                          are_alike))
    return std::nullopt;
  Campaign campaign(encoding, problem.space, study.seed);
  Surrogate surrogate(study, problem, encoding, context, model.structure());
  std::vector<double> remoteness;
  unpack_runs(fields, remoteness, campaign);
  surrogate.unpack(campaign, fields);
  unpack_runs(fields, remoteness, campaign);

  std::vector<optimize::Design> designs;
  designs.reserve(coordinates.size());
  for (const std::vector<double>& each : coordinates)
    designs.push_back(position_of(study.variables, each));
  Front front = empty_front(problem, model.outputs());
  front.verdict.emplace();
  for (Appraisal& each : describe_designs(surrogate, campaign, designs, context)) {
    each.design.coordinates = coordinates[front.designs.size()];
    front.designs.push_back(std::move(each.design));
  }
  return front;
}

}  // namespace ballast::analysis
