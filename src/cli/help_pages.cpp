#include "ballast/cli/help_pages.h"

#include <fmt/format.h>

#include <functional>

#include "ballast/cli/terminal.h"
#include "ballast/evaluate/job.h"
#include "ballast/starter/starters.h"
#include "ballast/text/error.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

/// Visits every command after those under it, with the words that lead to it, as " cache stats".
void walk(const CommandHelp& command, const std::string& path,
          const std::function<void(const CommandHelp&, const std::string&)>& visit) {
  for (const CommandHelp& inner : command.commands) walk(inner, path + " " + inner.name, visit);
  visit(command, path);
}

std::string roff(std::string_view text) { return text::replace_all(text, "-", "\\-"); }

/// A line of sh that prints the names that the command's first argument can be.
std::string name_lister(const std::string& path) {
  if (path == " init") return "ballast init --list | cut -d' ' -f3";
  return path == " model" || path == " models" ? "ballast models 2>/dev/null | cut -d' ' -f3" : "";
}

std::string man_page(const CommandHelp& program) {
  std::string page = fmt::format(R"(.TH BALLAST 1 "" "ballast {}" "User Commands"
.SH NAME
ballast \- robust design optimisation around black-box simulators
.SH SYNOPSIS
.B ballast
.I COMMAND
[\fIOPTION\fR...] [\fIARGUMENT\fR...]
.SH DESCRIPTION
{}
A study is an XML file that names a model, its design variables and its uncertain inputs.
Every run is cached, so running a study again resumes it.
A study runs commands: trust it as you would a script.
.SH COMMANDS
)",
                                 BALLAST_VERSION, program.help);
  walk(program, "", [&](const CommandHelp& command, const std::string& path) {
    if (!command.commands.empty()) return;
    std::string usage = "ballast" + path;
    std::string options;
    for (const CommandHelp::Option& option : command.options) {
      if (option.flags.empty())
        usage += option.required ? " " + option.value : " [" + option.value + "]";
      options += fmt::format(".TP\n\\fB{}\\fR{}\\fI{}\\fR\n\\&{}\n", roff(text::join(option.flags)),
                             option.flags.empty() ? "" : " ", option.value, roff(option.help));
    }
    page += fmt::format(".SS \"{}\"\n{}.\n{}", usage, command.help, options);
  });
  return page + R"(.SH EXIT STATUS
0 done, 1 the machine failed (a full disk, say), 2 bad input, 3 the model failed, 130 interrupted.
.SH FILES
.TP
.I .ballast/cache.db
The cache, beside the study.
.TP
.I results/report.html
The report, beside the other result files.
.SH SEE ALSO
The manual, in
.I share/doc/ballast
under the installation's prefix.
)";
}

std::string bash_completion(const CommandHelp& program) {
  std::string cases;
  walk(program, "", [&](const CommandHelp& command, const std::string& path) {
    std::vector<std::string> flags{"--help"};
    for (const CommandHelp::Option& option : command.options)
      flags.insert(flags.end(), option.flags.begin(), option.flags.end());
    const std::string lister = name_lister(path);
    cases += fmt::format(
        "    '{0} '*) flags='{1}'\n      [[ $line != '{0} ' ]] || names=\"{2}\" ;;\n", path,
        text::join(flags, " "),
        lister.empty() ? text::join(text::names_of(command.commands), " ") : "$(" + lister + ")");
  });
  return fmt::format(R"sh(# shellcheck shell=bash
_ballast() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} line flags='' names=''
  line=$(printf ' %s' "${{COMP_WORDS[@]:1:COMP_CWORD-1}}" '')
  ((COMP_CWORD > 1)) || line=' '
  case $line in
{}  esac
  [[ $word != -* ]] || names=$flags
  [[ $line != *' --executor ' ]] || names='local slurm'
  mapfile -t COMPREPLY < <(compgen -W "$names" -- "$word")
}}
complete -o default -F _ballast ballast
)sh",
                     cases);
}

std::string zsh_completion(const CommandHelp& program) {
  std::string cases;
  walk(program, "", [&](const CommandHelp& command, const std::string& path) {
    std::string flags;
    std::string names;
    for (const CommandHelp::Option& option : command.options) {
      for (const std::string& flag : option.flags)
        flags += " " + evaluate::shell_quote(flag + ":" + option.help);
    }
    for (const CommandHelp& inner : command.commands)
      names += " " + evaluate::shell_quote(inner.name + ":" + inner.help);
    const std::string lister = name_lister(path);
    cases += fmt::format("  '{0} '*) flags=({1} )\n    [[ $line != '{0} ' ]] || names=({2} ) ;;\n",
                         path, flags, lister.empty() ? names : " $(" + lister + ")");
  });
  return fmt::format(R"sh(#compdef ballast
local line=" ${{words[2,CURRENT-1]}} "
local -a flags names
(( CURRENT > 2 )) || line=' '
case $line in
{}esac
[[ $line != *' --executor ' ]] || names=(local slurm)
if [[ $PREFIX == -* ]]; then
  _describe option flags
elif (( $#names )); then
  _describe name names
else
  _files
fi
)sh",
                     cases);
}

}  // namespace

Exit generate_command(const std::string& what, const CommandHelp& program) {
  if (what == "schema") {
    print(starter::embedded_files().at("packaging/study.xsd"));
  } else if (what == "man" || what == "bash" || what == "zsh") {
    print((what == "man" ? man_page : what == "bash" ? bash_completion : zsh_completion)(program));
  } else {
    throw InputError("ballast generate: choose man, bash, zsh or schema");
  }
  return Exit::done;
}

}  // namespace ballast::cli
