#pragma once

#include "authz/service/store/replica.hpp"

namespace rtcheck::store {

/// A whole store, as `updates_since({})` gives it, in JSON. Its entries are in order, one on each
/// line.
std::string export_store(Updates all);

enum class Part : std::uint8_t { statements, tokens };

/// The text of a policy file, declarations included, or of a credential file.
std::string export_part(Updates all, Part part);

/// The write request that restores the output of `export_store`. Throws authz::InputError.
WriteRequest read_archive(const Source& archive);

}  // namespace rtcheck::store
