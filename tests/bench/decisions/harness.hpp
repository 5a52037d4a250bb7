#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

/// What the contenders in C++ share. `contenders.py` describes what they print.
namespace bench {

using Clock = std::chrono::steady_clock;

struct Fact {
  std::string_view kind;
  std::string_view first;
  std::string_view second;
  std::int64_t number;
};

struct Request {
  std::string resource;
  std::string member;
  std::array<std::int64_t, 3> numbers;
};

struct Job {
  std::string workload;
  std::filesystem::path folder;
};

void read_facts(const Job& job, const std::function<void(const Fact&)>& take);
std::vector<Request> read_requests(const Job& job);

double seconds_since(Clock::time_point start);
/// Prints the time that it takes, and by how much the resident memory grows.
void measure_load(const std::function<void()>& load);

/// Prints each answer with its time, and the time of doing nothing.
void measure_checks(const Job& job, const auto& check) {
  struct Sample {
    bool is_allowed;
    Clock::duration time;
    Clock::duration idle;
  };
  const std::vector<Request> requests = read_requests(job);
  std::vector<Sample> samples(requests.size());
  for (std::size_t i = 0; i < requests.size(); ++i) {
    // A service has just written the request that it asks about.
    const Request request = requests[i];  // NOLINT(performance-unnecessary-copy-initialization)
    const auto before = Clock::now();
    const auto start = Clock::now();
    const bool is_allowed = check(request);
    samples[i] = {.is_allowed = is_allowed, .time = Clock::now() - start, .idle = start - before};
  }
  for (const auto& [is_allowed, time, idle] : samples) {
    std::cout << is_allowed << ' ' << time.count() << ' ' << idle.count() << '\n';
  }
}

void run_floor(const Job& job);
void run_sqlite(const Job& job);
void run_rtcheck(const Job& job);
void run_threads(const Job& job);
void run_changes(const Job& job);
void run_listings(const Job& job);

}  // namespace bench
