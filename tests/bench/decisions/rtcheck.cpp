#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>
#include <optional>
#include <rtcheck/rtcheck.hpp>
#include <span>
#include <thread>

#include "tests/bench/decisions/harness.hpp"

// rtcheck through its public interface, with the default options.
namespace bench {
namespace {

rtcheck::Policy valid(const rtcheck::Policy& policy) {
  if (!policy) {
    throw std::runtime_error(to_string(policy.diagnostics().front()));
  }
  return policy;
}

rtcheck::Policy load(const Job& job) {
  return valid(rtcheck::Policy::load({job.folder / "policy.rt"}));
}

/// Fills in one request again and again, as a prepared statement is bound.
class Asker {
 public:
  explicit Asker(const std::string& workload) {
    const std::map<std::string, std::vector<std::string>> names{
        {"rbac", {"use"}},
        {"drive", {"view"}},
        {"polynomial", {"Permit", "Level_A", "Level_B", "Level_C"}},
        {"delegation", {"pay", "amount"}}};
    request_.role = names.at(workload).front();
    for (const std::string& name : std::span(names.at(workload)).subspan(1)) {
      numbers_.push_back(&request_.with[name]);
    }
  }

  bool operator()(const rtcheck::Policy& policy, const Request& request) {
    request_.owner = request.resource;
    request_.member = request.member;
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      *numbers_[i] = request.numbers[i];
    }
    const rtcheck::Answer answer = policy.decide(request_);
    if (!answer && answer.verdict != rtcheck::Verdict::deny) {
      throw std::runtime_error("a request was not settled");
    }
    return static_cast<bool>(answer);
  }

 private:
  rtcheck::Request request_;
  std::vector<rtcheck::Value*> numbers_;
};

/// A thread for each policy goes round the requests for a fixed time, from a place of its own.
double checks_per_second(const std::vector<rtcheck::Policy>& policies, const Job& job,
                         const std::vector<Request>& requests) {
  const std::size_t thread_count = policies.size();
  const auto start = Clock::now();
  std::atomic<std::size_t> checks = 0;
  std::vector<std::jthread> threads;
  threads.reserve(thread_count);
  for (std::size_t thread = 0; thread < thread_count; ++thread) {
    threads.emplace_back(
        [&, policy = policies[thread], first = thread * requests.size() / thread_count] {
          Asker ask(job.workload);
          std::size_t done = 0;
          for (; done % 256 != 0 || seconds_since(start) < 0.3; ++done) {
            ask(policy, requests[(first + done) % requests.size()]);
          }
          checks += done;
        });
  }
  threads.clear();
  return static_cast<double>(checks) / seconds_since(start);
}

class Published {
 public:
  explicit Published(const rtcheck::Policy& policy) : policy_(policy) {}

  rtcheck::Policy get() {
    const std::scoped_lock lock(mutex_);
    return policy_;
  }
  void change(const rtcheck::Change& change) {
    rtcheck::Policy next = valid(get().changed(change));
    const std::scoped_lock lock(mutex_);
    std::swap(policy_, next);
  }

 private:
  std::mutex mutex_;
  rtcheck::Policy policy_;
};

}  // namespace

void run_rtcheck(const Job& job) {
  std::optional<rtcheck::Policy> loaded;
  measure_load([&] { loaded = load(job); });
  Asker ask(job.workload);
  if (loaded) {
    measure_checks(job,
                   [&, policy = *loaded](const Request& request) { return ask(policy, request); });
  }
}

void run_threads(const Job& job) {
  const rtcheck::Policy policy = load(job);
  const rtcheck::Policy unrelated = load(job);
  const std::vector<Request> requests = read_requests(job);
  for (int round = 0; round < 31; ++round) {
    const double one = checks_per_second({policy}, job, requests);
    std::cout << "speedup " << checks_per_second({policy, policy}, job, requests) / one << '\n'
              << "ceiling " << checks_per_second({policy, unrelated}, job, requests) / one << '\n';
  }
}

// For drive. It adds new users and removes loaded documents, for long enough that the policy is
// rebuilt several times. A reader goes on meanwhile, and must not see a snapshot change.
void run_changes(const Job& job) {
  constexpr std::size_t pairs = 20'000;
  std::vector<rtcheck::PlainStatement> loaded;
  read_facts(job, [&](const Fact& fact) {
    if (loaded.size() < pairs && fact.first.starts_with("doc:")) {
      loaded.push_back(
          {.owner = std::string(fact.first), .role = "parent", .member = std::string(fact.second)});
    }
  });
  const auto start = Clock::now();
  Published published(load(job));
  std::cout << "load " << seconds_since(start) << '\n';

  std::atomic<bool> saw_change = false;
  const std::jthread reader([&](const std::stop_token& stop) {
    const std::vector<Request> requests = read_requests(job);
    Asker ask(job.workload);
    for (std::size_t i = 0; !stop.stop_requested(); i = (i + 1) % requests.size()) {
      const rtcheck::Policy snapshot = published.get();
      const bool is_allowed = ask(snapshot, requests[i]);
      saw_change = saw_change || is_allowed != ask(snapshot, requests[i]);
    }
  });
  std::vector<double> times;
  for (std::size_t i = 0; i < loaded.size(); ++i) {
    const rtcheck::PlainStatement joins{.owner = "group:" + std::to_string(i % 5000),
                                        .role = "member",
                                        .member = "newcomer:" + std::to_string(i)};
    for (const rtcheck::Change& change :
         {rtcheck::Change{.add = {joins}}, rtcheck::Change{.remove = {loaded[i]}}}) {
      const auto before = Clock::now();
      published.change(change);
      times.push_back(seconds_since(before));
    }
  }
  const rtcheck::Policy last = published.get();
  if (saw_change || !last.decide({.owner = "group:0", .role = "member", .member = "newcomer:0"}) ||
      last.decide({.owner = loaded[0].owner, .role = "parent", .member = loaded[0].member})) {
    throw std::runtime_error("a snapshot is wrong");
  }
  for (const double time : times) {
    std::cout << "change " << time << '\n';
  }
}

}  // namespace bench
