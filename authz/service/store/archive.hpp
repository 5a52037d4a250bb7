#pragma once

#include "authz/service/store/replica.hpp"

namespace rtcheck::store {

/// A whole store, as `news_since({})` gives it, in JSON. Its entries are in order, one on each
/// line.
std::string export_store(News all);

enum class Part : std::uint8_t { statements, tokens };

/// The text of a policy file, declarations included, or of a credential file.
std::string export_part(News all, Part part);

/// The proposal that restores what `export_store` gave. Throws authz::InputError.
Proposal read_archive(const Source& archive);

}  // namespace rtcheck::store
