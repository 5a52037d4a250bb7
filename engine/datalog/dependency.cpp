#include "engine/datalog/dependency.hpp"

#include <array>
#include <string_view>

namespace rtcheck::engine {

std::string dependency_text(const Dependency& dependency, std::span<const std::string> columns) {
  using Kind = Dependency::Kind;
  constexpr std::array<std::string_view, 5> connectives{"", " & ", " | ", " -> ", " <-> "};
  if (dependency.kind == Kind::column) {
    return columns[dependency.column];
  }
  std::string text;
  for (const Dependency& operand : dependency.operands) {
    const Dependency* inner = &operand;
    while (inner->operands.size() == 1) {
      inner = inner->operands.data();
    }
    const bool is_loose = dependency.operands.size() > 1 && inner->operands.size() > 1 &&
                          inner->kind >= dependency.kind;
    text += text.empty() ? "" : connectives[static_cast<std::size_t>(dependency.kind)];
    text += (is_loose ? "(" : "") + dependency_text(*inner, columns) + (is_loose ? ")" : "");
  }
  return text.empty() ? "true" : text;
}

}  // namespace rtcheck::engine
