#include "authz/service/store/archive.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "authz/service/store/entries.hpp"
#include "authz/support/format_error.hpp"
#include "authz/support/json/json_fields.hpp"
#include "engine/base/value_pool.hpp"
#include "engine/text/encoding.hpp"

namespace rtcheck::store {

std::string export_store(Updates all) {
  std::ranges::sort(all.edits, {}, &Edit::entry);
  std::string text =
      fmt::format(R"({{"format": "rtcheck-store", "version": 1, "revision": {}, "entries": [)",
                  static_cast<std::uint64_t>(all.cursor.revision));
  for (const Edit& edit : all.edits) {
    text.append(&edit == all.edits.data() ? "\n  " : ",\n  ").append(engine::quoted(edit.entry));
  }
  return text + "\n]}\n";
}

std::string export_part(Updates all, Part part) {
  std::ranges::sort(all.edits, {}, &Edit::entry);
  std::string text;
  for (const Edit& edit : all.edits) {
    if (is_token(edit.entry) == (part == Part::tokens)) {
      text.append(edit.entry).append("\n");
    }
  }
  return text;
}

WriteRequest read_archive(const Source& archive) {
  try {
    const std::string text = authz::with_plain_spaces(engine::decoded(archive.text));
    authz::JsonReader reader;
    const auto fields = authz::JsonFields::parse(
        reader, text, "the export", "give what `rtcheck store export` printed, in version 1");
    constexpr std::int64_t most = std::int64_t{1} << 53U;
    if (fields.text("format") != "rtcheck-store" ||
        fields.number(fields.get("version"), most) != 1) {
      fields.refuse("is in another format, or of a later version");
    }
    fields.allow_only({"format", "version", "revision", "entries"});
    WriteRequest write_request{
        .restores = static_cast<Revision>(fields.number(fields.get("revision"), most))};
    for (std::size_t number = 1; const std::string& entry : fields.texts("entries")) {
      std::ranges::move(
          entries_in({.name = fmt::format("{}#{}", archive.name, number++), .text = entry},
                     write_request.warnings),
          std::back_inserter(write_request.add));
    }
    return write_request;
  } catch (const authz::FormatError& format_error) {
    throw authz::InputError({format_error.in(archive.name)});
  }
}

}  // namespace rtcheck::store
