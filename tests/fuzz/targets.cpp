#include "fuzz/targets.h"

#include <sqlite3.h>
#include <unistd.h>

#include <filesystem>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/adapters/dakota/results_file.h"
#include "ballast/adapters/edits/edited_text.h"
#include "ballast/adapters/edits/edited_workbook.h"
#include "ballast/adapters/energyplan/case_file.h"
#include "ballast/adapters/energyplan/distributions.h"
#include "ballast/adapters/energyplan/result_file.h"
#include "ballast/adapters/external/command_words.h"
#include "ballast/adapters/external/external.h"
#include "ballast/adapters/fmu/settings.h"
#include "ballast/adapters/pest/instruction_file.h"
#include "ballast/adapters/pest/template_file.h"
#include "ballast/evaluate/cache/cache_entry.h"
#include "ballast/evaluate/cache/recording.h"
#include "ballast/evaluate/files/study_memory.h"
#include "ballast/evaluate/manifest/manifest.h"
#include "ballast/evaluate/slurm/task_files.h"
#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/models/components/generation/power_curve.h"
#include "ballast/models/weather/clock/time_zone.h"
#include "ballast/models/weather/demand.h"
#include "ballast/models/weather/prices.h"
#include "ballast/models/weather/weather.h"
#include "ballast/starter/input_numbers.h"
#include "ballast/starter/offers/offers.h"
#include "ballast/starter/output_numbers.h"
#include "ballast/starter/rheia_spaces.h"
#include "ballast/study/catalogue.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/tree_path.h"
#include "ballast/text/tables/workbook.h"
#include "support/zip.h"

namespace ballast::fuzz {
namespace {

void ignore_warning(const std::string& /*message*/) {}

const study::Variables& variables() {
  static const study::Variables all = study::parse_variables(study::parse_xml(
      R"(<variables><fixed name="x" value="1.5"/><fixed name="n" value="3"/><fixed name="s" value="oak"/></variables>)",
      ""));
  return all;
}

/// For the parsers that take a path.
struct TemporaryFile {
  explicit TemporaryFile(std::string_view bytes) { text::write_bytes(path, bytes); }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { ::unlink(path.c_str()); }
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("ballast-fuzz-" + std::to_string(::getpid()));
};

/// The first line is an <output>, and the rest is the file that it reads.
void read_output(std::string_view bytes, adapters::ReadFunction (*make)(const study::Element&)) {
  const study::Element output = study::parse_xml(text::decode(text::take_line(bytes)), "");
  // These have parsers of their own below, since a query may take as long as it is asked to.
  if (output.has("sql") || output.has("xpath")) return;
  evaluate::Document document("out", bytes);
  make(output)(document);
}

/// A fixed query, of a file that may hold anything. A query that is fuzzed could run for ever.
void read_with(std::string_view bytes, const std::string& attribute, const std::string& query) {
  evaluate::Document document("out", bytes);
  adapters::reader_of({.tag = "output", .attributes = {{attribute, query}, {"reduce", "sum"}}})(
      document);
}

/// A database of one table, with a row for each line, and then each byte after an empty line
/// changed at the offset that the two before it give.
std::string database_of(std::string_view bytes) {
  sqlite3* database = nullptr;
  sqlite3_open(":memory:", &database);
  sqlite3_exec(database, "PRAGMA page_size = 512; CREATE TABLE t(v NUMERIC)", nullptr, nullptr,
               nullptr);
  sqlite3_stmt* insert = nullptr;
  sqlite3_prepare_v2(database, "INSERT INTO t VALUES (?)", -1, &insert, nullptr);
  for (std::string_view line = text::take_line(bytes); !line.empty();
       line = text::take_line(bytes)) {
    sqlite3_bind_text(insert, 1, line.data(), static_cast<int>(line.size()), nullptr);
    sqlite3_step(insert);
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  sqlite3_int64 size = 0;
  unsigned char* image = sqlite3_serialize(database, "main", &size, 0);
  std::string file(image, image + size);
  sqlite3_free(image);
  sqlite3_close(database);
  for (; bytes.size() >= 3; bytes.remove_prefix(3))
    file[(256U * static_cast<unsigned char>(bytes[0]) + static_cast<unsigned char>(bytes[1])) %
         file.size()] = bytes[2];
  return file;
}

std::map<std::string, Parser> text_parsers() {
  return {
      {"encoding",
       [](std::string_view bytes) {
         text::encode(text::decode(bytes), text::detect_encoding(bytes));
       }},
      {"number",
       [](std::string_view bytes) {
         for (const text::NumberStyle style : {text::NumberStyle{}, {',', '.'}, {'.', ' '}})
           if (const auto token = text::find_token(bytes, 0, style))
             text::describe_doubt(*token, bytes);
         text::parse_unit(bytes);
         models::parse_zone(bytes.substr(0, bytes.find('/')));
         text::parse_duration(bytes);
         text::parse_bytes(bytes);
       }},
      {"table",
       [](std::string_view bytes) {
         const text::Table table = text::parse_table(text::decode(bytes), "t", {.headings = {"x"}});
         table.numbers(table.column("x"));
       }},
      {"archive", [](std::string_view bytes) { text::sheet_as_csv(bytes, "b", "", {}); }},
      {"sheet",
       [](std::string_view bytes) {
         text::sheet_as_csv(test::workbook_of({{"A", std::string(bytes)}}), "b", "", {"x"});
       }},
      {"expression",
       [](std::string_view bytes) {
         text::Expression(text::decode(bytes), {"x"}, {})(std::array{2.0});
       }},
      {"weather",
       [](std::string_view bytes) {
         models::read_weather(TemporaryFile(bytes).path, ignore_warning);
       }},
      {"demand",
       [](std::string_view bytes) {
         models::read_demand(TemporaryFile(bytes).path, models::DemandKind::electricity,
                             ignore_warning);
       }},
      {"prices",
       [](std::string_view bytes) {
         models::read_prices(TemporaryFile(bytes).path, models::PriceKind::imports, ignore_warning);
       }},
      {"power-curves",
       [](std::string_view bytes) {
         models::read_power_curves(TemporaryFile(bytes).path, ignore_warning);
       }},
      {"catalogue", [](std::string_view bytes) {
         const TemporaryFile file(bytes);
         study::read_catalogue({.tag = "design", .attributes = {{"catalogue", file.path}}});
       }}};
}

/// The first line is an edit, and the rest is the file or the sheet that it changes.
void edit_file(std::string_view bytes, bool is_sheet) {
  const std::array edits{
      adapters::Edit(study::parse_xml(text::decode(text::take_line(bytes)), ""), variables())};
  if (edits[0].element().find("xpath").value_or("//*") != "//*") return;
  const std::array operands{edits[0].operand({1.5, 3, 0}, {})};
  if (is_sheet) {
    adapters::edit_workbook(test::workbook_of({{"A", std::string(bytes)}}), "b", edits)
        .render(operands);
    return;
  }
  const std::string content = text::decode(bytes);
  adapters::EditSource source{content, "in"};
  const adapters::EditedText edited(content, "in", edits, {edits[0].pick(source)});
  edited.render(operands);
  edited.difference(0, operands);
}

/// The first line is the name of a syntax.
void parse_keys(std::string_view bytes) {
  const auto syntax = text::position_of(text::syntax_names(), text::take_line(bytes));
  const std::string content = text::decode(bytes);
  const text::Tree tree =
      text::parse_tree(content, "in", static_cast<text::Syntax>(syntax.value_or(0)));
  text::follow_path(tree, "/*/*");
  starter::offers_in_tree(tree, content);
}

std::map<std::string, Parser> input_parsers() {
  return {
      {"edit", [](std::string_view bytes) { edit_file(bytes, false); }},
      {"edit-sheet", [](std::string_view bytes) { edit_file(bytes, true); }},
      {"keys", parse_keys},
      {"fmu",
       [](std::string_view bytes) {
         const adapters::FmuDescription fmu = adapters::parse_fmu_description(bytes, "f");
         for (const adapters::FmuVariable& variable : fmu.variables) {
           if (variable.is_number() && variable.size < 100)
             adapters::values_for(variable, variable.start);
           fmu.number_named(variable.name + (variable.is_array ? "[1]" : ""));
         }
       }},
      {"offers",
       [](std::string_view bytes) {
         starter::offers_in_table(text::decode(bytes));
         starter::offers_in_xml(text::decode(bytes));
       }},
      {"study",
       [](std::string_view bytes) {
         // A study that names files could have any file of this machine read.
         const std::string xml = text::decode(bytes);
         if (xml.find("file") == std::string::npos && xml.find("catalogue") == std::string::npos &&
             xml.find("initial") == std::string::npos)
           study::parse_study(xml, "study.xml");
       }},
      {"template",
       [](std::string_view bytes) {
         adapters::Template::parse(text::decode(bytes), {}, variables()).render({1.5, 3, 0});
       }},
      {"command", [](std::string_view bytes) { adapters::split_command(bytes, {}); }},
      {"model",
       [](std::string_view bytes) {
         adapters::parse_system_case(adapters::find_system("truss", {}), text::decode(bytes), "in");
       }},
      {"tpl",
       [](std::string_view bytes) {
         adapters::parse_pest_templates({{"t", text::decode(bytes)}}, variables())[0].render(
             {-1.234e-7, 3, 0});
       }},
      {"case",
       [](std::string_view bytes) {
         const adapters::CaseFile file({text::decode(bytes), {}}, "case");
         if (!file.entries().empty()) file.with({{0, "1"}});
       }},
      {"distribution",
       [](std::string_view bytes) { adapters::parse_distribution(text::decode(bytes), "d"); }},
      {"init", [](std::string_view bytes) { starter::find_input_numbers(text::decode(bytes)); }},
      {"rheia", [](std::string_view bytes) {
         const std::string all = text::decode(bytes);
         const std::size_t split = std::min(all.find("\n\n"), all.size());
         auto found =
             starter::read_design_space(starter::parse_rheia_space(all.substr(0, split), "d"));
         starter::read_stochastic_space(starter::parse_rheia_space(all.substr(split), "s"), found);
       }}};
}

std::map<std::string, Parser> output_parsers() {
  return {
      {"reader", [](std::string_view bytes) { read_output(bytes, adapters::reader_of); }},
      {"sql",
       [](std::string_view bytes) {
         read_with(database_of(bytes), "sql", "SELECT v FROM t LIMIT 1000");
       }},
      {"xpath", [](std::string_view bytes) { read_with(bytes, "xpath", "//v | //@v"); }},
      {"query",
       [](std::string_view bytes) {
         // Short enough that nested predicates cannot take long on this document.
         read_with("<a v='1'><v>2</v><v>-$3</v></a>", "xpath", text::decode(bytes.substr(0, 40)));
       }},
      {"energyplan",
       [](std::string_view bytes) { read_output(bytes, adapters::energyplan_reader); }},
      {"dakota",
       [](std::string_view bytes) {
         evaluate::Document document("out", bytes);
         if (!adapters::dakota_reports_failure(document))
           adapters::read_dakota_results(document, {"a", "b"}, false);
       }},
      {"ins",
       [](std::string_view bytes) {
         const std::size_t split = std::min(bytes.find("\n\n"), bytes.size());
         evaluate::Document document("out", bytes.substr(split));
         adapters::follow_instructions(
             adapters::parse_instructions(text::decode(bytes.substr(0, split)), "i"), document, 0);
       }},
      {"init",
       [](std::string_view bytes) {
         if (!bytes.starts_with("SQLite")) starter::find_output_numbers(bytes);
       }},
      {"watch", [](std::string_view bytes) { evaluate::unpack_events(bytes); }},
      {"memory", [](std::string_view bytes) { evaluate::unpack_memory(bytes); }},
      {"manifest",
       [](std::string_view bytes) {
         try {
           evaluate::unpack_manifest(bytes);
         } catch (const std::out_of_range&) {
           throw InputError("it is cut short");
         }
       }},
      {"entry", [](std::string_view bytes) {
         evaluate::unseal(std::string(evaluate::kEntryMark).append(bytes));
         evaluate::unpack_task(bytes);
         try {
           evaluate::unpack_recording(bytes);
         } catch (const std::out_of_range&) {
           return;  // Its way of refusing: a checksum has vouched for what it is given.
         }
       }}};
}

}  // namespace

const std::map<std::string, std::map<std::string, Parser>>& targets() {
  static const std::map<std::string, std::map<std::string, Parser>> all{
      {"text", text_parsers()}, {"inputs", input_parsers()}, {"outputs", output_parsers()}};
  return all;
}

bool feed(const std::string& target, std::string_view input) try {
  const std::map<std::string, Parser>& parsers = targets().at(target);
  const auto parser = parsers.find(std::string(text::take_line(input)));
  if (parser != parsers.end()) parser->second(input);
  return parser != parsers.end();
} catch (const InputError&) {
  return false;
}

}  // namespace ballast::fuzz
