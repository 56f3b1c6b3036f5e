#pragma once

#include <filesystem>
#include <string>

#include "ballast/adapters/inputs/template.h"
#include "ballast/text/encoding.h"

namespace ballast::adapters {

/// A file's text, with the encoding that gives its bytes back.
struct EncodedText {
  std::string utf8;
  text::Encoding encoding;
};

EncodedText read_encoded(const std::filesystem::path& path, const Place& named_at);

/// The same from the bytes of `file`.
EncodedText encoded_text(const std::string& bytes, const std::string& file);

/// A template, and the file that it becomes in each run's folder.
struct InputFile {
  std::string name;
  Template content;
  text::Encoding encoding;
  bool executable = false;

  evaluate::JobFile render(const evaluate::Point& point, const evaluate::Folders& folders) const {
    return {name, text::encode(content.render(point, folders), encoding), executable};
  }
};

/// Refuses an <input> with no template, and attributes other than `options`, `template` and `file`.
void allow_template(const study::Element& element, std::vector<std::string> options);

/// Reads <input template file [delimiters] [decimal]>.
InputFile read_input(const study::Element& element, const study::Variables& variables);

/// The attribute as a path inside a run's folder. One that would lead out of it is an error.
std::string name_in_run(const study::Element& element, std::string_view attribute);

/// The attribute `decimal`: '.', ',', or 0 if it is absent.
char decimal_mark(const study::Element& element);

}  // namespace ballast::adapters
