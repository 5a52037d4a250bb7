/* Asks examples/spending.rt whether Ben may make two payments. */
#include <rtcheck/rtcheck.h>
#include <stdio.h>

static bool may_pay(const rtcheck_policy* policy, const char* payer, int64_t amount) {
  rtcheck_request* request = rtcheck_request_new("Acme", "pay", payer);
  rtcheck_request_set_int(request, "amount", amount);
  rtcheck_answer* answer = rtcheck_decide(policy, request);
  const bool permitted = rtcheck_answer_permits(answer);
  rtcheck_answer_free(answer);
  rtcheck_request_free(request);
  return permitted;
}

int main(void) {
  const char* path = "examples/spending.rt";
  rtcheck_policy* policy = rtcheck_policy_load(&path, 1);
  const bool is_valid = rtcheck_policy_is_valid(policy);
  (void)fputs(rtcheck_policy_diagnostics(policy), stderr);

  printf("5000: %s\n", may_pay(policy, "Ben", 5000) ? "paid" : "refused");
  printf("200000: %s\n", may_pay(policy, "Ben", 200000) ? "paid" : "refused");
  rtcheck_policy_free(policy);
  return is_valid ? 0 : 1;
}
