// An edit changes the values that it picks, and no other byte. Each file is written twice by the
// same generator: with the first values, and with those that the edit should give.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <array>

#include "ballast/text/encoding.h"
#include "editing.h"

namespace ballast::test {
namespace {

/// How a format writes its start, a record of a name, some blanks and two values, and its end.
struct EditFormat {
  const char* file;
  const char* head;
  const char* record;
  const char* between;
  const char* tail;
  const char* selector;  ///< of the first value of the record with a name
};

constexpr std::array kEditFormats{
    EditFormat{"p.csv", "# é 1\nname,a,b\n", "{0},{1}{2},{3}", "\n", "\n",
               "column='a' where='name={}'"},
    EditFormat{"p.tsv", "name\tnote\ta\tb\n", "{0}\t\"é\t1\"\t{2}\t{3}{1}", "\n", "",
               "column='a' where='name={}'"},
    EditFormat{"p.json", "{\"é\": \"1\",\n", "\"{0}\": {{\"a\":{1}{2}, \"b\": [{3}]}}", ",\n", "}",
               "path='/{}/a'"},
    EditFormat{"p.yaml", "# é 1\n", "{0}: {{é: 1, a: {1}{2}, b: {3}}} # a: 1", "\n", "\n",
               "path='/{}/a'"},
    EditFormat{"p.toml", "'é' = 1\n", "[{0}]\na ={1}{2} # 1\nb = [{3}]", "\n", "", "path='/{}/a'"},
    EditFormat{"p.ini", "; é 1\n", "[{0}]\na ={1}{2} ; 1\nb: {3}", "\n\n", "\n", "path='/{}/a'"},
    EditFormat{"p.nml", "é 1\n", "&{0} s = 'a = 1', a ={1}{2}, ! 1\n b = {3} /", "\n", "\n",
               "path='/{}/a'"},
    EditFormat{"p.dat", "# é 1\nparam p : a b :=\n", "{0} {1}{2} {3}", "\n", ";\n",
               "path='/p/{}/a'"},
    EditFormat{"p.xml", "<r é='1'>\n", "<t n='{0}' b='{3}'>{1}{2}</t>", "<!-- 1 -->\n", "</r>",
               "xpath=\"//t[@n='{}']\""},
    EditFormat{"p.txt", "é 1\n", "{0} = {1}{2} ! {3}", "\n", "", "label='{}'"},
    EditFormat{"p.idf", "é 1\n", "{1}{2}, {3}; !- {0}", "\n", "\n", "regex='([^\\s,]+), .*- {}$'"},
};

RC_GTEST_PROP(Edits, ChangeThePickedValuesAndNoOtherByte, ()) {
  const auto below = [](int end) { return *rc::gen::resize(100, rc::gen::inRange(0, end)); };
  const EditFormat& format = kEditFormats.at(static_cast<std::size_t>(below(kEditFormats.size())));
  const int kind = below(3);
  const int operand = 3 + 2 * below(20);
  const bool has_crlf = below(2) == 1;
  const std::array<text::Encoding, 4> encodings{{{},
                                                 {text::Charset::utf8, true},
                                                 {text::Charset::utf16le, true},
                                                 {text::Charset::windows1252}}};
  const text::Encoding encoding = encodings.at(static_cast<std::size_t>(below(4)));

  std::string before = format.head;
  std::string after = format.head;
  std::string edits;
  const int records = 2 + below(8);
  for (int i = 0; i < records; ++i) {
    // Odd quarters are exact, and no sum or product here is whole.
    const double value = (2 * below(4000) - 3999) / 4.0;
    const double changed = kind == 0   ? operand + 0.5
                           : kind == 1 ? value * operand
                                       : value + operand;
    const bool is_picked = i == 0 || below(2) == 1;
    const std::string name = fmt::format("k{}x", i);
    const std::string blanks(static_cast<std::size_t>(below(3)), ' ');
    const std::string other = fmt::format("{}.50e0", below(100));
    const char* end = i + 1 < records ? format.between : format.tail;
    before += fmt::format(fmt::runtime(format.record), name, blanks, value, other) + end;
    after +=
        fmt::format(fmt::runtime(format.record), name, blanks, is_picked ? changed : value, other) +
        end;
    if (!is_picked) continue;
    const std::string selector = fmt::format(fmt::runtime(format.selector), name);
    edits += kind == 0 ? fmt::format("<set {} value='{{{{{} + 0.5}}}}'/>", selector, operand)
                       : fmt::format("<{} {} by='{}'/>", kind == 1 ? "scale" : "shift", selector,
                                     operand);
  }
  const auto saved = [&](const std::string& lines) {
    return text::encode(has_crlf ? text::replace_all(lines, "\n", "\r\n") : lines, encoding);
  };
  RC_ASSERT(edited(format.file, saved(before), edits) == saved(after));
}

}  // namespace
}  // namespace ballast::test
