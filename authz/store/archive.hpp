#pragma once

#include "authz/store/replica.hpp"

namespace rtcheck::store {

/// A whole store as JSON, with its entries in order, one on each line.
std::string export_store(Store& store);

/// The proposal that restores what `export_store` gave. Throws authz::InputError.
Proposal read_archive(const Source& archive);

}  // namespace rtcheck::store
