#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// One line of a table as cells. The separator ' ' stands for any run of blanks.
namespace gyroflux {

bool is_comment(std::string_view line);

/// Whether a quoted cell is still open at the end of the text.
bool ends_in_quotes(std::string_view text);

/// Trimmed and unquoted, up to any comment.
std::vector<std::string> split_cells(std::string_view line, char separator);

/// Exactly `columns` cells, if the line has that many, apart from empty ones at its end. With
/// `ends_in_prose`, the last cell may be absent or hold separators.
std::optional<std::vector<std::string>> fitted_cells(std::string_view line, char separator,
                                                     std::size_t columns, bool ends_in_prose);

/// The first of semicolon, comma and tab that divides the line, or else ' '.
char separator_of(std::string_view line);

/// The line, which may be a comment, as names of columns: see TextTable::columns.
std::vector<std::string> column_names(std::string_view line);

}  // namespace gyroflux
