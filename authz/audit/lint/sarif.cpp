#include "authz/audit/lint/sarif.hpp"

#include <fmt/format.h>

#include "authz/support/crypto/bytes.hpp"
#include "authz/support/json/json_writer.hpp"

namespace rtcheck::audit {
namespace {

using authz::JsonWriter;

void write_array_of_one(JsonWriter& writer, std::string_view key, const auto& write_fields) {
  writer.objects(key, std::array{0}, [&](int /*unused*/) { write_fields(); });
}

/// SARIF reads a single brace as part of a placeholder.
void write_message(JsonWriter& writer, std::string_view key, std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    escaped.append(c == '{' || c == '}' ? 2 : 1, c);
  }
  writer.object(key, [&] { writer.field("text", escaped); });
}

/// Names each finding by its rule and the text of its line, so that it keeps its identity when
/// other lines change. Equal ones in a file are numbered.
class Fingerprints {
 public:
  std::string of(const Finding& finding) {
    const std::string_view excerpt = finding.diagnostic.excerpt;
    std::string text = fmt::format("{}\n{}", description_of(finding.rule).name,
                                   excerpt.substr(0, excerpt.find('\n')));
    std::erase(text, ' ');
    const std::string hash = authz::to_hex(authz::sha256(text).substr(0, 8));
    return fmt::format("{}:{}", hash, ++counts_[{finding.diagnostic.file, hash}]);
  }

 private:
  std::map<std::pair<std::string, std::string>, std::size_t> counts_;
};

std::string uri_of(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  while (path.starts_with("./")) {
    path.remove_prefix(2);
  }
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    uri += (byte < 0x80 && std::isalnum(byte) != 0) ||
                   std::string_view("/-._~").find(c) != std::string_view::npos
               ? std::string(1, c)
               : fmt::format("%{:02X}", byte);
  }
  return uri;
}

void write_driver(JsonWriter& writer, std::string_view version) {
  writer.field("name", "rtcheck");
  writer.field("version", version);
  writer.value("rules");
  writer.array(rules, [&](const RuleDescription& rule) {
    writer.object([&] {
      writer.field("id", rule.name);
      write_message(writer, "shortDescription", rule.summary);
      write_message(writer, "fullDescription", fmt::format("{} {}", rule.summary, rule.reason));
      write_message(writer, "help",
                    fmt::format("{} If it is intended, write `# rtcheck: allow {}` above the "
                                "statement.",
                                rule.remedy, rule.name));
      writer.object("defaultConfiguration", [&] { writer.field("level", rule.level()); });
    });
  });
}

void write_result(JsonWriter& writer, const Finding& finding, Fingerprints& fingerprints) {
  const Diagnostic& diagnostic = finding.diagnostic;
  writer.field("ruleId", description_of(finding.rule).name);
  writer.field("ruleIndex", static_cast<std::size_t>(finding.rule));
  writer.field("level", description_of(finding.rule).level());
  write_message(writer, "message",
                fmt::format("{} (hint: {})", diagnostic.message, diagnostic.hint));
  writer.object("partialFingerprints",
                [&] { writer.field("primaryLocationLineHash", fingerprints.of(finding)); });
  write_array_of_one(writer, "locations", [&] {
    writer.object("physicalLocation", [&] {
      writer.object("artifactLocation", [&] { writer.field("uri", uri_of(diagnostic.file)); });
      writer.object("region", [&] {
        writer.field("startLine", diagnostic.line);
        writer.field("startColumn", diagnostic.column);
        writer.field("endLine", finding.end_line);
        writer.field("endColumn", finding.end_column);
      });
    });
  });
}

void write_invocation(JsonWriter& writer, const Lint& lint) {
  writer.field("executionSuccessful", lint.unfinished.empty());
  writer.value("toolExecutionNotifications");
  writer.array(lint.unfinished, [&](Rule rule) {
    writer.object([&] {
      writer.field("level", "error");
      write_message(writer, "message",
                    fmt::format("{} was not checked to the end", description_of(rule).name));
    });
  });
}

}  // namespace

std::string sarif_of(const Lint& lint, std::string_view tool_version) {
  JsonWriter writer;
  Fingerprints fingerprints;
  writer.object([&] {
    writer.field("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
    writer.field("version", "2.1.0");
    write_array_of_one(writer, "runs", [&] {
      writer.object("tool",
                    [&] { writer.object("driver", [&] { write_driver(writer, tool_version); }); });
      write_array_of_one(writer, "invocations", [&] { write_invocation(writer, lint); });
      writer.field("columnKind", "unicodeCodePoints");
      writer.value("results");
      writer.array(lint.findings, [&](const Finding& finding) {
        writer.object([&] { write_result(writer, finding, fingerprints); });
      });
    });
  });
  return writer.finish();
}

}  // namespace rtcheck::audit
