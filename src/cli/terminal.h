#pragma once

#include <string>
#include <string_view>

#include "ballast/text/columns.h"

namespace ballast::cli {

/// For a program that drives this one. From then on each message, warning and status is a line of
/// JSON on standard error, and the end of standard input is an interruption.
void be_driven();
/// Whether that program has closed standard input, or has ended.
bool has_driver_gone();

/// Writes a result to standard output. Throws SystemError if it cannot be written.
void print(std::string_view text);

/// Writes a line to standard error, above the status line if there is one.
void say(std::string_view line);

void warn(const std::string& message);

/// Whether standard error is a terminal that can redraw a line.
bool can_redraw();

/// Replaces the status line on such a terminal. An empty one removes it.
void show_status(std::string_view line);

/// What the status line holds.
std::string shown_status();

/// The characters that fit on a line of standard output; 80 if it is no terminal.
std::size_t output_width();

/// Left-aligned columns within the terminal's width. In a pipe each row stays one line, for grep.
std::string columns(const text::TextRows& rows);

/// Whether standard output is a terminal, and NO_COLOR is not set.
bool output_takes_colour();

}  // namespace ballast::cli
