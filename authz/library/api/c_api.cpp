#include <memory>
#include <span>
#include <stdexcept>

#include "authz/library/json/listing_json.hpp"
#include "rtcheck/rtcheck.h"
#include "rtcheck/rtcheck.hpp"

// NOLINTBEGIN(readability-identifier-naming): the C header names these
struct rtcheck_policy {
  rtcheck::Policy policy;
  std::string diagnostics;
};

struct rtcheck_change {
  rtcheck::Change change{};
  /// A statement was lost, and the rest must not be applied without it.
  bool is_broken = false;
};

struct rtcheck_request {
  rtcheck::Request request{};
  rtcheck::Options options{};
  std::optional<std::chrono::milliseconds> timeout{};
  /// A value was lost, and its default must not be used in its place.
  bool is_broken = false;

  [[nodiscard]] rtcheck::Options options_from_now() const {
    rtcheck::Options timed = options;
    if (timeout) {
      timed.deadline = std::chrono::steady_clock::now() + *timeout;
    }
    return timed;
  }
};

struct rtcheck_answer {
  rtcheck::Answer answer;
  std::string cause;
  std::string diagnostics;
};

struct rtcheck_memberships {
  std::string json;
  bool is_complete;
};
// NOLINTEND(readability-identifier-naming)

namespace {

static_assert(RTCHECK_ERROR == static_cast<int>(rtcheck::Verdict::error) &&
              RTCHECK_PERMIT == static_cast<int>(rtcheck::Verdict::permit) &&
              RTCHECK_DENY == static_cast<int>(rtcheck::Verdict::deny) &&
              RTCHECK_CONDITIONAL == static_cast<int>(rtcheck::Verdict::conditional) &&
              RTCHECK_UNKNOWN == static_cast<int>(rtcheck::Verdict::unknown));

constexpr const char* null_object = "rtcheck: error: an argument was NULL, or memory ran out\n";

const char* required(const char* text) {
  if (text == nullptr) {
    throw std::invalid_argument("NULL");
  }
  return text;
}

std::string text_of(const std::vector<rtcheck::Diagnostic>& diagnostics) {
  std::string text;
  for (const rtcheck::Diagnostic& diagnostic : diagnostics) {
    text += to_string(diagnostic);
  }
  return text;
}

/// No exception may reach C.
template <class Make>
auto* made_by(const Make& make) noexcept {
  using Object = decltype(make());
  try {
    return std::make_unique<Object>(make()).release();
  } catch (const std::exception&) {
    return static_cast<Object*>(nullptr);
  }
}

template <class Object>
void destroy(Object* object) {
  std::default_delete<Object>()(object);
}

rtcheck_memberships* listing_for(const rtcheck_policy* policy, const rtcheck_request* request,
                                 rtcheck::authz::Listed listed) {
  if (policy == nullptr || request == nullptr || request->is_broken) {
    return nullptr;
  }
  return made_by([&] {
    const rtcheck::Memberships found =
        listed == rtcheck::authz::Listed::members
            ? policy->policy.members(request->request, request->options_from_now())
            : policy->policy.roles(request->request, request->options_from_now());
    return rtcheck_memberships{.json = listing_json(found, listed),
                               .is_complete = found.is_complete};
  });
}

rtcheck_policy wrapped(const rtcheck::Policy& policy) {
  return {.policy = policy, .diagnostics = text_of(policy.diagnostics())};
}

std::vector<std::filesystem::path> path_list(const char* const* paths, size_t count) {
  std::vector<std::filesystem::path> list;
  list.reserve(count);
  for (size_t i = 0; i < count; ++i) {
    list.emplace_back(required(paths != nullptr ? paths[i] : nullptr));
  }
  return list;
}

rtcheck_policy* with_more(const rtcheck_policy* policy, const auto& make_credentials) noexcept {
  return policy == nullptr ? nullptr : made_by([&] {
    return wrapped(policy->policy.with_credentials(make_credentials()));
  });
}

void edit_or_fail(auto* object, const auto& edit) noexcept {
  if (object == nullptr) {
    return;
  }
  try {
    edit();
  } catch (const std::exception&) {
    object->is_broken = true;
  }
}

void set(rtcheck_request* request, const char* name, const auto& make_value) noexcept {
  edit_or_fail(request,
               [&] { request->request.with.insert_or_assign(required(name), make_value()); });
}

rtcheck::PlainStatement statement_of(const char* owner, const char* role, const char* member,
                                     const char* member_role) {
  return {.owner = required(owner),
          .role = required(role),
          .member = required(member),
          .member_role =
              member_role != nullptr ? std::optional<std::string>(member_role) : std::nullopt};
}

}  // namespace

rtcheck_policy* rtcheck_policy_load(const char* const* paths, size_t count) {
  return made_by([&] {
    return wrapped(rtcheck::Policy::load(path_list(paths, paths != nullptr ? count : 0)));
  });
}

rtcheck_policy* rtcheck_policy_parse(const char* name, const char* text, size_t length) {
  return made_by([&] {
    return wrapped(
        rtcheck::Policy::parse({{.name = required(name), .text = {required(text), length}}}));
  });
}

bool rtcheck_policy_is_valid(const rtcheck_policy* policy) {
  return policy != nullptr && policy->policy;
}

const char* rtcheck_policy_diagnostics(const rtcheck_policy* policy) {
  return policy != nullptr ? policy->diagnostics.c_str() : null_object;
}

void rtcheck_policy_free(rtcheck_policy* policy) { destroy(policy); }

rtcheck_change* rtcheck_change_new() {
  return made_by([] { return rtcheck_change{}; });
}

void rtcheck_change_add(rtcheck_change* change, const char* owner, const char* role,
                        const char* member, const char* member_role) {
  edit_or_fail(change, [&] {
    change->change.add.push_back(statement_of(owner, role, member, member_role));
  });
}

void rtcheck_change_remove(rtcheck_change* change, const char* owner, const char* role,
                           const char* member, const char* member_role) {
  edit_or_fail(change, [&] {
    change->change.remove.push_back(statement_of(owner, role, member, member_role));
  });
}

void rtcheck_change_free(rtcheck_change* change) { destroy(change); }

rtcheck_policy* rtcheck_policy_changed(const rtcheck_policy* policy, const rtcheck_change* change) {
  if (policy == nullptr || change == nullptr || change->is_broken) {
    return nullptr;
  }
  return made_by([&] { return wrapped(policy->policy.changed(change->change)); });
}

rtcheck_policy* rtcheck_policy_with_audience(const rtcheck_policy* policy, const char* audience) {
  return with_more(policy, [&] { return rtcheck::Credentials{.audience = required(audience)}; });
}

rtcheck_policy* rtcheck_policy_load_credentials(const rtcheck_policy* policy,
                                                const char* const* paths, size_t count) {
  return with_more(policy, [&] { return rtcheck::Credentials{.paths = path_list(paths, count)}; });
}

rtcheck_policy* rtcheck_policy_parse_credentials(const rtcheck_policy* policy, const char* name,
                                                 const char* text, size_t length) {
  return with_more(policy, [&] {
    const rtcheck::Source source{.name = required(name), .text = {required(text), length}};
    return rtcheck::Credentials{.texts = {source}};
  });
}

rtcheck_request* rtcheck_request_new(const char* owner, const char* role, const char* member) {
  return made_by([&] {
    return rtcheck_request{
        .request = {.owner = required(owner), .role = required(role), .member = required(member)}};
  });
}

void rtcheck_request_set_int(rtcheck_request* request, const char* name, int64_t value) {
  set(request, name, [&] { return value; });
}

void rtcheck_request_set_bool(rtcheck_request* request, const char* name, bool value) {
  set(request, name, [&] { return value; });
}

void rtcheck_request_set_string(rtcheck_request* request, const char* name, const char* value) {
  set(request, name, [&] { return std::string(required(value)); });
}

void rtcheck_request_set_text(rtcheck_request* request, const char* name, const char* text) {
  set(request, name, [&] { return rtcheck::Text{required(text)}; });
}

void rtcheck_request_add_credential(rtcheck_request* request, const char* token) {
  edit_or_fail(request, [&] { request->request.credentials.emplace_back(required(token)); });
}

void rtcheck_request_set_budget(rtcheck_request* request, uint64_t steps) {
  if (request != nullptr) {
    request->options.budget = steps;
  }
}

void rtcheck_request_set_timeout(rtcheck_request* request, uint32_t milliseconds) {
  edit_or_fail(request, [&] { request->timeout = std::chrono::milliseconds(milliseconds); });
}

void rtcheck_request_set_explain(rtcheck_request* request, bool explain) {
  if (request != nullptr) {
    request->options.explain = explain ? rtcheck::Explain::fully : rtcheck::Explain::nothing;
  }
}

void rtcheck_request_free(rtcheck_request* request) { destroy(request); }

rtcheck_answer* rtcheck_decide(const rtcheck_policy* policy, const rtcheck_request* request) {
  if (policy == nullptr || request == nullptr || request->is_broken) {
    return nullptr;
  }
  return made_by([&] {
    rtcheck::Answer answer = policy->policy.decide(request->request, request->options_from_now());
    std::string cause(to_string(answer.cause));
    std::string diagnostics = text_of(answer.diagnostics);
    return rtcheck_answer{.answer = std::move(answer),
                          .cause = std::move(cause),
                          .diagnostics = std::move(diagnostics)};
  });
}

bool rtcheck_answer_permits(const rtcheck_answer* answer) {
  return answer != nullptr && answer->answer;
}

rtcheck_verdict rtcheck_answer_verdict(const rtcheck_answer* answer) {
  return answer != nullptr ? static_cast<rtcheck_verdict>(answer->answer.verdict) : RTCHECK_ERROR;
}

const char* rtcheck_answer_missing(const rtcheck_answer* answer, size_t index) {
  return answer != nullptr && index < answer->answer.missing.size()
             ? answer->answer.missing[index].c_str()
             : nullptr;
}

const char* rtcheck_answer_condition(const rtcheck_answer* answer) {
  return answer != nullptr ? answer->answer.condition.c_str() : "";
}

bool rtcheck_answer_condition_is_exact(const rtcheck_answer* answer) {
  return answer != nullptr && answer->answer.condition_is_exact;
}

const char* rtcheck_answer_cause(const rtcheck_answer* answer) {
  return answer != nullptr ? answer->cause.c_str() : "none";
}

const char* rtcheck_answer_explanation(const rtcheck_answer* answer) {
  return answer != nullptr ? answer->answer.explanation.c_str() : "";
}

const char* rtcheck_answer_diagnostics(const rtcheck_answer* answer) {
  return answer != nullptr ? answer->diagnostics.c_str() : null_object;
}

void rtcheck_answer_free(rtcheck_answer* answer) { destroy(answer); }

rtcheck_memberships* rtcheck_members(const rtcheck_policy* policy, const rtcheck_request* request) {
  return listing_for(policy, request, rtcheck::authz::Listed::members);
}

rtcheck_memberships* rtcheck_roles(const rtcheck_policy* policy, const rtcheck_request* request) {
  return listing_for(policy, request, rtcheck::authz::Listed::roles);
}

bool rtcheck_memberships_is_complete(const rtcheck_memberships* listing) {
  return listing != nullptr && listing->is_complete;
}

const char* rtcheck_memberships_json(const rtcheck_memberships* listing) {
  return listing != nullptr ? listing->json.c_str() : R"({"verdict":"error","complete":false})";
}

void rtcheck_memberships_free(rtcheck_memberships* listing) { destroy(listing); }
