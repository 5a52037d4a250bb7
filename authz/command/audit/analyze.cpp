#include <fmt/format.h>

#include "authz/audit/report/results.hpp"
#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/progress.hpp"
#include "authz/library/json/answer_json.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::cli {
namespace {

using audit::Safety, audit::SafetyQuestion;

std::pair<std::string_view, ExitStatus> safety_verdict(Safety::Finding finding) {
  switch (finding) {
    case Safety::Finding::safe: return {"safe", ExitStatus::success};
    case Safety::Finding::unsafe: return {"unsafe", ExitStatus::deny};
    case Safety::Finding::unknown: break;
  }
  return {"unknown", ExitStatus::unknown};
}

std::string assurance_text(const SafetyQuestion& question) {
  const std::string member = policy::principal_text(question.other);
  switch (question.kind) {
    case SafetyQuestion::Kind::gain:
      return fmt::format("{} can never hold {}", member, question.role);
    case SafetyQuestion::Kind::loss:
      return fmt::format("no one can take {} from {}", question.role, member);
    case SafetyQuestion::Kind::excess:
      return fmt::format("{} will stay within {}", question.role, question.other);
    case SafetyQuestion::Kind::overlap: break;
  }
  return fmt::format("{} and {} can never share a member", question.role, question.other);
}

std::string danger_text(const SafetyQuestion& question, const Safety& safety) {
  const std::string member =
      audit::principal_text(safety.example.request.member, safety.member_is_representative);
  const bool is_now = safety.edits.empty();
  const std::string_view holds = is_now ? "already holds" : "could hold";
  switch (question.kind) {
    case SafetyQuestion::Kind::gain: return fmt::format("{} {} {}", member, holds, question.role);
    case SafetyQuestion::Kind::loss:
      return fmt::format("{} {} {}", member, is_now ? "does not hold" : "could lose",
                         question.role);
    case SafetyQuestion::Kind::excess:
      return fmt::format("{} {} {}, outside {}", member, holds, question.role, question.other);
    case SafetyQuestion::Kind::overlap: break;
  }
  return fmt::format("{} {} both {} and {}", member, holds, question.role, question.other);
}

std::string summary_text(const SafetyQuestion& question, const Safety& safety) {
  if (safety.finding == Safety::Finding::unknown) {
    return safety.doubt;
  }
  return engine::printable(safety.finding == Safety::Finding::safe ? assurance_text(question)
                                                                   : danger_text(question, safety));
}

void print_edits(const Safety& safety) {
  for (const audit::Edit& edit : safety.edits) {
    const std::string who =
        edit.owner ? policy::principal_text(*edit.owner) : "each owner who is not trusted";
    print(edit.is_addition ? fmt::format("  if {} adds {}\n", who, edit.statement.text)
                           : fmt::format("  if {} removes {}\n", who, edit.statement.to_string()));
  }
  print(fmt::format("  as this {}shows: {}\n", safety.edits.empty() ? "" : "then ",
                    safety.example.arguments()));
  if (safety.other_example) {
    print(fmt::format("  together with: {}\n", safety.other_example->arguments()));
  }
}

void print_reliances(std::span<const audit::Reliance> reliances, bool are_trusted) {
  constexpr std::size_t max_owners = 20;
  std::map<std::string, std::set<std::string>> by_owner;
  for (const audit::Reliance& reliance : reliances) {
    if (reliance.is_trusted == are_trusted) {
      by_owner[reliance.owner ? policy::principal_text(*reliance.owner) : "anyone"].insert(
          policy::name_text(reliance.role));
    }
  }
  if (!by_owner.empty()) {
    print(are_trusted ? "it depends on these trusted roles:\n"
                      : "it reads these roles, which are not trusted:\n");
  }
  for (const auto& [owner, roles] : by_owner | std::views::take(max_owners)) {
    print(fmt::format("  {}: {}\n", owner, fmt::join(roles, ", ")));
  }
  if (by_owner.size() > max_owners) {
    print(
        fmt::format("  and those of {} more, which --json lists\n", by_owner.size() - max_owners));
  }
}

void write_safety(authz::JsonWriter& writer, const SafetyQuestion& question, const Safety& safety) {
  writer.field("verdict", safety_verdict(safety.finding).first);
  writer.field("complete", safety.finding != Safety::Finding::unknown);
  write_cause(writer, safety.cause);
  writer.field("summary", summary_text(question, safety));
  if (safety.finding == Safety::Finding::unsafe) {
    writer.object("request", [&] { audit::write_fields(writer, safety.example); });
    if (const std::optional<audit::Example>& other = safety.other_example) {
      writer.object("other_request", [&] { audit::write_fields(writer, *other); });
    }
    writer.objects("edits", safety.edits, [&](const audit::Edit& edit) {
      writer.field("edit", edit.is_addition ? "add" : "remove");
      if (edit.owner) {
        writer.field("owner", *edit.owner);
      }
      audit::write_fields(writer, edit.statement);
    });
  }
  writer.objects("depends_on", safety.reliances, [&](const audit::Reliance& reliance) {
    if (reliance.owner) {
      writer.field("owner", *reliance.owner);
    }
    writer.field("role", reliance.role);
    writer.field("must_not", reliance.must_not_grow ? "grow" : "shrink");
    writer.field("trusted", reliance.is_trusted);
  });
}

}  // namespace

ExitStatus run_command(const Analyze& analyze, const Invocation& invocation) {
  const PolicyInput input(invocation.files, {});
  const authz::Decider decider(input.own);
  SafetyQuestion question = analyze.question;
  question.no_growth = audit::Selection::read_all(analyze.no_growth, input.own->checked);
  question.no_shrinkage = audit::Selection::read_all(analyze.no_shrinkage, input.own->checked);
  question.given = invocation.parameters;
  Progress progress(invocation.options);
  Safety safety = audit::analyze(decider, question, progress.settings().allowance);
  progress.clear();

  print_diagnostics(safety.warnings);
  const auto [verdict, status] = safety_verdict(safety.finding);
  if (invocation.wants_json) {
    safety.warnings.insert(safety.warnings.begin(), input.warnings.begin(), input.warnings.end());
    print_object([&](authz::JsonWriter& writer) { write_safety(writer, question, safety); },
                 safety.warnings);
    return status;
  }
  print_verdict(verdict, status);
  print(summary_text(question, safety) + '\n');
  if (safety.finding == Safety::Finding::unsafe) {
    print_edits(safety);
  }
  print_reliances(safety.reliances, true);
  print_reliances(safety.reliances, false);
  return status;
}

}  // namespace rtcheck::cli
