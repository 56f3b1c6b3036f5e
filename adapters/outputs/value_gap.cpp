#include "ballast/adapters/outputs/value_gap.h"

#include <algorithm>
#include <set>
#include <vector>

#include "ballast/text/numbers/missing.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

struct GapPiece {
  enum class Kind {
    word,
    bracketed,
    sign,       ///< = or :
    delimiter,  ///< , ; or |
    space,      ///< a tab, several blanks, or a leader of dots
  };
  Kind kind = Kind::word;
  std::string_view text;
};

std::vector<GapPiece> pieces_of(std::string_view gap) {
  using Kind = GapPiece::Kind;
  std::vector<GapPiece> pieces;
  while (!gap.empty()) {
    std::size_t length = 1;
    const std::size_t close = gap[0] == '(' ? gap.find(')') : gap[0] == '[' ? gap.find(']') : 0;
    if (close != 0 && close != std::string_view::npos) {
      length = close + 1;
      pieces.push_back({Kind::bracketed, gap.substr(1, close - 1)});
    } else if (gap[0] == '=' || gap[0] == ':') {
      pieces.push_back({Kind::sign, gap.substr(0, 1)});
    } else if (gap.find_first_of(",;|") == 0) {
      pieces.push_back({Kind::delimiter, gap.substr(0, 1)});
    } else if (gap[0] == '\t' || gap.starts_with("  ") || gap.starts_with("..")) {
      length = std::min(gap.find_first_not_of(" \t."), gap.size());
      pieces.push_back({Kind::space, gap.substr(0, length)});
    } else if (gap.find_first_of(" \"'([{") != 0) {
      length = std::min({gap.find_first_of(" \t=:,;|\"'[("), gap.find(".."), gap.size()});
      if (gap.substr(length).starts_with('(') && gap.find(')') == std::string_view::npos) ++length;
      pieces.push_back({Kind::word, gap.substr(0, length)});
    }
    gap.remove_prefix(length);
  }
  return pieces;
}

bool may_precede_value(std::string_view word) {
  static const std::set<std::string, std::less<>> kWords{
      "is",      "was",   "are",     "were",    "be",      "equals",
      "of",      "at",    "to",      "in",      "per",     "after",
      "took",    "value", "about",   "approx",  "approx.", "approximately",
      "mio",     "mio.",  "mill.",   "million", "billion", "thousand",
      "percent", "euro",  "euros",   "bar",     "pa",      "kpa",
      "mpa",     "v",     "kv",      "kva",     "mva",     "mvar",
      "ah",      "hz",    "rpm",     "pu",      "p.u.",    "l",
      "mt",      "kt",    "ton",     "tons",    "ppm",     "db",
      "ohm",     "deg",   "seconds", "ms"};
  // A call that is still open, as in np.float64(12.5).
  if (word.ends_with('(') || word.find('/') != std::string_view::npos) return true;
  word = word.substr(0, word.find("CO2"));
  return std::none_of(word.begin(), word.end(), text::is_letter) ||
         kWords.contains(text::lower(word)) || text::parse_unit(word).has_value();
}

}  // namespace

std::optional<std::string> find_missing_value(std::string_view gap) {
  using Kind = GapPiece::Kind;
  std::vector<GapPiece> pieces = pieces_of(gap);
  std::erase_if(pieces, [](const GapPiece& piece) { return piece.kind == Kind::space; });
  bool is_past_sign = false;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const auto [kind, text] = pieces[i];
    const GapPiece next = i + 1 < pieces.size() ? pieces[i + 1] : GapPiece();
    if (kind == Kind::delimiter && next.text == text && next.kind == kind) return "an empty cell";
    // A heading may end in any word, as in "runs failed: 3".
    const bool ends_heading = !is_past_sign && next.kind == Kind::sign;
    const bool is_dash = kind == Kind::word && (text == "-" || text == "--" || text == "---" ||
                                                text == "–" || text == "—");
    // Hashes also start comments.
    const bool is_comment = i == 0 && next.kind == Kind::word && !next.text.empty() &&
                            !gap.starts_with(' ') && text.starts_with('#');
    if ((kind == Kind::word || kind == Kind::bracketed) && !ends_heading && !is_comment &&
        (text::marks_missing(text) || (is_dash && (next.kind != Kind::word || next.text.empty()))))
      return '"' + text::excerpt(text) + '"';
    is_past_sign = is_past_sign || kind == Kind::sign;
  }
  return std::nullopt;
}

std::optional<std::string> find_stray_word(std::string_view gap) {
  using Kind = GapPiece::Kind;
  const std::vector<GapPiece> pieces = pieces_of(gap);
  // The heading continues up to the first sign, delimiter or wide space, if there is one.
  auto start = std::find_if(pieces.begin(), pieces.end(), [](const GapPiece& piece) {
    return piece.kind != Kind::word && piece.kind != Kind::bracketed;
  });
  if (start == pieces.end()) start = pieces.begin();
  // A comma in a sentence, as in "Cost, all years: 5", does not end it.
  const auto sign = std::find_if(start, pieces.end(), [](const GapPiece& piece) {
    return piece.kind == Kind::sign || piece.kind == Kind::space;
  });
  if (sign != pieces.end() && sign->kind == Kind::sign && gap.find(", ") != std::string_view::npos)
    start = sign;
  for (auto piece = start; piece != pieces.end(); ++piece) {
    if (piece->kind == Kind::word && !may_precede_value(piece->text))
      return '"' + text::excerpt(piece->text) + '"';
  }
  return std::nullopt;
}

}  // namespace ballast::adapters
