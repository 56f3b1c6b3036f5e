#include "support/models/fmu_stand_in.h"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "support/paths.h"

namespace ballast::test {

std::map<std::string, std::string> stand_in_fmu(int version) {
  const bool is_two = version == 2;
  const auto variable = [&](int reference, const char* name, std::string type, const char* kind,
                            const char* facts) {
    if (!is_two && type == "Real") type = "Float64";
    return fmt::format(
        fmt::runtime(is_two ? "<ScalarVariable name='{0}' valueReference='{1}' {3}><{2} {4}/>"
                              "</ScalarVariable>\n"
                            : "<{2} name='{0}' valueReference='{1}' {3} {4}/>\n"),
        name, reference, type, kind, facts);
  };
  const char* parameter = "causality='parameter' variability='fixed'";
  const std::string items =
      "<Item name='none' value='0'/><Item name='crash' value='1'/><Item name='hang' value='2'/>"
      "<Item name='flood' value='3'/><Item name='error' value='4'/><Item name='end' value='5'/>"
      "<Item name='nan' value='6'/>";
  const std::string description = fmt::format(
      R"(<?xml version="1.0"?>
<fmiModelDescription fmiVersion="{}.0" modelName="body" guid="a" instantiationToken="a">
<CoSimulation modelIdentifier="body" canHandleVariableCommunicationStepSize="true"/>
<TypeDefinitions>{}</TypeDefinitions>
<DefaultExperiment stopTime="2" stepSize="0.5"/>
<ModelVariables>
{}{}{}{}{}{}{}{}</ModelVariables>
</fmiModelDescription>)",
      version,
      is_two ? "<SimpleType name='Fault'><Enumeration>" + items + "</Enumeration></SimpleType>"
             : "<EnumerationType name='Fault'>" + items + "</EnumerationType>",
      variable(0, "rate", "Real", parameter, "start='0.5' min='0' max='5' unit='1/s'"),
      variable(1, "air", "Real", "causality='input'", "start='10' unit='degC'"),
      variable(2, "T", "Real", "causality='output' initial='exact'", "start='90' unit='degC'"),
      variable(3, "fault", "Enumeration", parameter, "start='0' declaredType='Fault'"),
      variable(4, "fan.on", "Boolean", parameter, "start='false'"),
      variable(5, "offset", "Real", "causality='calculatedParameter' variability='fixed'",
               "unit='W'"),
      variable(6, "pause", "Real", parameter, "start='0'"),
      is_two ? ""
             : "<Float64 name='weights' valueReference='7' causality='parameter' start='1 1 1'>"
               "<Dimension start='3'/></Float64>\n<Float64 name='weighted' valueReference='8' "
               "causality='output'><Dimension start='3'/></Float64>\n");
  std::map<std::string, std::string> files{{"modelDescription.xml", description},
                                           {"resources/offset.txt", "1800"}};
  const auto add = [&](const std::string& name, const std::filesystem::path& built) {
    std::ostringstream library;
    library << std::ifstream(built, std::ios::binary).rdbuf();
    files["binaries/" + name] = library.str();
  };
  for (const std::string system : {"linux64", "x86_64-linux", "aarch64-linux"}) {
    if (is_two == (system == "linux64"))
      add(system + "/body.so", build_path("tests/libfmu_stand_in.so"));
  }
  if (is_under_wine())
    add(is_two ? "win64/body.dll" : "x86_64-windows/body.dll",
        windows_path("stand_ins/libfmu.dll"));
  return files;
}

}  // namespace ballast::test
