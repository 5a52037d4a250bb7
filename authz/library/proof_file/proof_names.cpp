#include "authz/library/proof_file/proof_names.hpp"

#include <algorithm>

namespace rtcheck::authz {

using engine::id_at;
using engine::index_of;
using policy::StatementId;

StatementNames::StatementNames(const LoadedPolicy& loaded, const PolicyDigest& digest,
                               std::vector<const LoadedCredential*> credentials)
    : loaded_(loaded), credentials_(std::move(credentials)), digest_(digest) {
  for (const LoadedCredential* credential : credentials_) {
    numbers_.emplace(credential, numbers_.size() + 1);
  }
  const auto ids = loaded.checked.statements.ids();
  for (std::size_t file = 0; file < digest.files.size(); ++file) {
    const auto first = std::ranges::partition_point(
        ids, [&](StatementId id) { return index_of(loaded.checked.file_of(id)) < file; });
    first_statements_.push_back(static_cast<std::size_t>(first - ids.begin()));
    files_.emplace(digest.files[file], file);
  }
  first_statements_.push_back(loaded.checked.statements.size());
}

StatementName StatementNames::name_of(StatementId id) const {
  if (const LoadedCredential* credential = loaded_.credentials.source_of(id);
      credential != nullptr) {
    return {.credential = numbers_.at(credential),
            .number = 1 + index_of(id) - index_of(credential->first)};
  }
  const std::size_t file = index_of(loaded_.checked.file_of(id));
  return {.file = digest_.files[file], .number = 1 + index_of(id) - first_statements_[file]};
}

std::optional<StatementId> StatementNames::find(const StatementName& name) const {
  if (name.number == 0 || name.number > index_of(policy::first_credential_statement) / 2 ||
      name.credential > credentials_.size()) {
    return std::nullopt;
  }
  if (name.credential != 0) {
    const LoadedCredential* credential = credentials_[name.credential - 1];
    const auto id = id_at<StatementId>(index_of(credential->first) + name.number - 1);
    return loaded_.checked.statements.contains(id) &&
                   loaded_.credentials.source_of(id) == credential
               ? std::optional(id)
               : std::nullopt;
  }
  const auto file = files_.find(name.file);
  if (file == files_.end() ||
      first_statements_[file->second] + name.number > first_statements_[file->second + 1]) {
    return std::nullopt;
  }
  return id_at<StatementId>(first_statements_[file->second] + name.number - 1);
}

std::vector<const policy::Formula*> negations_in(const policy::Statement& statement) {
  std::vector<const policy::Formula*> negations;
  for_each_formula(statement.body, [&](const policy::Formula& formula) {
    if (formula.kind == policy::Formula::Kind::negation) {
      negations.push_back(&formula);
    }
  });
  return negations;
}

}  // namespace rtcheck::authz
