#include "engine/verifier/read/goto_program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/verifier/read/parser.hpp"
#include "engine/verifier/read/transition.hpp"

namespace rtcheck::engine::read {
namespace {

struct Label {
  std::string relation;
  Span span;
};

struct Line {
  Span span;
  Label label;
  /// The action, or the condition of a jump.
  std::vector<Step> steps{};
  std::optional<Label> target{};
  /// Whether the next line may follow, whatever the condition is.
  bool goes_on = true;
};

Label label_of(Node number) {
  const std::string_view digits = number.text();
  const std::size_t zeros = std::min(digits.find_first_not_of('0'), digits.size() - 1);
  return {.relation = fmt::format("L{}", digits.substr(zeros)), .span = number.span()};
}

Line read_line(Node node, const Reader& reader) {
  Line line{.span = node.span(), .label = label_of(node.first())};
  const Node statement = node.children().back();
  if (statement.kind() == Kind::jump) {
    line.target = label_of(statement.children().back());
    line.goes_on = statement.first().kind() == Kind::chance;
    if (statement.first().kind() == Kind::body) {
      line.steps = read_steps(statement.first(), reader);
    }
  } else if (statement.kind() == Kind::stop) {
    line.goes_on = false;
  } else if (statement.kind() != Kind::number) {
    line.steps = read_steps(statement, reader);
  }
  return line;
}

/// In the order in which they first appear.
std::vector<std::string> variables_of(const std::vector<Line>& lines, const Reader& reader) {
  std::vector<std::string> variables;
  std::set<std::string> seen;
  for (const Line& line : lines) {
    for (const Step& step : line.steps) {
      for_each_leaf(step, [&](const Expression& leaf) {
        if (leaf.form == Expression::Form::wildcard) {
          reader.diagnostics.error(leaf.span, "`_` has no meaning in a goto program",
                                   "for any value, write `read(x)`");
        } else if (leaf.form == Expression::Form::variable && seen.insert(leaf.name).second) {
          variables.push_back(leaf.name);
        }
      });
    }
  }
  return variables;
}

void check_labels(const std::vector<Line>& lines, const Reader& reader) {
  std::set<std::string> labels;
  for (const Line& line : lines) {
    if (!labels.insert(line.label.relation).second) {
      reader.diagnostics.error(line.label.span, "an earlier line has this number",
                               "give each line a number of its own");
    }
  }
  for (const Line& line : lines) {
    if (line.target && !labels.contains(line.target->relation)) {
      reader.diagnostics.error(line.target->span, "no line has this number",
                               "add the line; `stop` will do as its statement");
    }
  }
}

}  // namespace

WrittenProgram read_goto_program(FileId file, const Reader& reader) {
  std::vector<Line> lines;
  parse(reader.sources, file, Items::lines, reader.diagnostics,
        [&](Node node) { lines.push_back(read_line(node, reader)); });
  if (lines.empty() || reader.diagnostics.error_count() > 0) {
    return {};
  }
  check_labels(lines, reader);
  const std::vector<std::string> variables = variables_of(lines, reader);
  if (!has_room(lines.size(), variables.size(), lines.back().span, reader)) {
    return {};
  }
  const auto at = [&](const Label& label) {
    return state_atom(label.relation, label.span, variables);
  };
  WrittenProgram program{.rules = {{.span = lines[0].span, .head = at(lines[0].label)}}};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Line& line = lines[i];
    const Label next = i + 1 < lines.size() ? lines[i + 1].label : Label{"End", line.span};
    const auto lead = [&](std::vector<Step> steps, const Label& to) {
      program.rules.push_back(transition_rule(line.span, at(line.label), std::move(steps), at(to)));
    };
    program.declared.push_back(at(line.label));
    if (line.goes_on) {
      lead(line.steps, next);
    }
    if (line.target) {
      lead(line.steps, *line.target);
      for (Step failed : line.steps) {
        failed.test.comparison = opposite(failed.test.comparison);
        lead({std::move(failed)}, next);
      }
    }
  }
  return program;
}

}  // namespace rtcheck::engine::read
