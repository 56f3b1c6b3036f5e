#pragma once

#include <cstddef>
#include <optional>

namespace ballast::platform {

enum class Stream { output, error };

/// Whether the stream is a terminal that understands colours and can redraw a line.
bool is_smart_terminal(Stream stream);

/// In characters. Nothing if the stream is no terminal, or its width is unknown.
std::optional<std::size_t> terminal_width(Stream stream);

/// Whether standard input is a pipe whose other end has been closed. It does not wait.
bool is_input_closed();

}  // namespace ballast::platform
