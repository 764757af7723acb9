#include "gyroflux/rows/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>
#include <stdexcept>

namespace gyroflux {
namespace {

constexpr std::size_t rows_per_batch = 4096;

bool is_missing(const Cell& cell) {
  if (const auto* number = std::get_if<double>(&cell)) return !std::isfinite(*number);
  if (const auto* text = std::get_if<std::string>(&cell)) return text->empty();
  return std::holds_alternative<std::monostate>(cell);
}

/// A number or a boolean, in the fewest digits that read back exactly.
std::string exact_text(const Cell& cell) {
  if (const auto* flag = std::get_if<bool>(&cell)) return *flag ? "true" : "false";
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) return std::to_string(*integer);
  std::array<char, 32> digits{};
  std::string text(digits.data(),
                   std::to_chars(digits.begin(), digits.end(), std::get<double>(cell)).ptr);
  // Without it, a reader would take a column of whole radii for integers.
  if (text.find_first_of(".e") == std::string::npos) text += ".0";
  return text;
}

std::string csv_text(const Cell& cell) {
  if (is_missing(cell)) return "";
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return exact_text(cell);
  // A spreadsheet would evaluate text that starts like a formula.
  std::string field = text->find_first_of("=+-@\t\r") == 0 ? "'" + *text : *text;
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char character : field) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

std::string json_text(const Cell& cell) {
  if (is_missing(cell)) return "null";
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return exact_text(cell);
  return nlohmann::json(*text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string readable_text(const Cell& cell, const std::string& column) {
  if (is_missing(cell)) return "-";
  if (const auto* number = std::get_if<double>(&cell)) {
    if (column.starts_with("error")) return fmt::format("{:.1e}", *number);
    if (column == "seconds") return fmt::format("{:.3f}", *number);
    return fmt::format("{:.10g}", *number);
  }
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return exact_text(cell);
  std::string line = *text;
  std::ranges::replace_if(
      line, [](unsigned char character) { return character < ' '; }, ' ');
  return line;
}

}  // namespace

TableWriter::TableWriter(std::ostream& out, Format format, std::vector<std::string> columns)
    : out_(out), format_(format), columns_(std::move(columns)), widths_(columns_.size()) {
  if (format_ == Format::Table) held_rows_.push_back(columns_);
  if (format_ == Format::Csv || format_ == Format::Tsv) add({columns_.begin(), columns_.end()});
  if (format_ == Format::Json) {
    for (const auto& column : columns_) json_keys_.push_back(json_text(column) + ": ");
  }
}

void TableWriter::add(const std::vector<Cell>& row) {
  if (row.size() != columns_.size()) {
    throw std::logic_error(
        fmt::format("a row has {} cells for {} columns", row.size(), columns_.size()));
  }
  std::string line;
  switch (format_) {
    case Format::Table:
      add_aligned(row);
      break;
    case Format::Csv:
    case Format::Tsv:
      for (std::size_t i = 0; i < row.size(); ++i) {
        line.append(i == 0 ? 0 : 1, format_ == Format::Csv ? ',' : '\t').append(csv_text(row[i]));
      }
      out_ << line << '\n';
      break;
    case Format::Json:
      for (std::size_t i = 0; i < row.size(); ++i) {
        line.append(i == 0 ? "" : ", ").append(json_keys_[i]).append(json_text(row[i]));
      }
      out_ << (rows_ == 0 ? "[\n{" : ",\n{") << line << '}';
      break;
  }
  ++rows_;
}

void TableWriter::add_aligned(const std::vector<Cell>& row) {
  auto& texts = held_rows_.emplace_back();
  texts.reserve(row.size());
  for (std::size_t i = 0; i < row.size(); ++i) texts.push_back(readable_text(row[i], columns_[i]));
  if (held_rows_.size() == rows_per_batch) print_held_rows();
}

void TableWriter::print_held_rows() {
  for (const auto& row : held_rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) widths_[i] = std::max(widths_[i], row[i].size());
  }
  std::string line;
  for (const auto& row : held_rows_) {
    line.clear();
    for (std::size_t i = 0; i < row.size(); ++i) {
      line.append(row[i]).append(widths_[i] - row[i].size() + 2, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    out_ << line << '\n';
  }
  held_rows_.clear();
}

void TableWriter::finish() {
  if (format_ == Format::Table) print_held_rows();
  if (format_ == Format::Json) out_ << (rows_ == 0 ? "[]\n" : "\n]\n");
  if (!out_.flush()) {
    throw std::runtime_error("the results could not be written: the output is full or closed");
  }
}

}  // namespace gyroflux
