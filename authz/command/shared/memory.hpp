#pragma once

namespace rtcheck::cli {

/// GMP cannot report that memory has run out, and aborts by default. After this call it prints an
/// error and exits with the usual error status instead.
void exit_when_gmp_lacks_memory();

}  // namespace rtcheck::cli
