#include "authz/command/shared/usage.hpp"

#include <fmt/core.h>
#include <chrono>
#include <map>

#include "authz/command/trust/commands.hpp"
#include "authz/library/decide/parameters.hpp"
#include "authz/support/crypto/bytes.hpp"
#include "policy/syntax/literals.hpp"

namespace rtcheck::cli {
namespace {

using Arguments = std::vector<std::string>;

void add_passphrase_file(CLI::App& app, Invocation& invocation) {
  add_value(app, "--passphrase-file", "FILE", invocation.passphrase_file,
            "Take the key's passphrase from the first line of a file");
}

void parse_keygen(Arguments words, Invocation& invocation) {
  CLI::App app("Make a private key, and print its thumbprint.", "rtcheck keygen FILE");
  app.footer(R"text(FILE gets the key in PEM, readable by its owner alone. It is never overwritten.

Exit status:
  0 done, 2 usage or input error

Example:
  echo "key Registrar = \"$(rtcheck keygen registrar.pem)\"" >> policy.rt)text");
  const std::map<std::string, authz::KeyType> types{{"ed25519", authz::KeyType::ed25519},
                                                    {"p256", authz::KeyType::p256},
                                                    {"rsa", authz::KeyType::rsa}};
  Keygen keygen;
  add_choice(app, "--type", {"ed25519", "p256", "rsa"}, "The type of key (default ed25519)")
      ->each([&](const std::string& name) { keygen.type = types.at(name); });
  const CLI::Option* bits =
      app.add_option("--bits", keygen.bits,
                     fmt::format("The size of an RSA key, {} to {} (default {})",
                                 authz::least_rsa_bits, authz::max_rsa_bits, keygen.bits))
          ->type_name("N")
          ->check(CLI::Range(authz::least_rsa_bits, authz::max_rsa_bits).description(""));
  app.add_flag("--passphrase", keygen.asks_for_passphrase,
               "Ask at the terminal for a passphrase to encrypt it with");
  add_passphrase_file(app, invocation);
  if (!parse(app, std::move(words), invocation)) {
    return;
  }
  if (invocation.files.size() != 1 || invocation.files.front() == "-") {
    throw UsageError("name one new file for the key", "as in `rtcheck keygen registrar.pem`");
  }
  if (*bits && keygen.type != authz::KeyType::rsa) {
    throw UsageError("--bits applies to RSA alone", "add `--type rsa`");
  }
  invocation.action = keygen;
}

std::int64_t read_moment(const std::string& text, std::string_view option, std::int64_t now) {
  const std::optional<engine::Integer> duration = policy::read_duration(text);
  const std::optional<std::int64_t> time =
      duration ? (*duration + now).to_int64() : policy::read_time(text);
  if (!time || *time < 0 || *time > authz::latest_time) {
    throw UsageError(
        fmt::format("`{}` is not a valid value for {}", text, option),
        "give a duration from now, such as 30d or 12h, or a time such as 2027-01-01T09:30:00Z");
  }
  return *time;
}

/// The options of `sign` that only a credential has.
struct Validity {
  std::optional<std::string> expires;
  std::optional<std::string> not_before;
  std::optional<std::string> id;

  void apply(authz::Claims& claims, std::int64_t now) const {
    if (!expires) {
      throw UsageError("a credential needs --expires", "as in `--expires 30d`");
    }
    claims.expires = read_moment(*expires, "--expires", now);
    if (not_before) {
      claims.not_before = read_moment(*not_before, "--not-before", now);
    }
    if (claims.not_before >= claims.expires) {
      throw UsageError("the credential would never be valid",
                       "make --expires later than --not-before");
    }
    claims.id = id ? *id : authz::to_hex(authz::random_bytes(16));
  }
};

void parse_sign(Arguments words, Invocation& invocation) {
  CLI::App app("Check statements, and print them as a signed credential. Or revoke credentials.",
               "rtcheck sign [FILE]");
  app.footer(
      R"(FILE has statements that all have the signer as their owner. It may be - for standard input.

Exit status:
  0 done, 2 usage or input error

Examples:
  echo 'Registrar.student <- Ann' | rtcheck sign - --key registrar.pem --expires 30d --id ann > ann.jwt
  rtcheck sign --key registrar.pem --revoke ann > revoked.jwt)");
  Sign sign;
  std::optional<std::string> key;
  Validity validity;
  add_value(app, "--key", "FILE", key, "The private key, in PEM");
  add_passphrase_file(app, invocation);
  add_value(app, "--expires", "WHEN", validity.expires,
            "A duration from now, such as 30d, or an RFC 3339 time");
  add_value(app, "--not-before", "WHEN", validity.not_before,
            "Likewise, for when it starts to hold");
  add_value(app, "--id", "ID", validity.id,
            "The id by which it can be revoked; by default a random one");
  add_list(app, "--audience", "NAME", sign.claims.audiences,
           "Let only this audience accept it; may be repeated");
  add_list(app, "--policy", "POLICY", sign.policy,
           "Check it against a policy that is to rely on it; may be repeated");
  add_list(app, "--revoke", "ID", sign.claims.revoked,
           "Sign a list that revokes this credential; may be repeated");
  if (!parse(app, std::move(words), invocation)) {
    return;
  }
  if (!key) {
    throw UsageError("no key was given",
                     "make one with `rtcheck keygen FILE`, and name it with --key");
  }
  sign.key = *key;
  const std::int64_t now = authz::current_time();
  sign.claims.issued_at = now;
  if (invocation.files.size() != (sign.claims.revoked.empty() ? 1 : 0)) {
    throw UsageError("give either one file of statements, or --revoke",
                     "see `rtcheck sign --help`");
  }
  if (sign.claims.revoked.empty()) {
    validity.apply(sign.claims, now);
  } else if (validity.expires || validity.not_before || validity.id ||
             !sign.claims.audiences.empty() || !sign.policy.empty()) {
    throw UsageError("a revocation holds for everyone and for ever",
                     "give only --key and --revoke");
  } else {
    sign.claims.kind = authz::Claims::Kind::revocations;
  }
  invocation.action = std::move(sign);
}

void parse_inspect(Arguments words, Invocation& invocation) {
  CLI::App app("Verify tokens and show what they say, or show the thumbprints of keys.",
               "rtcheck inspect FILE...");
  app.footer(R"(FILE has a token on each line, or a key in PEM. A folder stands for its tokens.

Exit status:
  0 done, 2 usage or input error

Example:
  rtcheck inspect ann.jwt registrar.pem)");
  add_passphrase_file(app, invocation);
  if (parse(app, std::move(words), invocation)) {
    if (invocation.files.empty()) {
      throw UsageError("no file was given", "name a token or a key");
    }
    invocation.action = Inspect{};
  }
}

void parse_check_proof(Arguments words, Invocation& invocation) {
  CLI::App app("Check a proof against a policy: its signatures, its steps and its absences.",
               "rtcheck check-proof FILE POLICY...");
  app.footer(
      R"(Give your own bans and revocation lists with --credential; a proof can leave them out.

Exit status:
  0 valid, 1 invalid, 2 usage or input error, 4 unknown

Example:
  rtcheck examples/policy.rt --request Email.Permit Charlie --proof proof.json
  rtcheck check-proof proof.json examples/policy.rt)");
  add_trust(app, invocation.trust);
  add_budget(app, invocation.options);
  if (parse(app, std::move(words), invocation)) {
    if (invocation.files.size() < 2) {
      throw UsageError("name the proof, and then the policy",
                       "as in `rtcheck check-proof proof.json policy.rt`");
    }
    invocation.action = CheckProof{};
  }
}

}  // namespace

bool parse_trust_command(Arguments words, Invocation& invocation) {
  return parse_one_of({{"keygen", parse_keygen},
                       {"sign", parse_sign},
                       {"inspect", parse_inspect},
                       {"check-proof", parse_check_proof}},
                      std::move(words), invocation);
}

}  // namespace rtcheck::cli
