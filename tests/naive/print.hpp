#pragma once

#include "tests/naive/model.hpp"

namespace naive {

inline constexpr const char* parameter_declarations =
    "param p: int; param q: int; param who: string; param flag: bool\n";

std::string principal_name(int principal);
std::string role_name(int role);

/// In rtcheck's syntax, with its declarations.
std::string text_of(const Policy& policy);

}  // namespace naive
