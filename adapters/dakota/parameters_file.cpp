#include "ballast/adapters/dakota/parameters_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

class ParameterLines {
 public:
  ParameterLines(const study::Variables& variables, bool aprepro)
      : variables_(variables), lines_(variables), aprepro_(aprepro) {}

  void add_count(std::size_t count, const char* tag, const char* aprepro_tag) {
    add(std::to_string(count), aprepro_ ? aprepro_tag : tag);
  }

  void add(const std::string& value, const std::string& tag) {
    begin(tag);
    lines_.append(fmt::format("{:>22}", value));
    end(tag);
  }

  void add_variable(std::size_t position) {
    const study::Variable& variable = variables_.all[position];
    if (std::any_of(variable.name.begin(), variable.name.end(), text::is_space))
      throw InputError(variable.place, "Dakota's files cannot hold a name with a space; use _");
    Placeholder value{.source = variable.name, .place = variable.place, .variable = position};
    value.text_format = aprepro_ ? "\"{}\"" : "{:>22}";
    value.write_number = [whole = variable.is_integer](double number) {
      return whole ? fmt::format("{:22.0f}", number) : fmt::format("{:22.15e}", number);
    };
    begin(variable.name);
    lines_.append(std::move(value));
    end(variable.name);
  }

  const Template& lines() const { return lines_; }

 private:
  void begin(const std::string& tag) {
    lines_.append(aprepro_ ? fmt::format("{:20}{{ {:<15} = ", "", tag) : std::string(21, ' '));
  }
  void end(const std::string& tag) { lines_.append(aprepro_ ? " }\n" : " " + tag + "\n"); }

  const study::Variables& variables_;
  Template lines_;
  bool aprepro_;
};

}  // namespace

Template dakota_parameters(const study::Variables& variables, const DakotaRequest& request) {
  ParameterLines file(variables, request.aprepro);
  std::vector<std::string> continuous;
  file.add_count(variables.all.size(), "variables", "DAKOTA_VARS");
  for (std::size_t i = 0; i < variables.all.size(); ++i) {
    const study::Variable& variable = variables.all[i];
    file.add_variable(i);
    if (variable.labels.empty() && !variable.is_integer) continuous.push_back(variable.name);
  }
  file.add_count(request.functions.size(), "functions", "DAKOTA_FNS");
  for (std::size_t i = 0; i < request.functions.size(); ++i)
    file.add("1", fmt::format("ASV_{}:{}", i + 1, request.functions[i]));
  file.add_count(continuous.size(), "derivative_variables", "DAKOTA_DER_VARS");
  for (std::size_t i = 0; i < continuous.size(); ++i)
    file.add(std::to_string(i + 1), fmt::format("DVV_{}:{}", i + 1, continuous[i]));
  file.add_count(request.components.size(), "analysis_components", "DAKOTA_AN_COMPS");
  for (std::size_t i = 0; i < request.components.size(); ++i) {
    const std::string& component = request.components[i];
    file.add(request.aprepro ? '"' + component + '"' : component,
             fmt::format("AC_{}:{}", i + 1, request.driver));
  }
  file.add_count(1, "eval_id", "DAKOTA_EVAL_ID");
  return file.lines();
}

}  // namespace ballast::adapters
