#include "authz/command/service/commands.hpp"

#include <fmt/core.h>

#include "authz/command/shared/input.hpp"
#include "authz/service/store/archive.hpp"
#include "authz/service/store/entries.hpp"

namespace rtcheck::cli {
namespace {

constexpr const char* store_footer = R"(Actions:
  change POLICY...   Remove and add entries, as one revision, if the policy stays valid
  export             Print every entry, as JSON; with --only, as input for an audit
  import POLICY...   Fill an empty store from an export, given with --from; with --replace, any store

An entry is a statement, a role, key or revoke declaration, or a token.

Exit status:
  0 done, 2 usage or input error

Examples:
  rtcheck store change examples/policy.rt --store policy.db --add 'Email.Permit <- Dana'
  rtcheck store export --store policy.db > backup.json
  rtcheck store import examples/policy.rt --store policy.db --from backup.json --replace)";

/// Entries, as the options give them.
struct Given {
  std::vector<std::string> texts;
  std::vector<std::string> files;

  [[nodiscard]] bool is_empty() const { return texts.empty() && files.empty(); }
  [[nodiscard]] std::vector<std::string> entries(const char* option,
                                                 std::vector<Diagnostic>& warnings) const {
    std::vector<std::string> all;
    for (const std::string& text : texts) {
      std::ranges::move(store::entries_in({.name = option, .text = text}, warnings),
                        std::back_inserter(all));
    }
    for (const std::string& path : files) {
      std::ranges::move(store::entries_in(read_source(path), warnings), std::back_inserter(all));
    }
    return all;
  }
};

void write_to(const std::string& place, const store::WriteRequest& write_request,
              const Invocation& invocation) {
  store::Replica replica(
      std::make_shared<const store::BasePolicy>(store::BasePolicy::read(policy_paths(invocation))));
  store::Store opened(place, store::IfAbsent::create);
  // Most of the reading is done before other writers have to wait.
  replica.follow(opened.updates_since({}));
  const bool had_unread = replica.unread().size() > 0;
  store::Store::Writer writer(opened);
  store::WriteResult result = replica.write(write_request, writer);
  if (had_unread || write_request.restores) {
    std::ranges::move(replica.unread().warnings(), std::back_inserter(result.warnings));
  }
  if (opened.is_new() && !write_request.restores) {
    result.warnings.push_back({.severity = Severity::warning,
                               .message = "there was no store at that place, so this is a new one",
                               .hint = "if you meant one that is in use, check --store"});
  }
  const auto revision = static_cast<std::uint64_t>(result.revision);
  print_diagnostics(result.warnings);
  if (invocation.wants_json) {
    print_object([&](authz::JsonWriter& json) { json.field("revision", revision); },
                 result.warnings);
  } else {
    print(fmt::format("revision {}\n", revision));
  }
}

void export_from(const std::string& place, std::optional<store::Part> part) {
  store::Updates all = store::Store(place, store::IfAbsent::fail).updates_since({});
  if (all.is_from_standby) {
    print_diagnostics(std::vector<Diagnostic>{
        {.severity = Severity::warning,
         .message = "this export is from a standby, so it may lack the latest writes",
         .hint =
             fmt::format("it has revision {}", static_cast<std::uint64_t>(all.cursor.revision))}});
  }
  print(part ? export_part(std::move(all), *part) : export_store(std::move(all)));
}

}  // namespace

void run_store(std::vector<std::string> words, Invocation& invocation) {
  CLI::App app("Change, export or import a store. A running service follows it.",
               "rtcheck store ACTION [POLICY...]");
  app.footer(store_footer);
  std::optional<std::string> place;
  std::optional<std::string> archive;
  Given added;
  Given removed;
  add_value(app, "--store", "PLACE", place,
            "An SQLite file, or a PostgreSQL URL or connection string");
  add_list(app, "--add", "TEXT", added.texts, "Add these entries; may be repeated");
  add_list(app, "--add-file", "FILE", added.files,
           "Add the entries in a file, or in - for standard input");
  add_list(app, "--remove", "TEXT", removed.texts, "Remove these entries, which must be there");
  add_list(app, "--remove-file", "FILE", removed.files, "Remove the entries in a file");
  add_value(app, "--from", "FILE", archive, "The export to import");
  bool replaces = false;
  app.add_flag("--replace", replaces,
               "Import in the place of the present entries, as one revision");
  std::optional<store::Part> part;
  add_choice(app, "--only", {"statements", "tokens"},
             "Export these as a policy or a credential file")
      ->each([&](const std::string& name) {
        part = name == "tokens" ? store::Part::tokens : store::Part::statements;
      });
  add_trust(app, invocation.trust);
  if (!parse(app, std::move(words), invocation)) {
    print(std::get<Show>(invocation.action).text);
    return;
  }
  if (invocation.files.empty() || !place) {
    throw UsageError("give an action and --store", "see `rtcheck store --help`");
  }
  const std::string action = invocation.files.front();
  invocation.files.erase(invocation.files.begin());
  const bool has_edits = !added.is_empty() || !removed.is_empty();
  if (replaces && action != "import") {
    throw UsageError("--replace goes with `import`", "see `rtcheck store --help`");
  }
  if (action == "export" && !has_edits && !archive && invocation.files.empty()) {
    export_from(*place, part);
  } else if (action == "import" && !part && !has_edits && archive) {
    store::WriteRequest write_request = store::read_archive(read_source(*archive));
    write_request.replaces = replaces;
    write_to(*place, write_request, invocation);
  } else if (action == "change" && !part && has_edits && !archive) {
    store::WriteRequest write_request;
    write_request.remove = removed.entries("<--remove>", write_request.warnings);
    write_request.add = added.entries("<--add>", write_request.warnings);
    write_to(*place, write_request, invocation);
  } else {
    throw UsageError(
        "write `change POLICY...` with --add or --remove, `export` alone, or `import POLICY... "
        "--from FILE`",
        "see `rtcheck store --help`");
  }
}

}  // namespace rtcheck::cli
