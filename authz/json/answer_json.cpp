#include "authz/json/answer_json.hpp"

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include "engine/source/unicode.hpp"

namespace rtcheck::authz {
namespace {

class Writer {
 public:
  std::string finish() { return {buffer_.GetString(), buffer_.GetSize()}; }

  void object(const auto& write_fields) {
    json_.StartObject();
    write_fields();
    json_.EndObject();
  }

  void field(const char* key, const auto& content) {
    json_.Key(key);
    value(content);
  }

  void field_if_any(const char* key, const auto& content) {
    if (!content.empty()) {
      field(key, content);
    }
  }

 private:
  void value(std::string_view text) {
    // A file's name may be any bytes.
    const std::string mended =
        engine::is_valid_utf8(text) ? std::string() : engine::printable(text);
    text = mended.empty() ? text : mended;
    json_.String(text.data(), static_cast<rapidjson::SizeType>(text.size()));
  }
  void value(std::size_t number) { json_.Uint64(number); }
  void value(std::same_as<bool> auto truth) { json_.Bool(truth); }

  template <class Item>
  void value(const std::vector<Item>& items) {
    json_.StartArray();
    for (const Item& item : items) {
      value(item);
    }
    json_.EndArray();
  }

  /// A literal is spelled as JSON spells it, so an integer of any size stays exact.
  void value(const std::vector<NamedValue>& values) {
    object([&] {
      for (const auto& [name, literal] : values) {
        value(name);
        json_.RawValue(literal.data(), literal.size(), rapidjson::kNumberType);
      }
    });
  }

  void value(const Link& link) {
    object([&] {
      field("owner", link.owner);
      field("role", link.role);
      field("member", link.member);
      field("attributes", link.attributes);
      field("file", link.file);
      field("line", link.line);
      field("statement", link.statement);
      field("values", link.values);
      field("assumes", link.absences);
      field("from", link.premises);
    });
  }

  void value(const Diagnostic& diagnostic) {
    object([&] {
      field("severity",
            std::string_view(diagnostic.severity == Severity::error ? "error" : "warning"));
      field("message", diagnostic.message);
      field_if_any("hint", diagnostic.hint);
      field_if_any("file", diagnostic.file);
      if (diagnostic.line != 0) {
        field("line", diagnostic.line);
        field("column", diagnostic.column);
      }
    });
  }

  rapidjson::StringBuffer buffer_;
  rapidjson::Writer<rapidjson::StringBuffer> json_{buffer_};
};

}  // namespace

std::string decision_json(const Decision& decision) {
  const Answer& answer = decision.answer;
  Writer writer;
  writer.object([&] {
    writer.field("verdict", to_string(answer.verdict));
    writer.field_if_any("missing", answer.missing);
    if (!answer.condition.empty()) {
      writer.field("condition", answer.condition);
      writer.field("condition_is_exact", answer.condition_is_exact);
    }
    if (answer.cause != Cause::none) {
      writer.field("cause", to_string(answer.cause));
    }
    writer.field_if_any("explanation", answer.explanation);
    writer.field_if_any("chain", decision.chain);
    writer.field_if_any("diagnostics", answer.diagnostics);
  });
  return writer.finish();
}

std::string program_json(std::string_view program, const std::vector<Diagnostic>& diagnostics) {
  Writer writer;
  writer.object([&] {
    writer.field("program", program);
    writer.field_if_any("diagnostics", diagnostics);
  });
  return writer.finish();
}

}  // namespace rtcheck::authz
