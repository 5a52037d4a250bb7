#include "authz/command/trust/key_files.hpp"

#include <openssl/evp.h>
#include <array>
#include <fstream>

#include "authz/command/shared/input.hpp"
#include "authz/support/format_error.hpp"
#include "engine/text/encoding.hpp"

namespace rtcheck::cli {
namespace {

/// The longest passphrase that OpenSSL reads.
constexpr std::size_t max_passphrase_bytes = 1023;

enum class Prompt : std::uint8_t { once, twice };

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

std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

std::string usable(std::string passphrase) {
  if (passphrase.empty() || passphrase.size() > max_passphrase_bytes) {
    throw InputError(passphrase.empty() ? "the passphrase is empty" : "the passphrase is too long",
                     "it is one line of 1 to 1023 bytes");
  }
  return passphrase;
}

/// The passphrases to try: a file's first line decoded, and then raw as `openssl` reads it, with
/// any byte-order mark and carriage return.
std::vector<std::string> read_passphrases(const Invocation& invocation, Prompt prompt) {
  if (!invocation.passphrase_file) {
    return {usable(ask_for_passphrase(prompt))};
  }
  const std::string bytes = read_source(*invocation.passphrase_file).text;
  std::vector readings{usable(first_line(engine::decoded(bytes))), first_line(bytes)};
  readings.resize(readings[0] == readings[1] ? 1 : 2);
  return readings;
}

}  // namespace

std::string read_new_passphrase(const Invocation& invocation) {
  return read_passphrases(invocation, Prompt::twice).front();
}

authz::PrivateKey read_private_key(const Source& pem, const Invocation& invocation) {
  try {
    return authz::PrivateKey::from_pem(engine::decoded(pem.text),
                                       [&] { return read_passphrases(invocation, Prompt::once); });
  } catch (const authz::FormatError& format_error) {
    throw InputError({format_error.in(pem.name)});
  }
}

}  // namespace rtcheck::cli
