#include "authz/service/endpoints/store_endpoints.hpp"

#include <fmt/core.h>

#include "authz/library/json/answer_json.hpp"
#include "authz/service/endpoints/authzen_request.hpp"
#include "authz/service/endpoints/call.hpp"
#include "authz/service/endpoints/log.hpp"
#include "authz/service/store/entries.hpp"

namespace rtcheck::service {
namespace {

void on_store(const LivePolicy& live, const std::function<void()>& work) {
  if (!live.has_store()) {
    throw http::Error(http::Status::not_found, "this service has no store; start it with --store");
  }
  try {
    work();
  } catch (const authz::InputError& rejected) {
    refuse(error_text(rejected.diagnostics));
  } catch (const store::UncertainCommit& failure) {
    note(std::string("a commit failed: ") + failure.what());
    throw http::Error(
        http::Status::unavailable,
        fmt::format("the store did not confirm the change, which is made whole or not at all: {}",
                    failure.what()));
  } catch (const store::Failure& failure) {
    note(std::string("the store failed: ") + failure.what());
    throw http::Error(http::Status::unavailable,
                      fmt::format("the store failed, and nothing has changed: {}", failure.what()));
  }
}

std::vector<std::string> entries_under(const authz::JsonValue& body, std::string_view key,
                                       std::vector<Diagnostic>& warnings) {
  std::vector<std::string> entries;
  const authz::JsonValue* items = optional_field(body, "", key, authz::JsonValue::Kind::array);
  for (std::size_t i = 0; items != nullptr && i < items->children.size(); ++i) {
    const std::string name = fmt::format("{}[{}]", key, i);
    if (items->children[i].kind != authz::JsonValue::Kind::string) {
      refuse(name + " must be a string");
    }
    std::ranges::move(
        store::entries_in({.name = name, .text = std::string(items->children[i].text)}, warnings),
        std::back_inserter(entries));
  }
  return entries;
}

}  // namespace

void change_store(LivePolicy& live, const http::Request& request, http::Response& response) {
  on_store(live, [&] {
    authz::JsonReader reader;
    const authz::JsonValue body = json_body(request, reader);
    for (const authz::JsonValue& field : body.children) {
      if (field.key != "add" && field.key != "remove") {
        refuse("a change may have only add and remove");
      }
    }
    store::WriteRequest write_request;
    write_request.remove = entries_under(body, "remove", write_request.warnings);
    write_request.add = entries_under(body, "add", write_request.warnings);
    const store::WriteResult result = live.write(write_request);
    authz::JsonWriter writer;
    writer.object([&] {
      writer.field("revision", static_cast<std::uint64_t>(result.revision));
      write_diagnostics(writer, result.warnings);
    });
    response.body = writer.finish();
  });
}

void export_store(LivePolicy& live, http::Response& response) {
  on_store(live, [&] { response.body = live.export_all(); });
}

}  // namespace rtcheck::service
