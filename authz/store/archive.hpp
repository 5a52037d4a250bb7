#pragma once

#include "authz/store/replica.hpp"

namespace rtcheck::store {

/// A whole store as JSON, with its entries in order, one on each line.
std::string export_store(Store& store);

enum class Part : std::uint8_t { statements, tokens };

/// The text of a policy file, declarations included, or of a credential file.
std::string export_part(Store& store, Part part);

/// The proposal that restores what `export_store` gave. Throws authz::InputError.
Proposal read_archive(const Source& archive);

}  // namespace rtcheck::store
