#include "authz/command/programs/commands.hpp"
#include "authz/command/programs/plot_file.hpp"
#include "authz/command/programs/verify_report.hpp"
#include "authz/command/shared/progress.hpp"
#include "authz/support/diagnostics.hpp"
#include "engine/verifier/output/smt2.hpp"

namespace rtcheck::cli {
namespace {

void emit_smt2(const ProgramInput& input, bool as_json) {
  engine::Diagnostics found;
  const auto text = smt2_text(input.module, input.queries.goal, found);
  if (!text) {
    std::vector<Diagnostic> errors;
    authz::publish(std::move(found), input.module.sources, errors);
    throw InputError(std::move(errors));
  }
  if (as_json) {
    input.print_json([&](authz::JsonWriter& writer) { writer.field("smt2", *text); });
  } else {
    print(*text);
  }
}

}  // namespace

ExitStatus run_command(const Verify& verify, const Invocation& invocation) {
  const ProgramInput input(invocation, &verify);
  if (verify.emits_smt2) {
    emit_smt2(input, invocation.wants_json);
    return ExitStatus::success;
  }
  const std::optional<engine::Subject>& subject = input.queries.subject;
  if (verify.plot.file && !subject) {
    throw InputError("the query names no relation to draw", "begin it with an atom");
  }
  const auto request =
      verify.plot.file && subject
          ? std::optional(plot_request(verify.plot, input, subject->relation, subject->variables))
          : std::nullopt;
  engine::Verifier verifier(input.module.program, input.module.pool);
  Progress progress(invocation.options);
  const engine::Report report = verifier.verify(
      {.relation = input.queries.goal, .pattern = std::vector<engine::Value>(verify.range ? 1 : 0)},
      progress.settings());
  if (request && subject && !progress.is_interrupted()) {
    const engine::Contents bounds = verifier.evaluate({&subject->relation, 1}, progress.settings());
    const engine::Contents region =
        verifier.evaluate({&subject->region, 1}, {.allowance = {.steps = default_budget}});
    write_plot(verify.plot, *request, bounds.claims.front(), region.claims.front().upper,
               verifier.context());
  }
  progress.clear();
  return print_report(report, verify, invocation, input, verifier.context().pool);
}

}  // namespace rtcheck::cli
