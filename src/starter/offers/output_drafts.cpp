#include "ballast/starter/offers/output_drafts.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "ballast/starter/offers/listing.h"
#include "ballast/text/columns.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostActiveOutputs = 12;
constexpr std::size_t kMostOfferedOutputs = 100;

/// Whether it is likely to be what a study is about.
bool is_headline(const OutputDraft& draft) {
  const std::string& name = draft.name;
  return !draft.number.is_series &&
         (name.ends_with("objective") || holds_words(name, {"total", "cost"}) ||
          name.starts_with("lco") || name.starts_with("npv"));
}

/// Each file gives its first, then each its second, so that no file crowds out the others.
std::vector<bool> fair_share(const std::vector<OutputDraft>& drafts, std::size_t most,
                             const std::function<bool(const OutputDraft&)>& counts) {
  std::map<std::string, std::size_t> seen;
  std::vector<std::pair<std::size_t, std::size_t>> ranks;
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    if (counts(drafts[i])) ranks.emplace_back(seen[drafts[i].file]++, i);
  }
  std::ranges::sort(ranks);
  std::vector<bool> chosen(drafts.size());
  for (std::size_t k = 0; k < std::min(most, ranks.size()); ++k) chosen[ranks[k].second] = true;
  return chosen;
}

}  // namespace

std::string OutputDraft::element() const {
  Attributes attributes{{"name", name}, {"file", file}};
  attributes.insert(attributes.end(), number.reading.begin(), number.reading.end());
  return xml_tag(number.is_series ? "series" : "output", attributes);
}

std::vector<OutputDraft> draft_outputs(const NewFiles& files, Namer& namer) {
  std::vector<OutputDraft> drafts;
  for (const auto& [file, bytes] : files) {
    for (OutputNumber& number : find_output_numbers(bytes, file)) {
      if (number.label.empty() || number.label[0] == ' ')
        number.label.insert(0, words_apart(std::filesystem::path(file).stem().string()));
      drafts.push_back({"", file, std::move(number)});
    }
  }
  std::stable_partition(drafts.begin(), drafts.end(),
                        [](const OutputDraft& each) { return each.file != "stdout"; });
  const auto stem_of = [](const OutputDraft& draft) {
    const std::size_t unit = draft.number.label.find_first_of("([");
    return plain_name(draft.number.label.substr(0, unit > 0 ? unit : std::string::npos)) +
           (draft.number.is_series ? "_series" : "");
  };
  std::map<std::string, std::set<std::string>> owners;
  for (const OutputDraft& draft : drafts) owners[stem_of(draft)].insert(draft.file);
  for (OutputDraft& draft : drafts) {
    const std::string stem = stem_of(draft);
    const bool needs_file =
        draft.file != "stdout" && (owners[stem].size() > owners[stem].count("stdout") + 1 ||
                                   namer.has(stem) || text::parse_number(draft.number.label));
    draft.name =
        namer(needs_file ? std::filesystem::path(draft.file).stem().string() + ' ' + stem : stem);
  }
  if (drafts.size() > kMostActiveOutputs)
    std::stable_partition(drafts.begin(), drafts.end(), is_headline);
  const std::vector<bool> active = fair_share(
      drafts, kMostActiveOutputs, [](const OutputDraft& each) { return !each.number.is_series; });
  for (std::size_t i = 0; i < drafts.size(); ++i) drafts[i].is_active = active[i];
  return drafts;
}

std::string list_outputs(const std::vector<OutputDraft>& drafts,
                         const std::vector<std::string>& words) {
  const auto fits = [&](const OutputDraft& each) {
    return holds_words(fmt::format("{} {} {}", each.name, each.file, each.number.label), words);
  };
  const std::vector<bool> shown =
      fair_share(drafts, words.empty() ? kMostListed : kMostFound, fits);
  text::TextRows rows;
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    const OutputDraft& draft = drafts[i];
    if (!shown[i]) continue;
    rows.push_back({draft.file,
                    draft.number.is_series ? draft.name
                                           : fmt::format("{} = {}", draft.name,
                                                         text::format_number(draft.number.value)),
                    words.empty() ? text::excerpt(draft.number.label) : draft.element()});
  }
  if (rows.empty())
    return words.empty() ? "  no labelled numbers were found\n" : "  none has these words\n";
  return text::align_columns(rows) +
         more_to_find(static_cast<std::size_t>(std::ranges::count_if(drafts, fits)) - rows.size());
}

void keep_outputs(std::vector<OutputDraft>& drafts, const std::vector<std::string>& wanted,
                  const NewFiles& files) {
  std::vector<OutputDraft> kept;
  std::vector<std::string> known = text::names_of(drafts);
  for (const auto& file : files) known.push_back(file.first);
  for (const std::string& name : wanted) {
    const std::string file = std::filesystem::path(name).lexically_normal().generic_string();
    if (!text::position_of(known, file)) {
      throw InputError({"--output " + name},
                       "the run did not write this file, and no number has this name" +
                           text::did_you_mean(name, known));
    }
    std::size_t numbers = 0;
    for (const OutputDraft& draft : drafts) {
      if ((draft.name != name && draft.file != file) ||
          text::position_of(text::names_of(kept), draft.name))
        continue;
      kept.push_back(draft);
      kept.back().is_active =
          draft.name == name || (!draft.number.is_series && ++numbers <= kMostActiveOutputs);
    }
  }
  drafts = std::move(kept);
}

std::string output_elements(const std::vector<OutputDraft>& drafts) {
  const std::vector<bool> offered =
      fair_share(drafts, kMostOfferedOutputs, [](const OutputDraft&) { return true; });
  std::string active;
  std::string others;
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    if (drafts[i].is_active) {
      active += "    " + drafts[i].element() + "\n";
    } else if (offered[i]) {
      others += "    " + xml_comment(drafts[i].element()) + "\n";
    }
  }
  return active + others;
}

}  // namespace ballast::starter
