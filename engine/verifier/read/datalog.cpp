#include "engine/verifier/read/datalog.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/verifier/read/literals.hpp"
#include "engine/verifier/read/parser.hpp"

namespace rtcheck::engine::read {
namespace {

Dependency read_dependency(Node node, const Condition& head, const Reader& reader) {
  Dependency result;
  switch (node.kind()) {
    case Kind::equivalence: result.kind = Dependency::Kind::equivalence; break;
    case Kind::implication: result.kind = Dependency::Kind::implication; break;
    case Kind::any: result.kind = Dependency::Kind::any; break;
    case Kind::all: break;
    default: {
      const auto column = std::ranges::find(head.arguments, read_name(node), &Expression::name);
      if (column != head.arguments.end()) {
        return {.kind = Dependency::Kind::column,
                .column = static_cast<std::size_t>(column - head.arguments.begin())};
      }
      if (node.text() != "true") {
        reader.diagnostics.error(node.span(),
                                 fmt::format("`{}` has no column `{}`", head.name, node.text()),
                                 "use the names in its parentheses, or `true`");
      }
    }
  }
  for (const Node operand : node.children()) {
    result.operands.push_back(read_dependency(operand, head, reader));
  }
  return result.operands.size() == 1 ? std::move(result.operands.front()) : std::move(result);
}

void check_columns(const Condition& input, const Reader& reader) {
  for (const Expression& column : input.arguments) {
    if (column.form != Expression::Form::variable ||
        std::ranges::count(input.arguments, column.name, &Expression::name) > 1) {
      reader.diagnostics.error(column.span, "each column of an input needs a name of its own",
                               "write `input s(x, y): x <-> y.`");
      return;
    }
  }
}

}  // namespace

WrittenRule read_rule(Node node, const Reader& reader) {
  const std::vector<Node> parts = node.children();
  WrittenRule rule{.span = node.span(), .head = read_atom(parts.front(), reader)};
  if (node.kind() == Kind::input) {
    check_columns(rule.head, reader);
    rule.input = parts.size() > 1 ? read_dependency(parts[1], rule.head, reader) : Dependency{};
  } else if (parts.size() > 1) {
    rule.body = read_conditions(parts[1], reader);
  }
  return rule;
}

WrittenProgram read_datalog(FileId file, const Reader& reader) {
  WrittenProgram program;
  std::vector<Span> unclosed;
  parse(reader.sources, file, Items::rules, reader.diagnostics, [&](Node item) {
    if (item.kind() == Kind::begin_mark) {
      unclosed.push_back(item.span());
    } else if (item.kind() != Kind::end_mark) {
      program.rules.push_back(read_rule(item, reader));
    } else if (unclosed.empty()) {
      reader.diagnostics.error(item.span(), "this `end` has no `begin`", "add one, or remove it");
    } else {
      unclosed.pop_back();
    }
  });
  if (!unclosed.empty() && reader.diagnostics.error_count() == 0) {
    reader.diagnostics.error(unclosed.back(), "this `begin` has no `end`",
                             "the file may be cut short; if not, close it with `end%Name%`");
  }
  return program;
}

}  // namespace rtcheck::engine::read
