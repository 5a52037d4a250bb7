#pragma once

#include "authz/cli/arguments.hpp"
#include "authz/crypto/private_key.hpp"

namespace rtcheck::cli {

// These throw InputError.

enum class Prompt : std::uint8_t { once, twice };
/// From `--passphrase-file`, or else from the terminal.
std::string read_passphrase(const Invocation& invocation, Prompt prompt);

authz::PrivateKey read_private_key(const Source& pem, const Invocation& invocation);

}  // namespace rtcheck::cli
