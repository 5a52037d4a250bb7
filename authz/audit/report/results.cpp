#include "authz/audit/report/results.hpp"

#include <fmt/format.h>

#include "authz/audit/diff/verdict.hpp"
#include "authz/library/json/answer_json.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

void write_difference(authz::JsonWriter& writer, const Difference& difference) {
  const bool is_gain = difference.direction == Direction::gain;
  writer.field("change", is_gain ? "gain" : "loss");
  writer.field("owner", difference.owner);
  writer.field("role", difference.role);
  writer.field("member", difference.example.request.member);
  writer.field("stands_for_others",
               difference.owner_is_representative || difference.member_is_representative);
  writer.field_if_any("condition", difference.example.condition);
  writer.field("summary", summary_of(difference));
  writer.object("request", [&] { write_fields(writer, difference.example); });
  writer.field("old", to_string(is_gain ? difference.otherwise : Verdict::permit));
  writer.field("new", to_string(is_gain ? Verdict::permit : difference.otherwise));
  writer.object("by", [&] { write_fields(writer, difference.source); });
}

}  // namespace

void write_fields(authz::JsonWriter& writer, const policy::Citation& statement) {
  if (statement.line != 0) {
    writer.field("file", statement.file);
    writer.field("line", statement.line);
  }
  writer.field("statement", statement.text);
}

void write_fields(authz::JsonWriter& writer, const Example& example) {
  writer.field("role", example.role);
  writer.field("member", example.request.member);
  write_values(writer, "with", example.values());
  writer.field("arguments", example.arguments());
}

void write_fields(authz::JsonWriter& writer, const PolicyDiff& diff) {
  writer.field("verdict", diff_verdict(diff.is_found, diff.is_ruled_out));
  writer.field("complete", diff.is_complete);
  write_cause(writer, diff.cause);
  writer.objects("changes", diff.differences,
                 [&](const Difference& difference) { write_difference(writer, difference); });
  const auto cite = [&](const policy::Citation& statement) { write_fields(writer, statement); };
  writer.objects("added", diff.statements.gain, cite);
  writer.objects("removed", diff.statements.loss, cite);
  writer.field("notes", diff.notes);
  writer.field("doubts", diff.doubts);
}

void write_fields(authz::JsonWriter& writer, const Lint& lint) {
  writer.field("verdict", verdict_of(lint));
  writer.field("complete", lint.unfinished.empty());
  write_cause(writer, lint.unfinished.empty() ? Cause::none : Cause::budget);
  writer.objects("findings", lint.findings, [&](const Finding& finding) {
    const RuleDescription& rule = description_of(finding.rule);
    writer.field("rule", rule.name);
    writer.field("severity", rule.level());
    writer.field("message", finding.diagnostic.message);
    writer.field("hint", finding.diagnostic.hint);
    writer.field("file", finding.diagnostic.file);
    writer.field("line", finding.diagnostic.line);
    writer.field("column", finding.diagnostic.column);
    writer.field("excerpt", finding.diagnostic.excerpt);
  });
  writer.field("silenced", lint.silenced);
  writer.value("unfinished");
  writer.array(lint.unfinished, [&](Rule rule) { writer.value(description_of(rule).name); });
}

std::string_view verdict_of(const Lint& lint) {
  if (!lint.findings.empty()) {
    return "findings";
  }
  return lint.unfinished.empty() ? "clean" : "unknown";
}

std::string summary_of(const Difference& difference) {
  const Example& example = difference.example;
  return fmt::format(
      "{} {} {}.{}{}{}",
      principal_text(example.request.member, difference.member_is_representative),
      difference.direction == Direction::gain ? "gains" : "loses",
      policy::principal_text(difference.owner), policy::name_text(difference.role),
      difference.owner_is_representative ? " (and that role of other owners)" : "",
      example.condition.empty() ? "" : " where " + engine::printable(example.condition));
}

std::string principal_text(std::string_view name, bool is_representative) {
  return fmt::format("{}{}", is_representative ? "a stranger such as " : "",
                     policy::principal_text(name));
}

}  // namespace rtcheck::audit
