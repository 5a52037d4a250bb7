// Times requests that present a chain of three credentials, in turns with OpenSSL verifying three
// signatures, and prints Markdown.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <iostream>
#include <map>

#include "authz/support/crypto/openssl.hpp"
#include "rtcheck/rtcheck.hpp"
#include "tests/support/issuer.hpp"

namespace {

using rtcheck::authz::bytes_of;
using rtcheck::authz::KeyType;
using rtcheck::authz::require_openssl;
using rtcheck::test::Issuer;
using Context = rtcheck::authz::Owned<EVP_MD_CTX, EVP_MD_CTX_free>;
using Chain = std::array<Issuer, 3>;

constexpr std::size_t rounds = 2000;
/// RSA keys are slow to make.
constexpr std::size_t rounds_with_new_keys = 40;
constexpr std::size_t statements = 100'000;

/// The key is loaded, and the signature in OpenSSL's own form.
class BareSignature {
 public:
  BareSignature(const Issuer& issuer, const std::string& token)
      : key_(issuer.key.public_key()),
        message_(token.substr(0, token.rfind('.'))),
        signature_(1024, '\0') {
    const Context context(EVP_MD_CTX_new());
    std::size_t size = signature_.size();
    require_openssl(EVP_DigestSignInit_ex(context.get(), nullptr, key_.digest_name(), nullptr,
                                          nullptr, key_.native(), nullptr) == 1 &&
                    EVP_DigestSign(context.get(), rtcheck::authz::room_in(signature_), &size,
                                   bytes_of(message_), message_.size()) == 1);
    signature_.resize(size);
  }

  [[nodiscard]] bool verify() const {
    const Context context(EVP_MD_CTX_new());
    return EVP_DigestVerifyInit_ex(context.get(), nullptr, key_.digest_name(), nullptr, nullptr,
                                   key_.native(), nullptr) == 1 &&
           EVP_DigestVerify(context.get(), bytes_of(signature_), signature_.size(),
                            bytes_of(message_), message_.size()) == 1;
  }

 private:
  rtcheck::authz::PublicKey key_;
  std::string message_;
  std::string signature_;
};

Chain new_chain(KeyType type) { return {Issuer(type), Issuer(type), Issuer(type)}; }

rtcheck::Request request_through(const Chain& chain, const std::string& student) {
  const auto& [accreditor, university, registrar] = chain;
  return {
      .owner = "Shop",
      .role = "discount",
      .member = student,
      .credentials = {
          accreditor.says("Accreditor.university <- " + university.principal(), {.id = student}),
          university.says(fmt::format("{}.student <- {}.enrolled", university.principal(),
                                      registrar.principal()),
                          {.id = student}),
          registrar.says(fmt::format("{}.enrolled <- {}", registrar.principal(), student),
                         {.id = student})}};
}

rtcheck::Policy shop_trusting(const std::vector<Chain>& chains) {
  std::string text = "role university, student\nShop.discount <- Accreditor.university.student\n";
  for (const Chain& chain : chains) {
    text += chain[0].named("Accreditor");
  }
  for (std::size_t i = 0; i < statements; ++i) {
    text += fmt::format("group:{}.member <- user:{}\n", i / 10, i);
  }
  return rtcheck::Policy::parse({{.name = "shop.rt", .text = std::move(text)}});
}

enum class Row : std::uint8_t { bare, fresh, fresh_keys, regrouped, remembered };

class Timings {
 public:
  void take(Row row, const auto& succeeds) {
    const auto start = std::chrono::steady_clock::now();
    if (!succeeds()) {
      throw std::runtime_error("a request or a signature was refused");
    }
    samples_[row].push_back(
        std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
            .count());
  }
  double median(Row row) {
    std::ranges::sort(samples_.at(row));
    return samples_.at(row)[samples_.at(row).size() / 2];
  }

 private:
  std::map<Row, std::vector<double>> samples_;
};

Timings measure(KeyType type) {
  std::vector<Chain> chains;
  while (chains.size() <= rounds_with_new_keys) {
    chains.push_back(new_chain(type));
  }
  const rtcheck::Policy policy = shop_trusting(chains);
  Timings timings;
  const auto ask = [&](Row row, const rtcheck::Request& request) {
    timings.take(row, [&] { return static_cast<bool>(policy.decide(request)); });
  };
  std::vector<rtcheck::Request> earlier;
  for (std::size_t round = 0; round < rounds; ++round) {
    rtcheck::Request request = request_through(chains[0], fmt::format("s{}", round));
    const std::array bare{BareSignature(chains[0][0], request.credentials[0]),
                          BareSignature(chains[0][1], request.credentials[1]),
                          BareSignature(chains[0][2], request.credentials[2])};
    timings.take(Row::bare, [&] { return std::ranges::all_of(bare, &BareSignature::verify); });
    ask(Row::fresh, request);
    earlier.push_back(request);
    // Not the last one, which would still be in the processor's nearest cache.
    ask(Row::remembered, earlier[round - std::min<std::size_t>(round, 50)]);
    std::ranges::reverse(request.credentials);
    ask(Row::regrouped, request);
    if (constexpr std::size_t gap = rounds / rounds_with_new_keys; round % gap == 0) {
      ask(Row::fresh_keys, request_through(chains[1 + (round / gap)], "Ann"));
    }
  }
  return timings;
}

void print_table() {
  std::array all{measure(KeyType::ed25519), measure(KeyType::p256), measure(KeyType::rsa)};
  std::cout << "| Median µs, and its ratio to OpenSSL | EdDSA | ES256 | RS256 |\n| --- | --: | --: "
               "| --: |\n";
  for (const auto& [row, label] : std::map<Row, std::string_view>{
           {Row::bare, "OpenSSL, three bare verifications"},
           {Row::fresh, "Three new credentials"},
           {Row::fresh_keys, "The same, from three keys never seen"},
           {Row::regrouped, "Three remembered ones, in a new combination"},
           {Row::remembered, "Three remembered ones"}}) {
    std::cout << "| " << label;
    for (Timings& timings : all) {
      std::cout << fmt::format(" | {:.1f} ({:.3f})", timings.median(row),
                               timings.median(row) / timings.median(Row::bare));
    }
    std::cout << " |\n";
  }
}

}  // namespace

int main() {
  try {
    print_table();
  } catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 1;
  }
}
