#include "authz/command/service/commands.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <ranges>
#include <thread>

#include "authz/service/service.hpp"
#include "engine/text/unicode.hpp"
#include "policy/syntax/literals.hpp"

namespace rtcheck::cli {
namespace {

constexpr const char* serve_footer =
    R"(It speaks OpenID AuthZEN 1.0. Files are read again when they change, and on SIGHUP.
SECONDS may also be a duration, such as 2m.

Exit status:
  0 stopped by SIGTERM or SIGINT, 2 usage or input error

Example:
  rtcheck serve examples/policy.rt &
  curl localhost:8181/access/v1/evaluation --json '{"subject": {"type": "principal", "id": "Charlie"},
    "action": {"name": "Permit"}, "resource": {"type": "principal", "id": "Email"}}')";

void add_count(CLI::App& app, const std::string& name, const std::string& help, std::size_t& count,
               std::size_t most) {
  app.add_option(name, count, fmt::format("{} (default {})", help, count))
      ->type_name("N")
      ->check(CLI::Range(std::size_t{1}, most).description(""));
}

void add_seconds(CLI::App& app, const std::string& name, const std::string& help,
                 std::chrono::seconds& time) {
  app.add_option_function<int>(
         name, [&time](int seconds) { time = std::chrono::seconds(seconds); },
         fmt::format("{} (default {})", help, time.count()))
      ->type_name("SECONDS")
      ->check(CLI::Range(1, 86'400).description(""))
      ->transform([](const std::string& text) {
        const std::optional<engine::Integer> duration = policy::read_duration(text);
        return duration ? duration->to_string() : text;
      });
}

std::set<std::string, std::less<>> read_actions(const std::vector<std::string>& lists) {
  std::set<std::string, std::less<>> actions;
  for (const std::string& list : lists) {
    // An empty list must not come to mean every action.
    if (list.empty()) {
      throw UsageError("--actions names no role", "write it as in `--actions view,edit`");
    }
    for (const auto name : std::views::split(list, ',')) {
      actions.emplace(engine::trimmed({name.begin(), name.end()}));
    }
  }
  return actions;
}

/// What the options say before they are put together.
struct Written {
  std::optional<std::string> listen;
  std::optional<std::string> store;
  service::StoreSettings store_settings;
  std::optional<std::string> certificate;
  std::optional<std::string> key;
  std::vector<std::string> actions;
};

void add_serve_options(CLI::App& app, Written& written, service::Settings& settings) {
  add_value(
      app, "--listen", "ADDRESS:PORT", written.listen,
      fmt::format("Where to listen (default {}); port 0 takes a free one", settings.http.listen));
  add_value(app, "--store", "PLACE", written.store,
            "Also decide by this store: an SQLite file, or a PostgreSQL URL or connection string");
  add_seconds(app, "--max-staleness", "Stop deciding after this long without word from the store",
              written.store_settings.max_staleness);
  add_list(app, "--actions", "NAME,...", written.actions,
           "The only roles that may be asked for and found");
  add_value(app, "--tokens", "FILE", settings.tokens_file,
            "Require bearer tokens; each line is some of ask,read,write and a token");
  app.add_flag("--allow-unauthenticated", settings.allows_anyone_remote,
               "Listen beyond loopback without --tokens");
  add_value(app, "--tls-certificate", "FILE", written.certificate,
            "Serve HTTPS with this certificate chain, in PEM");
  add_value(app, "--tls-key", "FILE", written.key, "Its private key");
  add_value(app, "--url", "URL", settings.url, "The address to give in the metadata document");
  add_value(app, "--decision-log", "FILE", settings.log_file,
            "Append a line of JSON for each decision; - is standard output");
  add_count(app, "--threads", "Threads that serve connections", settings.http.threads, 256);
  add_count(app, "--max-connections", "Refuse connections beyond these",
            settings.http.max_connections, 1'000'000);
  add_seconds(app, "--idle-timeout", "Close a connection that takes longer to bring a request",
              settings.http.idle_time);
  add_seconds(app, "--request-timeout", "Answer `unknown` after this long", settings.bounds.time);
}

}  // namespace

void run_serve(std::vector<std::string> words, Invocation& invocation) {
  CLI::App app("Answer requests over HTTP.", "rtcheck serve POLICY...");
  app.footer(serve_footer);
  service::Settings settings;
  settings.http.threads = std::clamp(std::thread::hardware_concurrency(), 1U, 8U);
  invocation.options.budget = settings.bounds.budget;
  Written written;
  add_serve_options(app, written, settings);
  add_budget(app, invocation.options);
  add_trust(app, invocation.trust);
  if (!parse(app, std::move(words), invocation)) {
    print(std::get<Show>(invocation.action).text);
    return;
  }
  if (written.certificate && written.key) {
    settings.http.tls = {.certificate = *written.certificate, .key = *written.key};
  } else if (written.certificate || written.key) {
    throw UsageError("TLS needs both --tls-certificate and --tls-key",
                     "see `rtcheck serve --help`");
  }
  if (written.store) {
    written.store_settings.place = *written.store;
    settings.store = written.store_settings;
  }
  if (settings.url && !settings.url->starts_with("https://") &&
      !settings.url->starts_with("http://")) {
    throw UsageError("--url is not a URL", "write it as in `--url https://pdp.example.com`");
  }
  if (settings.url) {
    // AuthZEN allows no query and no fragment in this URL.
    settings.url = settings.url->substr(0, settings.url->find_first_of("?#"));
  }
  while (settings.url && settings.url->ends_with('/')) {
    settings.url->pop_back();
  }
  settings.paths = policy_paths(invocation);
  settings.http.listen = written.listen.value_or(settings.http.listen);
  settings.bounds.actions = read_actions(written.actions);
  settings.bounds.budget = invocation.options.budget;
  service::serve(settings, [&](const std::string& url) {
    if (invocation.wants_json) {
      print_object([&](authz::JsonWriter& writer) { writer.field("url", url); });
    } else {
      print(fmt::format("listening on {}\n", url));
    }
    std::ignore = flush_output();
  });
}

}  // namespace rtcheck::cli
