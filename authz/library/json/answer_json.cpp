#include "authz/library/json/answer_json.hpp"

#include "authz/support/json/json_writer.hpp"

namespace rtcheck::authz {
namespace {

void write_link(JsonWriter& writer, const Link& link) {
  writer.object([&] {
    writer.field("owner", link.owner);
    writer.field("role", link.role);
    writer.field("member", link.member);
    write_values(writer, "attributes", link.attributes);
    writer.field("file", link.file);
    writer.field("line", link.line);
    writer.field("statement", link.statement);
    if (const std::optional<Signing>& signing = link.signing) {
      writer.field("credential", [&] {
        writer.object([&] {
          writer.field("issuer", signing->issuer);
          writer.field("thumbprint", signing->key);
          writer.field("id", signing->id);
          writer.field("expires", signing->expires);
        });
      });
    }
    if (!link.count.empty()) {
      writer.field("count", RawJson{link.count});
    }
    write_values(writer, "values", link.values);
    writer.field("assumes", link.absences);
    writer.field("from", link.premises);
  });
}

}  // namespace

void write_values(JsonWriter& writer, std::string_view key, const std::vector<NamedValue>& values) {
  writer.value(key);
  writer.object([&] {
    for (const auto& [name, literal] : values) {
      writer.field(name, RawJson{literal});
    }
  });
}

void write_diagnostics(JsonWriter& writer, const std::vector<Diagnostic>& diagnostics) {
  if (diagnostics.empty()) {
    return;
  }
  writer.value("diagnostics");
  writer.array(diagnostics, [&](const Diagnostic& diagnostic) {
    writer.object([&] {
      writer.field("severity", diagnostic.severity == Severity::error ? "error" : "warning");
      writer.field("message", diagnostic.message);
      writer.field_if_any("hint", diagnostic.hint);
      writer.field_if_any("file", diagnostic.file);
      if (diagnostic.line != 0) {
        writer.field("line", diagnostic.line);
        writer.field("column", diagnostic.column);
      }
    });
  });
}

void write_cause(JsonWriter& writer, Cause cause) {
  if (cause != Cause::none) {
    writer.field("cause", to_string(cause));
  }
}

void write_verdict(JsonWriter& writer, const Answer& answer) {
  writer.field("verdict", to_string(answer.verdict));
  writer.field_if_any("missing", answer.missing);
  if (!answer.condition.empty()) {
    writer.field("condition", answer.condition);
    writer.field("condition_is_exact", answer.condition_is_exact);
  }
  write_cause(writer, answer.cause);
}

std::string decision_json(const Decision& decision) {
  const Answer& answer = decision.answer;
  JsonWriter writer;
  writer.object([&] {
    write_verdict(writer, answer);
    writer.field_if_any("explanation", answer.explanation);
    if (!decision.chain.empty()) {
      writer.value("chain");
      writer.array(decision.chain, [&](const Link& link) { write_link(writer, link); });
    }
    write_diagnostics(writer, answer.diagnostics);
  });
  return writer.finish();
}

std::string program_json(std::string_view program, const std::vector<Diagnostic>& diagnostics) {
  JsonWriter writer;
  writer.object([&] {
    writer.field("program", program);
    write_diagnostics(writer, diagnostics);
  });
  return writer.finish();
}

}  // namespace rtcheck::authz
