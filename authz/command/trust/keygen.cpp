#include "authz/command/trust/commands.hpp"

#include "authz/command/shared/output_file.hpp"
#include "authz/command/trust/key_files.hpp"
#include "authz/library/json/token_json.hpp"

namespace rtcheck::cli {

ExitStatus run_command(const Keygen& keygen, const Invocation& invocation) {
  std::optional<std::string> passphrase;
  if (keygen.asks_for_passphrase || invocation.passphrase_file) {
    passphrase = read_new_passphrase(invocation);
  }
  const auto key = authz::PrivateKey::generate(keygen.type, keygen.bits);
  create_secret_file(invocation.files.front(), key.pem(passphrase));
  if (invocation.wants_json) {
    print_object([&](authz::JsonWriter& writer) { write_key(writer, key.public_key()); });
  } else {
    print(key.public_key().thumbprint() + '\n');
  }
  return ExitStatus::success;
}

}  // namespace rtcheck::cli
