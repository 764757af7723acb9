#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gyroflux {

/// Input as a tree of text that remembers where it was written. Files, --set and flags all become
/// such trees, so that one set of readers validates them.
struct InputNode {
  enum class Kind { Empty, Text, List, Map };

  Kind kind = Kind::Empty;
  bool follows_bare_comma = false;  ///< as the 5 of a file's "[0,5]"
  std::string origin;               ///< "run.yaml:12", "--set" or "--sigma"
  std::string path;                 ///< "solver.grid.ny"; empty where the origin says it all
  std::string key;                  ///< in its map, in lower case
  std::string text;
  std::vector<InputNode> children;

  /// The entry of a map; null if there is none.
  const InputNode* find(std::string_view name) const;
  /// The entry of a map, which is added if it is absent.
  InputNode& entry(const std::string& name);
  void set(const std::string& name, InputNode value);
  /// "run.yaml:12: solver.grid.ny"
  std::string place() const;
};

InputNode text_node(std::string_view text, const std::string& origin, const std::string& path = "");

/// "first:last:count[:spacing]" as the map with the keys from, to, count and spacing.
InputNode range_node(const InputNode& text);

/// A command line's LIST: values and ranges, separated by commas.
InputNode list_node(std::string_view text, const std::string& origin, const std::string& path = "");

enum class YamlSource { File, Flag };

/// The one YAML document in `text`, under `path`. `origin` is a file's name or a flag.
InputNode yaml_node(const std::string& text, YamlSource source, const std::string& origin,
                    const std::string& path = "");

/// Applies "a.b=VALUE". The value `null` removes the key.
void apply_override(InputNode& root, const std::string& assignment);

/// Throws InputError: "<place> is '<value>', but <rule>".
[[noreturn]] void refuse(const InputNode& node, const std::string& rule);

/// Users' text for a message: in quotes, on one line, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// "solver" and "grid" give "solver.grid".
std::string child_path(const std::string& path, const std::string& key);

/// The trimmed pieces between any of the `separators`, empty ones included.
std::vector<std::string> split_text(std::string_view text, std::string_view separators);

}  // namespace gyroflux
