#pragma once

#include <openssl/err.h>
#include <openssl/evp.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace rtcheck::authz {

template <auto Free>
struct Freeing {
  void operator()(auto* object) const { Free(object); }
};
template <class T, auto Free>
using Owned = std::unique_ptr<T, Freeing<Free>>;

/// For a call that fails only if memory runs out, or OpenSSL is set up without the algorithm.
inline void require_openssl(bool succeeded) {
  if (!succeeded) {
    throw std::runtime_error("OpenSSL failed");
  }
}

/// Leaves the thread's queue of OpenSSL errors as it was, since the host program may use it too.
class QuietErrors {
 public:
  QuietErrors() { ERR_set_mark(); }
  QuietErrors(const QuietErrors&) = delete;
  QuietErrors(QuietErrors&&) = delete;
  QuietErrors& operator=(const QuietErrors&) = delete;
  QuietErrors& operator=(QuietErrors&&) = delete;
  ~QuietErrors() { ERR_pop_to_mark(); }
};

// NOLINTBEGIN(*-reinterpret-cast): OpenSSL's bytes are unsigned
inline const unsigned char* bytes_of(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(text.data());
}
inline unsigned char* room_in(std::string& text) {
  return reinterpret_cast<unsigned char*>(text.data());
}
// NOLINTEND(*-reinterpret-cast)

}  // namespace rtcheck::authz
