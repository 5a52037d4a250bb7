#pragma once

#include "authz/command/shared/invocation.hpp"
#include "authz/support/crypto/private_key.hpp"

namespace rtcheck::cli {

// These throw InputError.

/// From `--passphrase-file`, or else from the terminal.
std::string read_new_passphrase(const Invocation& invocation);

authz::PrivateKey read_private_key(const Source& pem, const Invocation& invocation);

}  // namespace rtcheck::cli
