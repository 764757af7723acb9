#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <optional>
#include <sstream>

#include "gyroflux/input/input_node.hpp"
#include "gyroflux/input/text_encoding.hpp"
#include "gyroflux/input/yaml_layout.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"

namespace gyroflux {
namespace {

using Kind = InputNode::Kind;

/// YAML knows only straight quotes, and leaves a word processor's in the value.
std::string without_curly_quotes(const std::string& text) {
  for (const std::string_view opening : {"\u201C", "\u2018", "\u201E"}) {
    for (const std::string_view closing : {"\u201D", "\u2019", "\u201C"}) {
      const std::size_t both = opening.size() + closing.size();
      if (text.size() >= both && text.starts_with(opening) && text.ends_with(closing)) {
        return text.substr(opening.size(), text.size() - both);
      }
    }
  }
  return text;
}

bool is_json(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\n{");
  return first != std::string::npos && text[first] == '"' && text.find('{') < first;
}

/// Builds the tree from the parser's events, because yaml-cpp's own tree hides repeated keys and
/// second documents, and lets an alias contain itself.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const std::string& text, YamlSource source, const InputNode& blank)
      : text_(text),
        source_(source),
        is_typed_(source == YamlSource::File && !is_json(text)),
        blank_(blank),
        root_(blank) {}

  InputNode take_root() { return std::move(root_); }

  std::string origin_at(const YAML::Mark& mark) const {
    return source_ == YamlSource::File ? fmt::format("{}:{}", blank_.origin, mark.line + 1)
                                       : blank_.origin;
  }

  void OnDocumentStart(const YAML::Mark&) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    attach(start(Kind::Empty, origin_at(mark)), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) throw InputError(origin_at(mark) + ": an alias contains itself");
    replay(found->second, origin_at(mark));
  }
  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                const std::string& value) override {
    InputNode node = start(Kind::Text, origin_at(mark));
    node.text = trimmed(without_curly_quotes(value));
    node.follows_bare_comma = is_typed_ && mark.pos >= 2 && text_.at(mark.pos - 1) == ',' &&
                              text_[mark.pos - 2] >= '0' && text_[mark.pos - 2] <= '9';
    attach(std::move(node), anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(Kind::List, origin_at(mark), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(Kind::Map, origin_at(mark), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    InputNode node;
    YAML::anchor_t anchor;
    std::optional<InputNode> key;  ///< read, and waiting for its value
  };

  InputNode start(Kind kind, const std::string& origin) {
    InputNode node = blank_;
    node.kind = kind;
    node.origin = origin;
    if (open_.empty()) return node;
    const auto& [parent, anchor, key] = open_.back();
    node.path = parent.path;
    if (key) {
      node.key = lower_case(key->text);
      node.path = child_path(parent.path, node.key);
      node.origin = key->origin;
    } else if (parent.kind == Kind::Map) {
      if (kind != Kind::Text) throw InputError(origin + ": a key is missing, or is not a name");
      return node;
    }
    if (++values_ > max_input_values) {
      throw InputError(
          fmt::format("{}: more than the {} values allowed", origin, max_input_values));
    }
    return node;
  }

  void attach(InputNode node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchored_[anchor] = node;
    if (open_.empty()) {
      if (node.kind == Kind::Empty) return;
      if (root_.kind != Kind::Empty) {
        throw InputError(node.origin +
                         ": a second YAML document starts here, after '---' or a line that is "
                         "indented less than the first; only one is allowed");
      }
      root_ = std::move(node);
    } else if (Open& parent = open_.back(); parent.node.kind == Kind::Map && !parent.key) {
      parent.key = std::move(node);
    } else {
      parent.key.reset();
      parent.node.children.push_back(std::move(node));
    }
  }

  void open(Kind kind, const std::string& origin, YAML::anchor_t anchor) {
    if (open_.size() == max_nesting) {
      throw InputError(fmt::format("{}: nested deeper than the {} allowed", origin, max_nesting));
    }
    open_.push_back({start(kind, origin), anchor, std::nullopt});
  }

  void close() {
    Open finished = std::move(open_.back());
    open_.pop_back();
    attach(std::move(finished.node), finished.anchor);
  }

  /// Copies through start() and open(), so that an alias gets its own path and meets the limits.
  void replay(const InputNode& node, const std::string& origin) {
    if (node.kind == Kind::List || node.kind == Kind::Map) {
      open(node.kind, origin, YAML::NullAnchor);
      for (const InputNode& child : node.children) {
        if (node.kind == Kind::Map) open_.back().key = text_node(child.key, origin);
        replay(child, origin);
      }
      return close();
    }
    InputNode copy = start(node.kind, origin);
    copy.text = node.text;
    copy.follows_bare_comma = node.follows_bare_comma;
    attach(std::move(copy), YAML::NullAnchor);
  }

  const std::string& text_;
  YamlSource source_;
  bool is_typed_;  ///< so that it may hold a decimal comma
  InputNode blank_;
  InputNode root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, InputNode> anchored_;
  std::size_t values_ = 0;
};

}  // namespace

InputNode yaml_node(const std::string& text, YamlSource source, const std::string& origin,
                    const std::string& path) {
  const std::string plain = with_plain_spaces(text);
  check_yaml_layout(plain, origin);
  InputNode blank;
  blank.origin = origin;
  blank.path = path;
  TreeBuilder builder(plain, source, blank);
  std::istringstream stream(plain);
  try {
    YAML::Parser parser(stream);
    // The count ends the endless empty documents that yaml-cpp makes of a stray comma.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 8) throw InputError(origin + ": not valid YAML: a stray comma or '---'");
    }
  } catch (const YAML::Exception& error) {
    throw InputError(fmt::format(
        "{}: not valid YAML ({}); check the indentation, brackets and quotes here and just above",
        builder.origin_at(error.mark), error.msg));
  }
  return builder.take_root();
}

}  // namespace gyroflux
