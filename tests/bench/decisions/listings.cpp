#include <algorithm>
#include <rtcheck/rtcheck.hpp>
#include <set>

#include "tests/bench/decisions/harness.hpp"

// Listings on drive, beside a check of every candidate.
namespace bench {
namespace {

constexpr std::size_t listings_of_each_kind = 60;

std::vector<std::string> names_of_type(const Job& job, std::string_view type) {
  std::set<std::string> names;
  read_facts(job, [&](const Fact& fact) {
    if (fact.first.starts_with(type)) {
      names.emplace(fact.first);
    }
  });
  return {names.begin(), names.end()};
}

/// Prints the entries and the two times. The checks must permit just what is listed.
void compare_listing(const rtcheck::Policy& policy, const Job& job, bool lists_members) {
  const std::string_view kind = lists_members ? "members" : "roles";
  const std::string_view type = lists_members ? "user:" : "doc:";
  const auto asked = lists_members ? &rtcheck::Request::member : &rtcheck::Request::owner;
  const auto found = lists_members ? &rtcheck::Membership::member : &rtcheck::Membership::owner;
  const std::vector<std::string> candidates = names_of_type(job, type);
  std::vector<Request> requests = read_requests(job);
  requests.resize(listings_of_each_kind);
  for (const Request& sample : requests) {
    rtcheck::Request request{.owner = sample.resource, .role = "view", .member = sample.member};
    auto start = Clock::now();
    const rtcheck::Memberships listing =
        lists_members ? policy.members(request) : policy.roles(request);
    const double listing_time = seconds_since(start);

    std::vector<std::string_view> permitted;
    start = Clock::now();
    for (const std::string& candidate : candidates) {
      request.*asked = candidate;
      if (policy.decide(request)) {
        permitted.push_back(candidate);
      }
    }
    const double checking_time = seconds_since(start);

    std::vector<std::string_view> listed;
    for (const rtcheck::Membership& entry : listing.entries) {
      if (entry.answer && (entry.*found).starts_with(type)) {
        listed.push_back(entry.*found);
      }
    }
    if (!listing.is_complete || listed != permitted) {
      throw std::runtime_error("a listing differs from the checks");
    }
    std::cout << kind << "_entries " << listing.entries.size() << '\n'
              << kind << "_listing " << listing_time << '\n'
              << kind << "_checking " << checking_time << '\n';
  }
}

}  // namespace

void run_listings(const Job& job) {
  const rtcheck::Policy policy = rtcheck::Policy::load({job.folder / "policy.rt"});
  compare_listing(policy, job, true);
  compare_listing(policy, job, false);
}

}  // namespace bench
