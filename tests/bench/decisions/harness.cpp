#include "tests/bench/decisions/harness.hpp"

#include <malloc.h>

#include <charconv>
#include <fstream>
#include <map>
#include <span>

namespace bench {
namespace {

template <std::size_t Count>
void read_rows(const std::filesystem::path& path, const auto& take) {
  std::ifstream file(path);
  if (!file) {
    throw std::runtime_error("cannot read " + path.string());
  }
  for (std::string line; std::getline(file, line);) {
    std::array<std::string_view, Count> cells;
    for (std::string_view rest = line; std::string_view& cell : cells) {
      cell = rest.substr(0, rest.find('\t'));
      rest.remove_prefix(std::min(rest.size(), cell.size() + 1));
    }
    take(cells);
  }
}

std::int64_t number_in(std::string_view text) {
  std::int64_t number = 0;
  std::from_chars(text.begin(), text.end(), number);
  return number;
}

std::int64_t status_bytes(std::string_view key) {
  std::ifstream status("/proc/self/status");
  std::int64_t kilobytes = 0;
  for (std::string word; status >> word && word != key;) {
  }
  status >> kilobytes;
  return 1024 * kilobytes;
}

}  // namespace

void read_facts(const Job& job, const std::function<void(const Fact&)>& take) {
  read_rows<4>(job.folder / "facts.tsv", [&](const auto& cells) {
    take({.kind = cells[0], .first = cells[1], .second = cells[2], .number = number_in(cells[3])});
  });
}

std::vector<Request> read_requests(const Job& job) {
  std::vector<Request> requests;
  read_rows<5>(job.folder / "requests.tsv", [&](const auto& cells) {
    requests.push_back(
        {.resource = std::string(cells[0]),
         .member = std::string(cells[1]),
         .numbers = {number_in(cells[2]), number_in(cells[3]), number_in(cells[4])}});
  });
  return requests;
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void measure_load(const std::function<void()>& load) {
  const std::int64_t before = status_bytes("RssAnon:");
  const std::int64_t all_before = status_bytes("VmRSS:");
  const auto start = Clock::now();
  load();
  std::cout << "load " << seconds_since(start) << '\n';
  malloc_trim(0);
  std::cout << "bytes " << status_bytes("RssAnon:") - before << '\n'
            << "peak " << status_bytes("VmHWM:") - all_before << '\n';
}

}  // namespace bench

int main(int argc, char** argv) try {
  const std::map<std::string_view, void (*)(const bench::Job&)> contenders{
      {"floor", bench::run_floor},     {"sqlite", bench::run_sqlite},
      {"rtcheck", bench::run_rtcheck}, {"threads", bench::run_threads},
      {"changes", bench::run_changes}, {"listings", bench::run_listings}};
  const std::span words(argv, static_cast<std::size_t>(argc));
  if (words.size() != 4 || !contenders.contains(words[1])) {
    throw std::runtime_error(
        "usage: floor|sqlite|rtcheck|threads|changes|listings WORKLOAD FOLDER");
  }
  std::ios::sync_with_stdio(false);
  contenders.at(words[1])({.workload = words[2], .folder = words[3]});
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
