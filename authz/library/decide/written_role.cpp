#include "authz/library/decide/written_role.hpp"

#include "authz/support/diagnostics.hpp"

namespace rtcheck::authz {

std::optional<policy::Formula> read_written_role(std::string_view text,
                                                 const policy::Policy& checked,
                                                 engine::ValuePool& pool,
                                                 std::vector<Diagnostic>& diagnostics,
                                                 policy::Requested what) {
  engine::Sources sources;
  const engine::FileId file = sources.add("<request>", std::string(text));
  engine::Diagnostics found;
  std::optional<policy::Formula> role = read_requested(what, sources, file, checked, pool, found);
  publish(std::move(found), sources, diagnostics);
  return role;
}

}  // namespace rtcheck::authz
