#include "authz/audit/expectations/expectation.hpp"

#include <fmt/format.h>

#include "authz/library/decide/written_role.hpp"
#include "authz/library/explain/unknown_names.hpp"
#include "authz/support/diagnostics.hpp"
#include "engine/text/encoding.hpp"
#include "policy/syntax/parser.hpp"
#include "policy/syntax/read_expression.hpp"

namespace rtcheck::audit {
namespace {

class ExpectationReader {
 public:
  ExpectationReader(const authz::Decider& decider, engine::Diagnostics& errors)
      : decider_(decider), pool_(&decider.loaded().checked.pool), errors_(errors) {}

  Expectation read(policy::Node node, const engine::Sources& sources) {
    const policy::ParameterLookup no_parameter = [](std::string_view, engine::Span) {
      return engine::none<engine::ParameterId>;
    };
    policy::Scope scope(pool_, no_parameter, errors_);
    const std::vector<policy::Node> parts = node.children();
    Expectation expectation{
        .verdict = verdict_in(parts[0]),
        .example = {.role = std::string(parts[1].text()),
                    .request = {.member = std::string(pool_.text(scope.name(parts[2])))}},
        .file = std::string(sources.name(node.span().file)),
        .line = sources.line(node.span()),
        .text = sources.quote(node.span())};
    check_role(parts[1]);
    for (const policy::Node assignment : std::span(parts).subspan(3)) {
      read_value(assignment, scope, expectation.example.request.with);
    }
    return expectation;
  }

 private:
  Verdict verdict_in(policy::Node word) {
    for (const Verdict verdict :
         {Verdict::permit, Verdict::deny, Verdict::conditional, Verdict::unknown}) {
      if (word.text() == to_string(verdict)) {
        return verdict;
      }
    }
    errors_.error(word.span(), fmt::format("`{}` is not a verdict", word.text()),
                  "write `permit`, `deny`, `conditional` or `unknown`");
    return Verdict::error;
  }

  void set_label(policy::Node node, std::vector<Diagnostic> slips) {
    for (Diagnostic& slip : slips) {
      errors_.error(node.span(), std::move(slip.message), std::move(slip.hint));
    }
  }

  void check_role(policy::Node node) {
    std::vector<Diagnostic> slips;
    if (const auto role =
            authz::read_written_role(node.text(), decider_.loaded().checked, pool_, slips)) {
      if (std::optional<Diagnostic> slip = authz::unknown_in(*role, decider_.index(), pool_)) {
        slips.push_back(std::move(*slip));
      }
    }
    set_label(node, std::move(slips));
  }

  void read_value(policy::Node assignment, policy::Scope& scope, Parameters& given) {
    const std::vector<policy::Node> sides = assignment.children();
    const std::string name(sides[0].text());
    const std::size_t earlier_errors = errors_.error_count();
    const Value value = read_constant(sides[1], scope);
    if (errors_.error_count() > earlier_errors) {
      return;
    }
    if (!value.is_constant()) {
      errors_.error(sides[1].span(), "this is not a constant", "put text in double quotes");
    } else if (!given.emplace(name, request_value(value, pool_)).second) {
      errors_.error(sides[0].span(), fmt::format("`{}` is given twice", name), "give it once");
    } else {
      set_label(assignment,
                decider_.answer({.with = {{name, given.at(name)}}}, {.budget = 1}).diagnostics);
    }
  }

  const authz::Decider& decider_;
  engine::ValuePool pool_;
  engine::Diagnostics& errors_;
};

}  // namespace

std::vector<Expectation> read_expectations(std::vector<Source> files,
                                           const authz::Decider& decider) {
  constexpr std::size_t max_errors = 100;
  engine::Sources sources;
  engine::Diagnostics errors;
  ExpectationReader reader(decider, errors);
  std::vector<Expectation> expectations;
  for (Source& source : files) {
    const std::optional<engine::FileId> file = add_text(
        {.name = std::move(source.name), .bytes = std::move(source.text)}, sources, errors);
    if (!file) {
      continue;
    }
    for (policy::Parser parser(*file, sources.text(*file), errors);
         parser.has_more() && errors.error_count() < max_errors;) {
      if (parser.parse_expectation()) {
        expectations.push_back(reader.read(policy::Node(parser.tree()), sources));
      }
    }
  }
  // Warnings become errors. They are about a name that a comment cuts off, for which a `deny`
  // expectation would pass vacuously.
  std::vector<Diagnostic> published;
  authz::publish(std::move(errors), sources, published);
  if (!published.empty()) {
    std::ranges::for_each(published, [](Diagnostic& each) { each.severity = Severity::error; });
    throw InputError(std::move(published));
  }
  return expectations;
}

}  // namespace rtcheck::audit
