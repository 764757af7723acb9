#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gyroflux {

/// U+FFFD, which stands in decoded text for a byte of an unknown code page.
inline constexpr std::string_view replacement_character = "\uFFFD";

/// A file's bytes, in UTF-8, UTF-16 or UTF-32, as UTF-8 with LF line ends and no byte-order mark.
/// Throws InputError if they are not text.
std::string decode_text(const std::string& bytes, const std::string& file_name);

/// Turns the no-break and zero-width spaces of pasted text into what they look like.
std::string with_plain_spaces(std::string text);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);
std::string lower_case(std::string_view text);
std::string trimmed(std::string_view text);

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view first, std::string_view second);

}  // namespace gyroflux
