#ifndef RTCHECK_RTCHECK_H
#define RTCHECK_RTCHECK_H

/* rtcheck for C, and for languages that call C. rtcheck.hpp describes the concepts.
 *
 * Strings are UTF-8 and end with a NUL. A returned string lives as long as the object that it
 * came from. A function that makes an object gives NULL only when it is given NULL or memory
 * runs out. Every function takes NULL: it leads to RTCHECK_ERROR, never to a permit. Any number
 * of threads may decide with one policy and one request. */

/* NOLINTBEGIN(modernize-*, readability-identifier-naming, performance-enum-size, *-use-enum-class):
 * this is C */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtcheck/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rtcheck_policy rtcheck_policy;
typedef struct rtcheck_change rtcheck_change;
typedef struct rtcheck_request rtcheck_request;
typedef struct rtcheck_answer rtcheck_answer;
typedef struct rtcheck_memberships rtcheck_memberships;

typedef enum rtcheck_verdict {
  RTCHECK_ERROR = 0,
  RTCHECK_PERMIT = 1,
  RTCHECK_DENY = 2,
  RTCHECK_CONDITIONAL = 3,
  RTCHECK_UNKNOWN = 4
} rtcheck_verdict;

/* Reads files, and every .rt file below folders, as one policy. */
RTCHECK_EXPORT rtcheck_policy* rtcheck_policy_load(const char* const* paths, size_t count);
RTCHECK_EXPORT rtcheck_policy* rtcheck_policy_parse(const char* name, const char* text,
                                                    size_t length);
RTCHECK_EXPORT bool rtcheck_policy_is_valid(const rtcheck_policy* policy);
/* The errors and warnings from loading, as text. */
RTCHECK_EXPORT const char* rtcheck_policy_diagnostics(const rtcheck_policy* policy);
RTCHECK_EXPORT void rtcheck_policy_free(rtcheck_policy* policy);

/* A change is a batch of statements to add and remove. Each is `owner.role <- member` if
 * `member_role` is NULL, and otherwise `owner.role <- member.member_role`. If a statement cannot be
 * recorded, the whole change fails when it is applied. */
RTCHECK_EXPORT rtcheck_change* rtcheck_change_new(void);
RTCHECK_EXPORT void rtcheck_change_add(rtcheck_change* change, const char* owner, const char* role,
                                       const char* member, const char* member_role);
RTCHECK_EXPORT void rtcheck_change_remove(rtcheck_change* change, const char* owner,
                                          const char* role, const char* member,
                                          const char* member_role);
RTCHECK_EXPORT void rtcheck_change_free(rtcheck_change* change);
/* Returns a new policy with the change applied, which is not valid if the change has an error. The
 * old and the new policy may be freed in any order. */
RTCHECK_EXPORT rtcheck_policy* rtcheck_policy_changed(const rtcheck_policy* policy,
                                                      const rtcheck_change* change);

/* Each returns a new policy, which is not valid if a credential has an error. Set the audience
 * before adding any credential that names one. Paths are files, or folders of .jwt and .jws
 * files. */
RTCHECK_EXPORT rtcheck_policy* rtcheck_policy_with_audience(const rtcheck_policy* policy,
                                                            const char* audience);
RTCHECK_EXPORT rtcheck_policy* rtcheck_policy_load_credentials(const rtcheck_policy* policy,
                                                               const char* const* paths,
                                                               size_t count);
RTCHECK_EXPORT rtcheck_policy* rtcheck_policy_parse_credentials(const rtcheck_policy* policy,
                                                                const char* name, const char* text,
                                                                size_t length);

/* A request asks whether `member` is in the role `owner.role`. If a setter fails, the request is
 * answered with RTCHECK_ERROR. */
RTCHECK_EXPORT rtcheck_request* rtcheck_request_new(const char* owner, const char* role,
                                                    const char* member);
RTCHECK_EXPORT void rtcheck_request_set_int(rtcheck_request* request, const char* name,
                                            int64_t value);
RTCHECK_EXPORT void rtcheck_request_set_bool(rtcheck_request* request, const char* name,
                                             bool value);
RTCHECK_EXPORT void rtcheck_request_set_string(rtcheck_request* request, const char* name,
                                               const char* value);
/* Reads the text as the parameter's type: an integer of any size or an RFC 3339 time, true or
 * false, the text itself, or a JSON array. */
RTCHECK_EXPORT void rtcheck_request_set_text(rtcheck_request* request, const char* name,
                                             const char* text);
/* Presents a signed token that counts for this request only. */
RTCHECK_EXPORT void rtcheck_request_add_credential(rtcheck_request* request, const char* token);
RTCHECK_EXPORT void rtcheck_request_set_budget(rtcheck_request* request, uint64_t steps);
/* Limits the time of each decision or listing made with this request, counted from its start. */
RTCHECK_EXPORT void rtcheck_request_set_timeout(rtcheck_request* request, uint32_t milliseconds);
RTCHECK_EXPORT void rtcheck_request_set_explain(rtcheck_request* request, bool explain);
RTCHECK_EXPORT void rtcheck_request_free(rtcheck_request* request);

RTCHECK_EXPORT rtcheck_answer* rtcheck_decide(const rtcheck_policy* policy,
                                              const rtcheck_request* request);
/* True only for RTCHECK_PERMIT. */
RTCHECK_EXPORT bool rtcheck_answer_permits(const rtcheck_answer* answer);
RTCHECK_EXPORT rtcheck_verdict rtcheck_answer_verdict(const rtcheck_answer* answer);
/* The name of the missing parameter at `index`, or NULL if `index` is past the last one. */
RTCHECK_EXPORT const char* rtcheck_answer_missing(const rtcheck_answer* answer, size_t index);
RTCHECK_EXPORT const char* rtcheck_answer_condition(const rtcheck_answer* answer);
/* Whether satisfying the condition is also enough for a permit. */
RTCHECK_EXPORT bool rtcheck_answer_condition_is_exact(const rtcheck_answer* answer);
/* Why the verdict is unknown, such as "budget"; otherwise "none". */
RTCHECK_EXPORT const char* rtcheck_answer_cause(const rtcheck_answer* answer);
RTCHECK_EXPORT const char* rtcheck_answer_explanation(const rtcheck_answer* answer);
RTCHECK_EXPORT const char* rtcheck_answer_diagnostics(const rtcheck_answer* answer);
RTCHECK_EXPORT void rtcheck_answer_free(rtcheck_answer* answer);

/* Lists the members of the request's role. The request's member is ignored, so pass "". */
RTCHECK_EXPORT rtcheck_memberships* rtcheck_members(const rtcheck_policy* policy,
                                                    const rtcheck_request* request);
/* Lists the roles of the request's member: those with the request's role name, or all roles if that
 * name is "". The request's owner is ignored. */
RTCHECK_EXPORT rtcheck_memberships* rtcheck_roles(const rtcheck_policy* policy,
                                                  const rtcheck_request* request);
RTCHECK_EXPORT bool rtcheck_memberships_is_complete(const rtcheck_memberships* listing);
/* The listing as JSON, as `rtcheck members --json` and `rtcheck roles --json` print it. */
RTCHECK_EXPORT const char* rtcheck_memberships_json(const rtcheck_memberships* listing);
RTCHECK_EXPORT void rtcheck_memberships_free(rtcheck_memberships* listing);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming, performance-enum-size, *-use-enum-class) */

#endif
