#pragma once

#include "authz/service/endpoints/call.hpp"

namespace rtcheck::service {

// The endpoints that query the policy. They throw an http::Error, and return false if the call is
// too much work for the quick pool.

bool evaluate_one(Call& call, http::Response& response);
bool evaluate_many(Call& call, http::Response& response);
/// For nginx's `auth_request`.
bool evaluate_headers(Call& call, http::Response& response);

bool search(Search::Open open, Call& call, http::Response& response);

}  // namespace rtcheck::service
