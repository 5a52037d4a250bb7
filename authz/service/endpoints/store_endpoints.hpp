#pragma once

#include "authz/service/endpoints/live_policy.hpp"
#include "authz/service/http/message.hpp"

namespace rtcheck::service {

// These throw an http::Error.
void change_store(LivePolicy& live, const http::Request& request, http::Response& response);
void export_store(LivePolicy& live, http::Response& response);

}  // namespace rtcheck::service
