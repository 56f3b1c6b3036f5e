// The robust front of a lambda. Its mean is least at size 3, and its spread at size 0.
#include <ballast/analysis/run_study.h>
#include <ballast/evaluate/function_model.h>
#include <ballast/report/results.h>

#include <iostream>

int main() {
  const char* xml = R"(<study>
    <model type="function"/>
    <variables>
      <design name="size" min="0" max="6"/>
      <uncertain name="price" distribution="normal" mean="2" sd="0.5"/>
    </variables>
    <uq order="1"/>
    <optimize population="20" generations="40">
      <minimize output="cost" stat="mean"/>
      <minimize output="cost" stat="sd"/>
    </optimize>
  </study>)";
  const auto study = ballast::study::parse_study(xml, "lambda.xml");
  ballast::evaluate::FunctionModel model({{"cost", "EUR"}}, [](const std::vector<double>& x) {
    return std::vector{(x[0] - 4) * (x[0] - 4) + x[1] * x[0]};  // in the order of <variables>
  });
  ballast::analysis::Context context{model};
  const auto result = ballast::analysis::run_study(study, context);
  std::cout << ballast::report::result_text(study, result, false);
}
