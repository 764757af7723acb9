#include "gyroflux/input/text_encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

using namespace std::string_view_literals;

/// By the byte-order mark, or else by the zero bytes of an ASCII first character, as in YAML 1.2.
std::string encoding_of(std::string_view bytes) {
  if (bytes.size() < 2) return "UTF-8";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1, 3) == "\0\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  return "UTF-8";
}

std::string to_utf8(std::string bytes, const std::string& file_name) {
  const std::string encoding = encoding_of(bytes);
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError(file_name + ": this system cannot decode " + encoding + "; save it as UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string text(replacement_character.size() * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  while (in_left > 0) {
    iconv(converter.get(), &in, &in_left, &out, &out_left);
    if (in_left == 0) break;
    if (encoding != "UTF-8") {
      throw InputError(
          fmt::format("{}: this is damaged {} or not a text file", file_name, encoding));
    }
    // A legacy code page: harmless in a comment, and refused later in a value.
    out = std::ranges::copy(replacement_character, out).out;
    out_left -= replacement_character.size();
    ++in;
    --in_left;
  }
  return text.substr(0, text.size() - out_left);
}

}  // namespace

std::string decode_text(const std::string& bytes, const std::string& file_name) {
  std::string text = replaced(to_utf8(bytes, file_name), "\uFEFF", "");
  text = replaced(replaced(text, "\r\n", "\n"), "\r", "\n");
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  const auto control = std::ranges::find_if(text, [](unsigned char character) {
    return character < ' ' && character != '\n' && character != '\t';
  });
  if (control != text.end()) {
    throw InputError(file_name + ":" + std::to_string(std::count(text.begin(), control, '\n') + 1) +
                     ": control character " + std::to_string(int{*control}) +
                     " shows that this is damaged or not a text file");
  }
  return text;
}

std::string with_plain_spaces(std::string text) {
  for (const auto* space : {"\u00A0", "\u2009", "\u202F"}) text = replaced(text, space, " ");
  return replaced(text, "\u200B", "");
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto found = text.find(from); found != std::string_view::npos; found = text.find(from)) {
    result.append(text.substr(0, found)).append(to);
    text.remove_prefix(found + from.size());
  }
  return result.append(text);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& character : result) {
    if (character >= 'A' && character <= 'Z') character += 'a' - 'A';
  }
  return result;
}

std::size_t edit_distance(std::string_view first, std::string_view second) {
  std::vector<std::size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char character : first) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t swapped = diagonal + (character == second[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({swapped, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string trimmed(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first));
}

}  // namespace gyroflux
