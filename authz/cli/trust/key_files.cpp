#include "authz/cli/trust/key_files.hpp"

#include <openssl/evp.h>
#include <array>
#include <fstream>

#include "authz/cli/shared/input.hpp"
#include "authz/load/refusal.hpp"
#include "engine/source/encoding.hpp"

namespace rtcheck::cli {
namespace {

/// OpenSSL reads no more.
constexpr std::size_t max_passphrase_bytes = 1023;

std::string ask_for_passphrase(Prompt prompt) {
  if (!std::ifstream("/dev/tty")) {
    throw InputError("a passphrase is needed, and there is no terminal to ask at",
                     "give --passphrase-file");
  }
  std::array<char, max_passphrase_bytes + 1> typed{};
  if (EVP_read_pw_string(typed.data(), max_passphrase_bytes,
                         "Passphrase:", prompt == Prompt::twice ? 1 : 0) != 0) {
    throw InputError("the passphrase could not be read", prompt == Prompt::twice
                                                             ? "type the same one twice"
                                                             : "give --passphrase-file");
  }
  return typed.data();
}

}  // namespace

std::string read_passphrase(const Invocation& invocation, Prompt prompt) {
  std::string passphrase = invocation.passphrase_file
                               ? engine::decoded(read_source(*invocation.passphrase_file).text)
                               : ask_for_passphrase(prompt);
  passphrase.resize(std::min(passphrase.size(), passphrase.find('\n')));
  if (passphrase.empty() || passphrase.size() > max_passphrase_bytes) {
    throw InputError(passphrase.empty() ? "the passphrase is empty" : "the passphrase is too long",
                     "it is one line of 1 to 1023 bytes");
  }
  return passphrase;
}

authz::PrivateKey read_private_key(const Source& pem, const Invocation& invocation) {
  try {
    return authz::PrivateKey::from_pem(engine::decoded(pem.text),
                                       [&] { return read_passphrase(invocation, Prompt::once); });
  } catch (const authz::Refusal& refusal) {
    throw InputError({refusal.in(pem.name)});
  }
}

}  // namespace rtcheck::cli
