#include "gyroflux/input/input_node.hpp"

#include <algorithm>
#include <array>

#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

std::string described(const InputNode& node) {
  switch (node.kind) {
    case InputNode::Kind::Text:
      return node.text.empty() ? "empty" : in_quotes(node.text);
    case InputNode::Kind::List:
      return node.children.empty() ? "an empty list"
                                   : "a list of " + std::to_string(node.children.size());
    case InputNode::Kind::Map:
      return node.children.empty() ? "an empty block" : "a block of keys";
    case InputNode::Kind::Empty:
      break;
  }
  return "empty";
}

}  // namespace

const InputNode* InputNode::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &InputNode::key);
  return found == children.end() ? nullptr : &*found;
}

InputNode& InputNode::entry(const std::string& name) {
  kind = Kind::Map;
  const auto found = std::ranges::find(children, name, &InputNode::key);
  if (found != children.end()) return *found;
  InputNode& added = children.emplace_back();
  added.origin = origin;
  added.path = child_path(path, name);
  added.key = name;
  return added;
}

void InputNode::set(const std::string& name, InputNode value) {
  value.key = name;
  entry(name) = std::move(value);
}

std::string InputNode::place() const { return path.empty() ? origin : origin + ": " + path; }

InputNode text_node(std::string_view text, const std::string& origin, const std::string& path) {
  InputNode node;
  node.kind = InputNode::Kind::Text;
  node.origin = origin;
  node.path = path;
  node.text = trimmed(text);
  return node;
}

InputNode range_node(const InputNode& text) {
  const auto pieces = split_text(text.text, ":");
  constexpr std::array keys = {"from", "to", "count", "spacing"};
  if (pieces.size() == 2 && std::ranges::count(pieces, "") == 0) {
    refuse(text, "a range needs a count, as in first:last:count; the whole numbers from " +
                     pieces[0] + " to " + pieces[1] + " are written " + pieces[0] + ".." +
                     pieces[1]);
  }
  if (pieces.size() > keys.size() || std::ranges::count(pieces, "") > 0) {
    refuse(text, "a range is written first:last:count or first:last:count:log");
  }
  InputNode range = text;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    range.set(keys.at(i), text_node(pieces[i], text.origin, child_path(text.path, keys.at(i))));
  }
  return range;
}

InputNode list_node(std::string_view text, const std::string& origin, const std::string& path) {
  InputNode list = text_node(with_plain_spaces(std::string(text)), origin, path);
  const auto pieces = split_text(list.text, ",");
  if (std::ranges::count(pieces, "") > 0) {
    refuse(list, "must be a list such as 6,8,10 or a range such as 1..5 or first:last:count");
  }
  if (pieces.size() == 1) return list.text.find(':') == std::string::npos ? list : range_node(list);
  list.kind = InputNode::Kind::List;
  for (const auto& piece : pieces) list.children.push_back(text_node(piece, origin, path));
  return list;
}

void refuse(const InputNode& node, const std::string& rule) {
  throw InputError(node.place() + " is " + described(node) + ", but " + rule);
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  const std::string shown = replaced(text.substr(0, length), "\n", " ");
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string child_path(const std::string& path, const std::string& key) {
  return path.empty() ? key : path + "." + key;
}

std::vector<std::string> split_text(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  for (;;) {
    const auto end = text.find_first_of(separators);
    pieces.push_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

}  // namespace gyroflux
