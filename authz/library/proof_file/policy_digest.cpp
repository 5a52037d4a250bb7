#include "authz/library/proof_file/policy_digest.hpp"

#include <set>

#include "authz/support/crypto/bytes.hpp"
#include "engine/text/encoding.hpp"

namespace rtcheck::authz {

PolicyDigest::PolicyDigest(std::span<const Source> sources) {
  for (const Source& source : sources) {
    files.push_back(to_hex(sha256(engine::decoded(source.text))));
  }
  const std::set sorted(files.begin(), files.end());
  std::string lines;
  for (const std::string& digest : sorted) {
    lines += digest + '\n';
  }
  whole = sorted.size() == 1 ? files.front() : to_hex(sha256(lines));
}

}  // namespace rtcheck::authz
