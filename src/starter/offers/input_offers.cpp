#include "ballast/starter/offers/input_offers.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ballast/adapters/inputs/input_file.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/starter/offers/offers.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::starter {
namespace {

namespace fs = std::filesystem;

/// Of a folder, larger files are only copied. One that is named itself is always read.
constexpr std::uintmax_t kLargestOfferedFile = 20'000'000;

bool is_program_or_prose(const fs::path& file) {
  static const std::vector<std::string_view> endings = text::words(
      ".py .pyc .ipynb .sh .bat .m .r .jl .js .c .cpp .h .f .f90 .mod .gms .md .rst .html .log "
      ".lock");
  const std::string name = text::lower(file.filename().string());
  return std::ranges::count(endings, text::lower(file.extension().string())) > 0 ||
         name.starts_with("readme") || name.starts_with("licen") || name == "study.xml" ||
         std::ranges::any_of(
             file, [](const fs::path& part) { return part.generic_string().starts_with('.'); });
}

Offers offers_in_file(const std::string& file, const Warn& warn) {
  const std::string bytes = text::read_bytes(file);
  if (is_binary(bytes)) return {};
  const std::string source = text::is_workbook(bytes) ? "" : adapters::read_encoded(file, {}).utf8;
  try {
    if (text::is_workbook(bytes))
      return text::lower(fs::path(file).extension().string()).starts_with(".xls")
                 ? offers_in_workbook(bytes, file)
                 : Offers();
    if (const auto syntax = syntax_of_keys(source, file))
      return offers_in_tree(text::parse_tree(source, file, *syntax), source);
  } catch (const InputError& error) {
    warn(fmt::format("{}; {}", error.what(),
                     source.empty() ? "it is only copied" : "it is read as plain text"));
  }
  Offers offers = offers_in_xml(source);
  if (offers.empty()) offers = offers_in_table(source);
  return offers.empty() ? offers_in_text(source) : offers;
}

/// Offers that share a name all move on to their next, until none can.
std::vector<VariableDraft> with_names(Offers offers, Namer& namer) {
  std::vector<std::size_t> levels(offers.size());
  for (bool has_moved = true; std::exchange(has_moved, false);) {
    std::map<std::string, std::vector<std::size_t>> holders;
    for (std::size_t i = 0; i < offers.size(); ++i)
      holders[plain_name(offers[i].names[levels[i]])].push_back(i);
    for (const auto& [name, sharing] : holders) {
      for (const std::size_t i : sharing) {
        if (sharing.size() == 1 || levels[i] + 1 == offers[i].names.size()) continue;
        ++levels[i];
        has_moved = true;
      }
    }
  }
  std::vector<VariableDraft> drafts;
  drafts.reserve(offers.size());
  for (std::size_t i = 0; i < offers.size(); ++i) {
    drafts.push_back(std::move(offers[i].draft));
    drafts.back().name = namer(offers[i].names[levels[i]]);
  }
  return drafts;
}

}  // namespace

Offer offer_of_number(std::vector<std::string> names, std::string label, Attributes selector,
                      double value, std::string_view written, int line) {
  Offer offer{{.number = {.label = std::move(label), .line = line, .value = value},
               .selector = std::move(selector),
               .is_whole = written.find_first_of(".,eEdD") == std::string_view::npos},
              std::move(names)};
  return offer;
}

void offer_factor(std::vector<std::string> names, std::string label, Attributes selector,
                  const std::vector<double>& values, const std::string& group, Offers& into) {
  if (std::ranges::count(values, 0.0) == std::ssize(values)) return;
  const auto [low, high] = std::ranges::minmax(values);
  label +=
      fmt::format(": {}, {}", text::count_of(values.size(), "value"),
                  low == high ? "all " + text::format_rounded(low)
                              : text::format_rounded(low) + " to " + text::format_rounded(high));
  into.push_back({{.number = {.label = std::move(label), .value = 1},
                   .selector = std::move(selector),
                   .scaled_values = values.size(),
                   .group = group},
                  std::move(names)});
}

bool is_binary(std::string_view bytes) {
  constexpr std::size_t kSampleBytes = 1 << 16;
  if (text::is_workbook(bytes)) return false;
  const std::string start = text::decode(bytes.substr(0, kSampleBytes));
  const auto controls = std::ranges::count_if(start, [](char c) {
    return c >= 0 && c < ' ' && (c < '\b' || c > '\r') && c != '\x1B' && c != '\x1A';
  });
  return start.find('\0') != std::string::npos || 100 * controls > std::ssize(start) ||
         bytes.starts_with("%PDF-");
}

std::optional<text::Syntax> syntax_of_keys(std::string_view source, const std::string& file) {
  const auto syntax = text::detect_syntax(source, file);
  if (text::detect_syntax("", file) ||
      (syntax != text::Syntax::yaml && syntax != text::Syntax::toml && syntax != text::Syntax::ini))
    return syntax;
  const auto opens_section = [](std::string_view line) {
    line = text::trim(line);
    return line.size() > 2 && line[0] == '[' && text::is_letter(line[1]) && line.ends_with(']');
  };
  return syntax != text::Syntax::yaml && std::ranges::any_of(text::lines(source), opens_section)
             ? syntax
             : std::nullopt;
}

std::vector<VariableDraft> offer_variables(const std::vector<std::string>& inputs, Namer& namer,
                                           const Warn& warn) {
  std::vector<std::string> files;
  const auto add = [&](const std::string& file) {
    if (!text::position_of(files, file)) files.push_back(file);
  };
  for (const std::string& input : inputs) {
    if (!fs::is_directory(input)) {
      add(input);
      continue;
    }
    for (const fs::path& name : evaluate::contents_of_folder(input)) {
      const fs::path path = (input / name).lexically_normal();
      if (fs::is_regular_file(path) && !is_program_or_prose(name) &&
          fs::file_size(path) <= kLargestOfferedFile)
        add(path.generic_string());
    }
  }
  Offers all;
  for (const std::string& file : files) {
    const std::string stem = fs::path(file).stem().string();
    for (Offer& offer : offers_in_file(file, warn)) {
      offer.draft.file = file;
      const Attributes& selector = offer.draft.selector;
      if (offer.names[0].empty()) {
        offer.names = {stem};  // It is the whole file.
      } else if (files.size() > 1 && !selector.empty()) {
        // A table's name says more than another of its columns; a key says more than a file's name.
        const auto last =
            selector[0].first == "column" ? offer.names.begin() : offer.names.end() - 1;
        offer.names.insert(last + 1, fmt::format("{} {}", stem, *last));
      }
      all.push_back(std::move(offer));
    }
  }
  return with_names(std::move(all), namer);
}

void complete_selector(VariableDraft& draft) {
  if (draft.selector.empty())
    draft.selector = selector_in_text(adapters::read_encoded(draft.file, {}).utf8, draft);
}

}  // namespace ballast::starter
