#include "support/model_changes.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

namespace ballast::test {
namespace {

using Noticed = ModelChange::Noticed;

std::vector<ModelChange> shell_changes() {
  return {{"Shell", "The script is edited", "put study/sim 'echo y 1'", "./sim",
           "put study/sim 'echo y 2'", "sim has changed"},
          {"Shell", "A file that it sources is edited",
           R"(put study/sim ". $PWD/opt/k.sh; echo y \$k"; echo k=1 > opt/k.sh)", "./sim",
           "echo k=2 > opt/k.sh", "opt/k.sh has changed"},
          {"Shell", "The program behind a wrapper is replaced",
           R"(put study/sim 'exec "${0%/*}/real"'; put study/real 'echo y 1')", "./sim",
           "put new 'echo y 2'; mv new study/real", "real has changed"},
          {"Shell", "A file is edited in a folder that an argument names",
           R"(put study/sim 'cat "$1/a"'; mkdir study/data; echo y 1 > study/data/a)",
           "./sim {{study_dir}}/data", "echo y 2 > study/data/a", "data/a has changed"},
          {"Shell", "A file is added to a folder that it reads whole",
           R"x(put study/sim "echo y \$(cat $PWD/opt/*.csv | wc -l)"; echo > opt/2025.csv)x",
           "./sim", "echo > opt/2026.csv", "opt/2026.csv is new"},
          {"Shell", "A settings file that it looks for is created",
           R"(put study/sim 'k=1; [ ! -f ~/.simrc ] || . ~/.simrc; echo y $k')", "./sim",
           "echo k=2 > home/.simrc", ".simrc is new"},
          {"Shell", "A link is pointed at another version",
           R"(put opt/1/solve 'echo y 1'; put opt/2/solve 'echo y 2'; ln -s 1 opt/current
          put study/sim "$PWD/opt/current/solve")",
           "./sim", "ln -sfn 2 opt/current", "opt/current/solve has changed"},
          {"Shell", "Another program comes first on `PATH`, behind `nice`",
           R"(put opt/1/solve 'echo y 1'; put opt/2/solve 'echo y 2'
          echo 'PATH=$PWD/opt/1:$PATH' > profile)",
           "nice solve", "echo 'PATH=$PWD/opt/2:$PATH' >> profile", "opt/2/solve"},
          {"Shell", "An inherited variable that the script mentions changes",
           "put study/sim 'echo y $RATE'; echo export RATE=1 > profile", "./sim",
           "echo export RATE=2 > profile", "$RATE has changed", Noticed::warning}};
}

std::vector<ModelChange> python_changes() {
  const std::string model = R"(echo 'import rates; print("y", rates.K)' > study/model.py
    environment() { python3 -m venv --without-pip opt/$1
                    echo K = $1 > "$(echo opt/$1/lib/*/site-packages)/rates.py"; }
  )";
  const std::string in_first = model + "environment 1; echo '. opt/1/bin/activate' > profile\n";
  const std::string command = "python3 {{study_dir}}/model.py";
  // Python itself takes a source of the same size and second for unchanged.
  return {{"Python", "An imported module is edited", model + "echo K = 1 > study/rates.py", command,
           "echo K = 2.0 > study/rates.py", "rates.py has changed"},
          {"Python", "A package is upgraded", in_first, command,
           "echo K = 2.0 | tee opt/1/lib/python3*/site-packages/rates.py",
           "site-packages/rates.py has changed"},
          {"Python", "Another virtual environment is activated", in_first + "environment 2",
           command, "echo '. opt/2/bin/activate' > profile", "opt/2/bin/python3"},
          {"Python", "The command names another environment's Python", in_first + "environment 2",
           "../opt/1/bin/" + command, "sed -i s,opt/1,opt/2, study/study.xml", "opt/2/bin/python3"},
          {"Python", "`PYTHONPATH` leads to another copy", in_first + "echo K = 2 > opt/rates.py",
           command, "echo 'export PYTHONPATH=$PWD/opt' >> profile", "$PYTHONPATH has changed"},
          {"Python", "A new module hides an installed one", in_first, command,
           "echo K = 2 > study/rates.py", "rates.py is new"}};
}

std::vector<ModelChange> compiled_changes() {
  const std::string sources = R"(echo 'int k(void) { return K; }' > k.c
    echo 'int k(void); int main(void) { printf("y %d\n", k()); }' > main.c
    echo 'int main(void) { return puts(fgets((char[9]){0}, 9, fopen(DATA, "r"))) < 0; }' > data.c
    echo 'int k(void) { return ((int (*)(void))dlsym(dlopen(LIB, RTLD_NOW), "k"))(); }' > load.c
    alias cc='cc -include stdio.h -include dlfcn.h'
  )";
  const std::string library = "cc -shared -fPIC k.c -DK=";
  const std::string linked =
      sources + library + "1 -o opt/libk.so; cc main.c -o study/sim -Lopt -lk -Wl,-rpath,$PWD/opt";
  return {
      {"Compiled", "A shared library is rebuilt", linked, "./sim", library + "2 -o opt/libk.so",
       "opt/libk.so has changed"},
      {"Compiled", "`LD_LIBRARY_PATH` leads to another copy", linked, "./sim",
       library + "2 -o home/libk.so; echo 'export LD_LIBRARY_PATH=$HOME' > profile",
       "$LD_LIBRARY_PATH has changed"},
      {"Compiled", "A plug-in that it loads is rebuilt", sources + library + R"(1 -o opt/plug.so
             cc main.c load.c -o study/sim -DLIB="\"$PWD/opt/plug.so\"")",
       "./sim", library + "2 -o opt/plug.so", "opt/plug.so has changed"},
      {"Static", "A data file is edited, and keeps its size and date",
       sources + R"(cc -static data.c -o study/sim -DDATA="\"$PWD/opt/data\""
             echo y 1 > opt/data; touch -d 2020-01-01 opt/data; sleep 2.1)",
       "./sim", "echo y 2 > opt/data; touch -d 2020-01-01 opt/data", "opt/data has changed"},
      {"Static", "The program behind `timeout` is rebuilt",
       sources + "cc -static main.c k.c -DK=1 -o opt/solve; echo 'PATH=$PWD/opt:$PATH' > profile",
       "timeout 60 solve", "cc -include stdio.h -static main.c k.c -DK=2 -o opt/solve",
       "opt/solve has changed"}};
}

std::vector<ModelChange> wine_changes() {
  const std::string compiler = "x86_64-w64-mingw32-gcc-posix -include stdio.h ";
  const std::string library = compiler + "-shared k.c -o opt/k.dll -DK=";
  // Whoever starts Wine's server takes it along when they end, so it is started first.
  const std::string start = R"(echo 'export WINEPREFIX=$PWD/prefix WINEDEBUG=-all' > profile
    echo 'unset DISPLAY' >> profile; . ./profile; mkdir prefix
    wineserver -p; WINEDLLOVERRIDES=mscoree,mshtml= wineboot -i; echo 'wineserver -k' > logout
    put study/sim "exec wine $PWD/opt/sim.exe"
  )";
  return {{"Under Wine", "A data file is edited", start + R"x(echo y 1 > opt/data
             echo 'int main(void) { return puts(fgets((char[9]){0}, 9, fopen(DATA, "r"))) < 0; }' > data.c
           )x" + compiler + R"(data.c -o opt/sim.exe -DDATA="\"Z:$PWD/opt/DATA\"")",
           "./sim", "echo y 2 > opt/data", "opt/data has changed"},
          {"Under Wine", "A DLL is replaced", start + R"(echo 'int k(void) { return K; }' > k.c
             echo 'int k(void); int main(void) { printf("y %d\n", k()); }' > main.c
           )" + library + "1; " + compiler + "main.c opt/k.dll -o opt/sim.exe",
           "./sim", library + "2", "opt/k.dll has changed"}};
}

std::vector<ModelChange> slurm_changes() {
  const std::string on_slurm = R"(echo 'flags="--executor slurm"' > profile
    sed -i 's|<uq|<slurm poll="1s"><setup>export VERSION=1</setup></slurm>&|' study/study.xml
  )";
  return {
      {"On Slurm", "A file that the script sources is edited",
       on_slurm + R"(put study/sim ". $PWD/opt/k.sh; echo y \$k"; echo k=1 > opt/k.sh)", "./sim",
       "echo k=2 > opt/k.sh", "opt/k.sh has changed"},
      {"On Slurm", "`<setup>` loads another version", on_slurm + "put study/sim 'echo y $VERSION'",
       "./sim", "sed -i s/VERSION=1/VERSION=2/ study/study.xml", "<setup> has changed"}};
}

std::vector<ModelChange> hidden_changes() {
  const std::string unwatched = R"(sed -i 's/<model /&watch="false" /' study/study.xml
    echo y 1 | tee study/data > opt/data
  )";
  return {{"Unwatched", "A file in the study's folder is edited",
           unwatched + R"(put study/sim 'cat "${0%/*}/data"')", "./sim", "echo y 2 > study/data",
           "data has changed"},
          {"Unwatched", "A file elsewhere is edited",
           unwatched + R"(put study/sim "cat $PWD/opt/data")", "./sim", "echo y 2 > opt/data", "",
           Noticed::no},
          {"Any", "A server gives another answer", R"x(echo y 1 > answer
             echo 'import socket; s = socket.socket(socket.AF_UNIX)' | tee serve.py > study/ask.py
             echo "s.connect('$PWD/opt/socket'); print(s.recv(9).decode())" >> study/ask.py
             echo 's.bind("opt/socket"); s.listen()' >> serve.py
             echo 'while True: s.accept()[0].send(open("answer", "rb").read())' >> serve.py
             timeout 300 python3 serve.py & echo kill $! > logout
             until [ -e opt/socket ]; do sleep 0.05; done)x",
           "python3 ask.py", "echo y 2 > answer", "", Noticed::no}};
}

/// A sandbox with one of the models. Eight runs are enough for the later ones to go unwatched.
class ChangingModel : public Sandbox {
 public:
  explicit ChangingModel(const ModelChange& change) {
    write("study/study.xml", fmt::format(R"(<study version="1">
  <model type="command">
    <command>{} {{{{p}}}}</command>
    <output name="y" label="y"/>
  </model>
  <variables><uncertain name="p" distribution="uniform" min="1" max="3"/></variables>
  <uq method="monte-carlo" samples="8"/>
</study>)",
                                         change.command));
    write("steps", R"x(put() {
  mkdir -p "$(dirname "$1")"; printf '#!/bin/sh\n%s\n' "$2" > "$1"; chmod +x "$1"
}
export HOME=$PWD/home; mkdir -p opt home; touch profile logout; . ./profile; set -e
)x");
    step(change.set_up);
  }
  ~ChangingModel() {
    try {
      shell(". ./steps; . ./logout");
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
  }
  ChangingModel(const ChangingModel&) = delete;
  ChangingModel& operator=(const ChangingModel&) = delete;

  Ended step(const std::string& lines) const {
    write("step", lines);
    Ended ended = shell("bash --posix -c '. ./steps; . ./step'");
    EXPECT_EQ(ended.status, 0) << lines << "\n" << ended.out << ended.err;
    return ended;
  }

  /// Runs the study, and returns what it said on the way.
  std::string expect_study(const std::string& y, int executed) const {
    const Ended ended = step("ballast run study $flags");
    if (ended.status != 0) return "";
    for (const auto& row : csv("study/results/evaluations.csv"))
      EXPECT_EQ(row.at("y"), y) << ended.err;
    EXPECT_EQ(json("study/results/summary.json")["runs"]["executed"], executed) << ended.err;
    return ended.err;
  }
};

}  // namespace

const std::vector<ModelChange>& model_changes() {
  static const std::vector<ModelChange> all = [] {
    std::vector<ModelChange> changes;
    for (const auto& some : {shell_changes(), python_changes(), compiled_changes(), wine_changes(),
                             slurm_changes(), hidden_changes()})
      changes.insert(changes.end(), some.begin(), some.end());
    return changes;
  }();
  return all;
}

void try_model_changes(const std::string& kind) {
  using ::testing::HasSubstr;
  int tried = 0;
  for (const ModelChange& change : model_changes()) {
    if (change.kind != kind) continue;
    SCOPED_TRACE(change.description);
    ++tried;
    const ChangingModel model(change);
    model.expect_study("1", 8);
    EXPECT_THAT(model.expect_study("1", 0), ::testing::Not(HasSubstr("has changed")));
    model.step(change.change);
    const bool is_noticed = change.noticed == Noticed::yes;
    EXPECT_THAT(model.expect_study(is_noticed ? "2" : "1", is_noticed ? 8 : 0),
                HasSubstr(change.named));
    if (is_noticed) model.expect_study("2", 0);
    if (change.noticed == Noticed::no) {
      EXPECT_THAT(model.step("ballast check study").err, HasSubstr("the cache disagrees"));
    }
  }
  EXPECT_GT(tried, 0);
}

}  // namespace ballast::test
