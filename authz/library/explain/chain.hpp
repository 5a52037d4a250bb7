#pragma once

#include <span>
#include <string>
#include <vector>

#include "authz/library/explain/wording.hpp"
#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

/// The credential that a statement comes from.
struct Signing {
  std::string issuer;
  std::string key;
  std::string id;
  std::string expires;
};

/// A proof step for people to read.
struct Link {
  std::string owner{};
  std::string role{};
  std::string member{};
  std::vector<NamedValue> attributes{};
  std::string file{};
  std::size_t line = 0;
  std::string statement{};
  std::optional<Signing> signing{};
  std::vector<NamedValue> values{};
  /// How often the statement is applied, if more than once. `values` belong to the first time.
  std::string count{};
  std::vector<std::string> absences{};
  /// The positions of the premises in the chain, counted from one.
  std::vector<std::size_t> premises{};
};

/// At most `limit` steps of a proof, each placed before the premises that it is the first to use.
std::vector<Link> chain_of(const Proof& proof, const LoadedPolicy& loaded, const Question& question,
                           std::size_t limit);

/// A numbered list; a single link goes without a number.
std::string chain_text(std::span<const Link> chain);

}  // namespace rtcheck::authz
