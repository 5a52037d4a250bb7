#include "authz/service/endpoints/endpoints.hpp"

#include "authz/library/api/policy_internals.hpp"
#include "authz/library/json/answer_json.hpp"
#include "authz/library/list/listing.hpp"
#include "authz/library/list/wildcards.hpp"
#include "authz/service/endpoints/page.hpp"

namespace rtcheck::service {
namespace {

/// Empty if the principal is of another type.
std::string_view id_of(std::string_view name, std::string_view type) {
  const std::size_t colon = name.find(':');
  if (type == untyped) {
    return colon == std::string_view::npos ? name : "";
  }
  return colon == type.size() && name.starts_with(type) ? name.substr(colon + 1) : "";
}

void write_result(authz::JsonWriter& writer, std::string_view name, std::string_view type) {
  writer.object([&] {
    if (type.empty()) {
      writer.field("name", name);
    } else {
      writer.field("type", type);
      writer.field("id", id_of(name, type));
    }
  });
}

bool may_have_type(Wildcard wildcard, std::string_view type) {
  if (type != untyped) {
    return authz::may_overlap(std::string(type) + ":*", wildcard);
  }
  wildcard.unlike.emplace_back("*:*");
  return authz::may_overlap("*", wildcard);
}

/// The wildcards that may cover a principal of the type.
std::vector<Membership> wildcards_for(const Search& search, std::string_view type,
                                      const Call& call) {
  Memberships found = call.policy().wildcards(search, call.options());
  if (found.entries.empty() && !found.is_complete) {
    return {{.wildcard = Wildcard{},
             .answer = {.verdict = Verdict::unknown,
                        .cause = call.is_late() ? Cause::deadline : Cause::budget}}};
  }
  std::erase_if(found.entries, [&](const Membership& entry) {
    return !entry.wildcard || !may_have_type(*entry.wildcard, type);
  });
  return std::move(found.entries);
}

void write_wildcard(authz::JsonWriter& writer, const Membership& entry, std::string_view type) {
  const Wildcard wildcard = entry.wildcard.value_or(Wildcard{});
  writer.field("type", type);
  writer.field("verdict", to_string(entry.answer.verdict));
  writer.field_if_any("missing", entry.answer.missing);
  write_cause(writer, entry.answer.cause);
  writer.field("like", wildcard.like);
  writer.field("unlike", wildcard.unlike);
  writer.value("except");
  writer.array(wildcard.except, [&](std::string_view name) { write_result(writer, name, type); });
}

}  // namespace

bool search(Search::Open open, Call& call, http::Response& response) {
  if (call.is_quick()) {
    return false;
  }
  authz::JsonReader reader;
  const authz::JsonValue request = json_body(call.request(), reader);
  const AccessRequest access = read_access_request(Entities::in_search(request, open), open);
  const Page page = Page::read(request, open);
  call.require_allowed(access.request);
  const Search wanted{.open = open,
                      .request = access.request,
                      .accepts =
                          [&](std::string_view name) {
                            return open == Search::Open::role
                                       ? call.allows_action(name)
                                       : !id_of(name, access.open_type).empty() &&
                                             (open == Search::Open::member ||
                                              call.allows_owner(name, access.request));
                          },
                      .after = page.after,
                      .limit = page.limit};
  bool may_have_wildcards = false;
  const Listing listing = authz::list(PolicyInternals::decider_of(call.policy()), wanted,
                                      call.options(), &may_have_wildcards);
  if (listing.has_error) {
    refuse(error_text(listing.diagnostics));
  }
  // A page token would lead back to this page, and a client might follow it for ever.
  if (listing.has_more && listing.after == wanted.after && call.is_late()) {
    throw http::Error(http::Status::unavailable,
                      "the time for this request ran out before one name was decided; send it "
                      "again, or raise --request-timeout");
  }
  const std::vector<Membership> wildcards = may_have_wildcards && page.after.empty()
                                                ? wildcards_for(wanted, access.open_type, call)
                                                : std::vector<Membership>();
  std::vector<std::string_view> results;
  for (const auto& [name, verdict] : listing.entries) {
    if (verdict == Verdict::permit) {
      results.emplace_back(name);
    }
  }
  call.note_search(wanted, results.size());

  authz::JsonWriter writer;
  const auto write_page = [&] {
    writer.field("next_token",
                 listing.has_more ? page.token_after(listing.after.value_or("")) : "");
    writer.field("count", results.size());
  };
  const auto write_context = [&] {
    writer.field("undecided", listing.entries.size() - results.size());
    if (!wildcards.empty()) {
      writer.objects("wildcards", wildcards, [&](const Membership& entry) {
        write_wildcard(writer, entry, access.open_type);
      });
    }
  };
  writer.object([&] {
    writer.object("page", write_page);
    writer.object("context", write_context);
    writer.field("results", [&] {
      writer.array(results,
                   [&](std::string_view name) { write_result(writer, name, access.open_type); });
    });
  });
  response.body = writer.finish();
  return true;
}

}  // namespace rtcheck::service
