#include "authz/library/json/token_json.hpp"

namespace rtcheck::authz {

void write_key(JsonWriter& writer, const PublicKey& key) {
  writer.field("kind", "key");
  writer.field("thumbprint", key.thumbprint());
  writer.field("algorithm", key.algorithm());
  writer.field("jwk", RawJson{key.jwk()});
}

void write_token(JsonWriter& writer, const Token& token) {
  const Claims& claims = token.claims;
  const bool is_credential = claims.kind == Claims::Kind::credential;
  writer.field("kind", is_credential ? "credential" : "revocations");
  writer.field("thumbprint", token.signer);
  writer.field("algorithm", token.algorithm);
  if (claims.issued_at) {
    writer.field("issued_at", time_text(*claims.issued_at));
  }
  if (!is_credential) {
    writer.field("revoked", claims.revoked);
    return;
  }
  writer.field("id", claims.id);
  if (claims.not_before) {
    writer.field("not_before", time_text(*claims.not_before));
  }
  writer.field("expires", time_text(claims.expires));
  writer.field_if_any("audiences", claims.audiences);
  writer.field("statements", claims.statements);
}

}  // namespace rtcheck::authz
