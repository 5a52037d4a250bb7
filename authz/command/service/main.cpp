// The program behind `rtcheck serve` and `rtcheck store`.
#include <algorithm>
#include <csignal>
#include <filesystem>

#include "authz/command/service/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/memory.hpp"
#include "authz/service/store/place.hpp"
#include "authz/service/store/store.hpp"

namespace rtcheck::cli {
namespace {

std::vector<Diagnostic> errors_of_running(const std::vector<std::string>& words,
                                          Invocation& invocation) {
  try {
    if (words.empty() || (words.front() != "serve" && words.front() != "store")) {
      throw UsageError("this program is run by `rtcheck serve` and `rtcheck store`");
    }
    (words.front() == "serve" ? run_serve : run_store)({words.begin() + 1, words.end()},
                                                       invocation);
    return flush_output() ? std::vector<Diagnostic>()
                          : std::vector<Diagnostic>{{.message = "cannot write the result"}};
  } catch (const UsageError& error) {
    return {{.message = error.what(), .hint = error.hint}};
  } catch (const InputError& error) {
    return error.diagnostics;
  } catch (const store::UncertainCommit& failure) {
    return {{.message = std::string("the store did not confirm the change: ") + failure.what(),
             .hint = "it is made whole or not at all, and an export shows which"}};
  } catch (const store::Failure& failure) {
    return {{.message = std::string("cannot use the store: ") + failure.what(),
             .hint = "nothing in it has changed"}};
  } catch (const std::exception& failure) {
    return {{.message = failure.what(), .hint = "see `rtcheck " + words.front() + " --help`"}};
  }
}

}  // namespace

store::Paths policy_paths(const Invocation& invocation) {
  // A "file not found" message would quote the password.
  if (std::ranges::any_of(invocation.files, [](const std::string& path) {
        std::error_code ignored;
        return store::mentions_password(path) && !std::filesystem::exists(path, ignored);
      })) {
    throw UsageError("a password stands where a policy file should",
                     "put the whole connection string in quotes");
  }
  if (invocation.files.empty() || std::ranges::count(invocation.files, "-") +
                                          std::ranges::count(invocation.trust.credentials, "-") >
                                      0) {
    throw UsageError("name the policy's files or folders",
                     "they cannot come from standard input here");
  }
  return {.policy = invocation.files,
          .credentials = invocation.trust.credentials,
          .audience = invocation.trust.audience};
}

}  // namespace rtcheck::cli

int main(int argc, char** argv) try {
  rtcheck::cli::exit_when_gmp_lacks_memory();
  // A closed pipe or a full quota is then an error like any other.
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  rtcheck::cli::Invocation invocation;
  std::vector<rtcheck::Diagnostic> errors = rtcheck::cli::errors_of_running(words, invocation);
  return errors.empty() ? 0
                        : static_cast<int>(rtcheck::cli::print_decision(
                              {.answer = {.diagnostics = std::move(errors)}},
                              std::ranges::count(words, "--json") > 0));
} catch (...) {
  return static_cast<int>(rtcheck::cli::ExitStatus::error);
}
