#pragma once

#include "authz/library/credentials/token.hpp"
#include "authz/support/json/json_writer.hpp"

namespace rtcheck::authz {

// These write fields into an object that is open.
void write_key(JsonWriter& writer, const PublicKey& key);
void write_token(JsonWriter& writer, const Token& token);

}  // namespace rtcheck::authz
