#include "ballast/session/slurm_settings.h"

#include <fmt/format.h>

#include <cmath>

#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::session {
namespace {

/// A duration such as 2h, or one in sbatch's own forms: MIN[:SEC], H:MIN:SEC, D-H[:MIN[:SEC]].
std::optional<double> slurm_seconds(std::string_view written) {
  if (written.find_first_not_of("0123456789:-") != std::string_view::npos)
    return text::parse_duration(written);
  const std::size_t dash = written.find('-');
  const std::vector<std::string_view> parts = text::split(written.substr(dash + 1), ':');
  const bool has_days = dash != std::string_view::npos;
  double seconds = has_days ? 86400 * text::parse_number(written.substr(0, dash)).value_or(NAN) : 0;
  double unit = has_days || parts.size() == 3 ? 3600 : 60;
  for (const std::string_view part : parts)
    seconds += std::exchange(unit, unit / 60) * text::parse_number(part).value_or(NAN);
  return parts.size() <= 3 && seconds > 0 ? std::optional(seconds) : std::nullopt;
}

}  // namespace

std::optional<evaluate::SlurmOptions> slurm_options(const study::Study& study,
                                                    const RunOptions& flags) {
  const study::Element section = study.slurm.value_or(study::Element{.tag = "slurm"});
  section.allow({"partition", "account", "time", "memory", "cpus", "max-tasks", "pack", "poll"},
                {"setup", "option"});
  evaluate::SlurmOptions options{.poll_seconds = section.find_seconds("poll")};
  for (const study::Element& child : section.children) {
    child.allow_with_content({});
    if (child.content.empty() || (child.tag == "option" && !child.content.starts_with("--")))
      child.fail(child.tag == "option" ? "write one option of sbatch, such as --qos=long"
                                       : "write a line of bash in it");
    (child.tag == "setup" ? options.setup : options.sbatch_arguments).push_back(child.content);
  }
  options.setup.insert(options.setup.end(), flags.slurm.setup.begin(), flags.slurm.setup.end());

  const auto setting = [&](const char* name, const std::string& flag) {
    return std::string(text::trim(flag.empty() ? section.find(name).value_or("") : flag));
  };
  const auto pass = [&](const char* option, const std::string& value) {
    if (!value.empty()) options.sbatch_arguments.push_back(fmt::format("--{}={}", option, value));
  };
  pass("partition", setting("partition", flags.slurm.partition));
  pass("account", setting("account", flags.slurm.account));
  pass("mem", text::replace_all(setting("memory", flags.slurm.memory), " ", ""));
  if (const auto cpus = section.find_integer("cpus", 1, 4096))
    pass("cpus-per-task", std::to_string(*cpus));
  if (const std::string time = setting("time", flags.slurm.time); !time.empty()) {
    options.task_seconds = slurm_seconds(time);
    const std::string advice =
        fmt::format("\"{}\" is not a time; write one like 30min, 2h or 1-12:00:00", time);
    if (!options.task_seconds && flags.slurm.time.empty()) section.fail(advice, "time");
    if (!options.task_seconds) throw InputError("--time: " + advice);
    pass("time", text::format_number(std::ceil(*options.task_seconds / 60)));
  }
  if (const auto pack = section.find_integer("pack", 1, 100'000))
    options.pack = static_cast<std::size_t>(*pack);
  if (const auto most = section.find_integer("max-tasks", 1, 100'000))
    options.most_tasks = static_cast<std::size_t>(*most);
  if (flags.jobs > 0) options.most_tasks = flags.jobs;

  if (flags.executor == "slurm") return options;
  if (flags.executor == "local") return std::nullopt;
  throw InputError(fmt::format("--executor: there is none named \"{}\"{}", flags.executor,
                               text::did_you_mean(flags.executor, {"local", "slurm"})));
}

}  // namespace ballast::session
