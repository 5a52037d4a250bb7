#include "authz/service/service.hpp"

#include "authz/service/endpoints/file_watch.hpp"
#include "authz/service/endpoints/log.hpp"
#include "authz/service/endpoints/router.hpp"
#include "authz/support/input_error.hpp"
#include "authz/support/policy_files.hpp"

namespace rtcheck::service {
namespace {

std::vector<std::filesystem::path> files_of(const Settings& settings) {
  using authz::PolicyFiles;
  std::vector<std::filesystem::path> files;
  for (const auto& [paths, kind] : {std::pair{&settings.paths.policy, PolicyFiles::Kind::policy},
                                    {&settings.paths.credentials, PolicyFiles::Kind::tokens}}) {
    for (const std::string& path : *paths) {
      std::ranges::move(PolicyFiles::paths_for(path, kind), std::back_inserter(files));
    }
  }
  if (settings.tokens_file) {
    files.emplace_back(*settings.tokens_file);
  }
  if (settings.http.tls) {
    files.insert(files.end(), {settings.http.tls->certificate, settings.http.tls->key});
  }
  return files;
}

/// A reload would find a pipe empty, and so drop the bans that came through it.
void require_rereadable(const Settings& settings) {
  for (const std::filesystem::path& path : files_of(settings)) {
    if (std::error_code ignored; std::filesystem::is_other(path, ignored)) {
      throw authz::InputError("`" + path.string() + "` cannot be read a second time",
                              "the service reloads its files, so give a regular one");
    }
  }
}

bool try_reload(const std::string& what, const std::function<void()>& reload) {
  try {
    reload();
    return true;
  } catch (const authz::InputError& rejected) {
    note("kept the last good " + what, rejected.diagnostics);
  } catch (const std::exception& failure) {
    note("kept the last good " + what + ": " + failure.what());
  }
  return false;
}

void check_exposure(const Settings& settings, const http::Server& server) {
  if (server.is_on_loopback()) {
    return;
  }
  if (!settings.tokens_file && !settings.allows_anyone_remote) {
    throw authz::InputError(
        "anyone who can reach that address could ask",
        "give --tokens, or say that this is meant with --allow-unauthenticated");
  }
  if (!settings.http.tls) {
    note("warning: without TLS, others on the network can read and forge requests and answers");
  }
}

void note_policy(const std::string& event, LivePolicy& live) {
  note(event + " the policy " + live.snapshot()->sha256, live.warnings());
}

}  // namespace

void serve(const Settings& settings,
           const std::function<void(const std::string& url)>& on_listening) {
  require_rereadable(settings);
  FileWatch watch([&] { return files_of(settings); });
  http::Server server(settings.http);
  check_exposure(settings, server);
  Callers callers(settings.tokens_file);
  LivePolicy live(settings.paths, settings.store);
  note_policy("loaded", live);
  const auto log = settings.log_file ? std::make_unique<DecisionLog>(*settings.log_file) : nullptr;
  Metrics metrics;
  const Router router{.live = live,
                      .callers = callers,
                      .bounds = settings.bounds,
                      .server = server,
                      .metrics = metrics,
                      .log = log.get(),
                      .url = settings.url.value_or(server.url())};

  const auto reload = [&] {
    const bool has_policy = try_reload("policy", [&] {
      live.reload();
      note_policy("reloaded", live);
    });
    const bool has_tokens = try_reload("tokens", [&] { callers.reload(); });
    const bool has_certificate = try_reload("certificate", [&] { server.reload_tls(); });
    metrics.count_reload(has_policy && has_tokens && has_certificate);
  };
  const std::jthread watcher = watch.start(reload, [&] { return live.awaits_reload(); });
  server.run({.handle = std::bind_front(&Router::handle, &router),
              .on_listening = [&] { on_listening(server.url()); },
              .on_hangup =
                  [&] {
                    watch.trigger();
                    if (log) {
                      log->reopen();
                    }
                  }});
}

}  // namespace rtcheck::service
