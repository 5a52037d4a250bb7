#include "authz/service/endpoints/endpoints.hpp"

#include <fmt/core.h>

#include "authz/library/json/answer_json.hpp"
#include "authz/service/endpoints/authzen_request.hpp"

namespace rtcheck::service {
namespace {

using authz::JsonValue;
using authz::JsonWriter;

constexpr std::size_t max_evaluations = 1000;
constexpr std::size_t max_quick_evaluations = 16;

void require_no_error(const Answer& answer) {
  if (answer.verdict == Verdict::error) {
    refuse(error_text(answer.diagnostics));
  }
}

/// Every caller sees warnings about the credentials that it presented. Others reveal the policy and
/// its credentials, so they need the right to read.
std::vector<std::string> warnings_for(const Answer& answer, const Rights& rights) {
  std::vector<std::string> warnings;
  for (const Diagnostic& diagnostic : answer.diagnostics) {
    if (diagnostic.file.starts_with("<credential ") ||
        (rights.may_read && !diagnostic.file.empty())) {
      warnings.push_back(diagnostic.message);
    }
  }
  return warnings;
}

void write_decision(const Answer& answer, const Rights& rights, std::string& body) {
  const std::vector<std::string> warnings = warnings_for(answer, rights);
  if ((answer || answer.verdict == Verdict::deny) && answer.explanation.empty() &&
      warnings.empty()) {
    body += answer ? R"({"decision":true,"context":{"verdict":"permit"}})"
                   : R"({"decision":false,"context":{"verdict":"deny"}})";
    return;
  }
  JsonWriter writer;
  const auto write_context = [&] {
    writer.field("verdict", to_string(answer.verdict));
    writer.field_if_any("missing", answer.missing);
    // The condition quotes the policy, so it needs the right to read.
    if (rights.may_read && !answer.condition.empty()) {
      writer.field("condition", answer.condition);
      writer.field("condition_is_exact", answer.condition_is_exact);
    }
    write_cause(writer, answer.cause);
    writer.field_if_any("explanation", answer.explanation);
    writer.field_if_any("warnings", warnings);
  };
  writer.object([&] {
    writer.field("decision", static_cast<bool>(answer));
    writer.field("context", [&] { writer.object(write_context); });
  });
  body += writer.finish();
}

std::string failure_json(const http::Error& error) {
  JsonWriter message;
  message.value(std::string_view(error.what()).substr(0, 2000));
  return fmt::format(
      R"({{"decision":false,"context":{{"verdict":"error","error":{{"status":{},"message":{}}}}}}})",
      static_cast<int>(error.status), message.finish());
}

/// Appends the decision to `body`, and returns it. Nullopt if it is too much work for the quick
/// pool.
std::optional<bool> evaluate(const Entities& entities, Call& call, std::string& body) {
  if (call.is_late()) {
    write_decision({.verdict = Verdict::unknown, .cause = Cause::deadline}, call.rights(), body);
    return false;
  }
  const AccessRequest access = read_access_request(entities);
  if (access.wants_explanation && !call.rights().may_read) {
    throw http::Error(http::Status::forbidden,
                      "an explanation needs a token with the right to read");
  }
  const std::optional<Answer> answer =
      call.decide(access.request, access.wants_explanation ? Explain::fully : Explain::nothing);
  if (!answer) {
    return std::nullopt;
  }
  require_no_error(*answer);
  write_decision(*answer, call.rights(), body);
  return static_cast<bool>(*answer);
}

/// The decision that ends a batch, if any does.
std::optional<bool> last_decision_in(const JsonValue& request) {
  const JsonValue* options = optional_field(request, "", "options", JsonValue::Kind::object);
  const JsonValue* semantic =
      options == nullptr
          ? nullptr
          : optional_field(*options, "options.", "evaluations_semantic", JsonValue::Kind::string);
  if (semantic == nullptr || semantic->text == "execute_all") {
    return std::nullopt;
  }
  if (semantic->text != "deny_on_first_deny" && semantic->text != "permit_on_first_permit") {
    refuse(
        "options.evaluations_semantic must be execute_all, deny_on_first_deny or "
        "permit_on_first_permit");
  }
  return semantic->text == "permit_on_first_permit";
}

Entities entities_of_item(const JsonValue& item, const Entities& defaults) {
  if (item.kind != JsonValue::Kind::object) {
    refuse("an item of evaluations must be an object");
  }
  return Entities::in(item, defaults);
}

}  // namespace

bool evaluate_one(Call& call, http::Response& response) {
  authz::JsonReader reader;
  const JsonValue request = json_body(call.request(), reader);
  return evaluate(Entities::in(request, {}), call, response.body).has_value();
}

bool evaluate_many(Call& call, http::Response& response) {
  authz::JsonReader reader;
  const JsonValue request = json_body(call.request(), reader);
  const Entities defaults = Entities::in(request, {});
  const std::optional<bool> last = last_decision_in(request);
  const JsonValue* items = optional_field(request, "", "evaluations", JsonValue::Kind::array);
  if (items == nullptr || items->children.empty()) {
    return evaluate(defaults, call, response.body).has_value();
  }
  if (items->children.size() > max_evaluations) {
    refuse(fmt::format("a batch may have {} evaluations", max_evaluations));
  }
  if (call.is_quick() && items->children.size() > max_quick_evaluations) {
    return false;
  }
  response.body = R"({"evaluations":[)";
  for (std::string_view separator; const JsonValue& item : items->children) {
    response.body += std::exchange(separator, ",");
    std::optional<bool> decision = false;
    try {
      decision = evaluate(entities_of_item(item, defaults), call, response.body);
    } catch (const http::Error& error) {
      response.body += failure_json(error);
    }
    if (!decision) {
      return false;
    }
    if (decision == last) {
      break;
    }
  }
  response.body += "]}";
  return true;
}

bool evaluate_headers(Call& call, http::Response& response) {
  const http::Request& request = call.request();
  const Request question{.owner = std::string(request[http::Header::resource]),
                         .role = std::string(request[http::Header::action]),
                         .member = std::string(request[http::Header::subject])};
  if (question.owner.empty() || question.role.empty()) {
    refuse("the headers X-Action and X-Resource are needed");
  }
  // `*` would match the empty name too.
  if (question.member.empty() || question.member.ends_with(':')) {
    throw http::Error(http::Status::forbidden, "X-Subject names no one");
  }
  const std::optional<Answer> answer = call.decide(question);
  if (answer) {
    require_no_error(*answer);
    response.status = *answer ? http::Status::no_content : http::Status::forbidden;
    response.content_type = http::plain_text;
    response.headers.append("X-Verdict: ").append(to_string(answer->verdict)).append("\r\n");
  }
  return answer.has_value();
}

}  // namespace rtcheck::service
