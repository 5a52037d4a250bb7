#include "authz/support/crypto/private_key.hpp"

#include <openssl/ec.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>

#include <algorithm>

#include "authz/support/crypto/openssl.hpp"
#include "authz/support/format_error.hpp"

namespace rtcheck::authz {
namespace {

using Bio = Owned<BIO, BIO_free>;

/// OpenSSL's default of 2,048 rounds makes guessing a passphrase cheap.
constexpr int passphrase_rounds = 600'000;

Bio reading(std::string_view text) {
  Bio bio(std::in_range<int>(text.size())
              ? BIO_new_mem_buf(text.empty() ? "" : text.data(), static_cast<int>(text.size()))
              : nullptr);
  require_openssl(bio != nullptr);
  return bio;
}

int give_passphrase(char* buffer, int room, int /*unused*/, void* data) {
  const auto& passphrase = *static_cast<const std::string*>(data);
  if (passphrase.empty() || std::cmp_greater(passphrase.size(), room)) {
    return -1;
  }
  std::ranges::copy(passphrase, buffer);
  return static_cast<int>(passphrase.size());
}

}  // namespace

PrivateKey::PrivateKey(EVP_PKEY* key) : key_(std::shared_ptr<EVP_PKEY>(key, EVP_PKEY_free)) {}

PrivateKey PrivateKey::generate(KeyType type, int bits) {
  EVP_PKEY* key = nullptr;
  switch (type) {
    case KeyType::ed25519: key = EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519"); break;
    case KeyType::p256: key = EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"); break;
    case KeyType::rsa:
      key = EVP_PKEY_Q_keygen(nullptr, nullptr, "RSA", static_cast<std::size_t>(bits));
  }
  require_openssl(key != nullptr);
  return PrivateKey(key);
}

PrivateKey PrivateKey::from_pem(std::string_view pem, const Passphrases& passphrases) {
  const QuietErrors quiet;
  const bool is_encrypted = pem.find("-----BEGIN ENCRYPTED") != std::string_view::npos ||
                            pem.find("Proc-Type: 4,ENCRYPTED") != std::string_view::npos;
  EVP_PKEY* key = nullptr;
  for (std::string& passphrase : is_encrypted ? passphrases() : std::vector<std::string>(1)) {
    if (key == nullptr) {
      key = PEM_read_bio_PrivateKey(reading(pem).get(), nullptr, give_passphrase, &passphrase);
    }
  }
  if (key == nullptr && is_encrypted) {
    throw FormatError("the passphrase does not open this key", "check the passphrase");
  }
  if (key == nullptr) {
    throw FormatError("this is not a private key in PEM",
                      "make one with `rtcheck keygen FILE` or `openssl genpkey`");
  }
  return PrivateKey(key);
}

std::string PrivateKey::pem(const std::optional<std::string>& passphrase) const {
  const Bio bio(BIO_new(BIO_s_secmem()));
  const Owned<PKCS8_PRIV_KEY_INFO, PKCS8_PRIV_KEY_INFO_free> info(EVP_PKEY2PKCS8(key_.native()));
  require_openssl(bio && info);
  if (passphrase) {
    const Owned<X509_SIG, X509_SIG_free> sealed(PKCS8_encrypt(
        -1, EVP_aes_256_cbc(), passphrase->data(), static_cast<int>(passphrase->size()), nullptr,
        16, passphrase_rounds, info.get()));
    require_openssl(sealed && PEM_write_bio_PKCS8(bio.get(), sealed.get()) == 1);
  } else {
    require_openssl(PEM_write_bio_PKCS8_PRIV_KEY_INFO(bio.get(), info.get()) == 1);
  }
  std::string text(BIO_ctrl_pending(bio.get()), '\0');
  require_openssl(
      std::cmp_equal(BIO_read(bio.get(), text.data(), static_cast<int>(text.size())), text.size()));
  return text;
}

std::string PrivateKey::sign(std::string_view message) const {
  const Owned<EVP_MD_CTX, EVP_MD_CTX_free> context(EVP_MD_CTX_new());
  auto size = static_cast<std::size_t>(EVP_PKEY_get_size(key_.native()));
  std::string signature(size, '\0');
  require_openssl(context &&
                  EVP_DigestSignInit_ex(context.get(), nullptr, key_.digest_name(), nullptr,
                                        nullptr, key_.native(), nullptr) == 1 &&
                  EVP_DigestSign(context.get(), room_in(signature), &size, bytes_of(message),
                                 message.size()) == 1);
  signature.resize(size);
  if (key_.type() != KeyType::p256) {
    return signature;
  }
  const unsigned char* der = bytes_of(signature);
  const Owned<ECDSA_SIG, ECDSA_SIG_free> halves(
      d2i_ECDSA_SIG(nullptr, &der, std::ssize(signature)));
  require_openssl(halves != nullptr);
  return bytes_of_number(ECDSA_SIG_get0_r(halves.get()), p256_bytes) +
         bytes_of_number(ECDSA_SIG_get0_s(halves.get()), p256_bytes);
}

std::optional<PublicKey> public_key_from_pem(std::string_view pem) {
  const QuietErrors quiet;
  std::string no_passphrase;
  EVP_PKEY* key =
      pem.find("-----BEGIN PUBLIC KEY") == std::string_view::npos
          ? nullptr
          : PEM_read_bio_PUBKEY(reading(pem).get(), nullptr, give_passphrase, &no_passphrase);
  if (key == nullptr) {
    return std::nullopt;
  }
  std::shared_ptr<EVP_PKEY> owned(key, EVP_PKEY_free);
  const Owned<EVP_PKEY_CTX, EVP_PKEY_CTX_free> context(
      EVP_PKEY_CTX_new_from_pkey(nullptr, key, nullptr));
  require_openssl(context != nullptr);
  if (EVP_PKEY_public_check(context.get()) == 0) {
    throw FormatError("this public key is not valid", "ask its owner for it again");
  }
  return PublicKey(std::move(owned));
}

}  // namespace rtcheck::authz
