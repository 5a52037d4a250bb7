#pragma once

namespace rtcheck::cli {

/// GMP cannot report that memory has run out, and by itself it aborts. After this it ends the
/// process as any other error does.
void exit_when_gmp_lacks_memory();

}  // namespace rtcheck::cli
