#include <ranges>

#include "authz/support/input_error.hpp"
#include "engine/text/encoding.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/format/layout.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/audited.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::fuzz {
namespace {

std::optional<std::string> laid_out(std::string_view text) {
  engine::Sources sources;
  engine::Diagnostics found;
  const auto file = add_text({.name = "fuzz", .bytes = std::string(text)}, sources, found);
  return file ? policy::formatted(sources, *file, found) : std::nullopt;
}

void ask_about_heads(const authz::Decider& decider) {
  const policy::Policy& checked = decider.loaded().checked;
  const auto name = [&](engine::Value value) {
    return std::string(value.is_string() ? checked.pool.text(value) : "A");
  };
  for (const policy::StatementId id : checked.statements.ids() | std::views::take(4)) {
    const policy::Role head = head_of(id, checked.statements);
    const Request request{.owner = name(head.owner), .role = name(head.name), .member = "B"};
    const Answer first =
        decider.answer(request, {.explain = Explain::fully, .budget = fuzzing_budget});
    const Answer second =
        decider.answer(request, {.budget = fuzzing_budget}, {.tries_ground = false});
    require_no_internal_error(first);
    require_no_internal_error(second);
    require(
        std::minmax(first.verdict, second.verdict) != std::minmax(Verdict::permit, Verdict::deny),
        "the two evaluations disagree");
  }
}

}  // namespace

void policies(std::string_view input) {
  const Policy policy = Policy::parse({{.name = "fuzz", .text = std::string(input)}});
  for (const Diagnostic& diagnostic : policy.diagnostics()) {
    require(engine::is_valid_utf8(to_string(diagnostic)), "a message is not UTF-8");
  }
  const std::optional<std::string> layout = laid_out(input);
  require(!layout || laid_out(*layout) == layout, "the layout is not stable");
  if (!policy) {
    require(!policy.diagnostics().empty(), "a refusal has no message");
    return;
  }
  require(layout.has_value(), "a valid policy has no layout");
  const test::Audited audited{std::string(input)};
  ask_about_heads(audited.decider());
  std::ignore = audited.lint({.allowance = {.steps = fuzzing_budget}});
  const audit::PolicyDiff diff =
      audit::compare(audited.decider(), test::Audited(layout.value_or("")).decider(),
                     {.allowance = {.steps = fuzzing_budget}});
  require(diff.differences.empty(), "the layout changes the meaning");
  const authz::LoadedPolicy& loaded = audited.decider().loaded();
  if (loaded.checked.statements.size() > 0) {
    test::Read({datalog_text(loaded.checked, loaded.compiled)}).verifier();
  }
}

}  // namespace rtcheck::fuzz
