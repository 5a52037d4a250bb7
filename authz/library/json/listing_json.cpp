#include "authz/library/json/listing_json.hpp"

#include "authz/library/json/answer_json.hpp"

namespace rtcheck::authz {

void write_membership(JsonWriter& writer, const Membership& membership) {
  write_verdict(writer, membership.answer);
  if (const std::optional<Wildcard>& wildcard = membership.wildcard) {
    writer.field("like", wildcard->like);
    writer.field("unlike", wildcard->unlike);
    writer.field("except", wildcard->except);
  }
}

std::string listing_json(const Memberships& listing, Listed listed) {
  JsonWriter writer;
  writer.object([&] {
    writer.field("verdict",
                 listing.has_error ? to_string(Verdict::error) : completeness(listing.is_complete));
    writer.field("complete", listing.is_complete);
    writer.objects(listed == Listed::members ? "members" : "roles", listing.entries,
                   [&](const Membership& entry) {
                     if (listed == Listed::members) {
                       writer.field("member", entry.member);
                     } else {
                       writer.field("owner", entry.owner);
                       writer.field("role", entry.role);
                     }
                     write_membership(writer, entry);
                   });
    write_diagnostics(writer, listing.diagnostics);
  });
  return writer.finish();
}

}  // namespace rtcheck::authz
