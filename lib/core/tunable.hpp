// A build with POTTSBP_TUNABLE reads each tuned constant from the environment variable of its name,
// after "pottsbp_". That shows which of them a measurement would miss. Otherwise they are
// constexpr.
#pragma once

#ifdef POTTSBP_TUNABLE

#include <cstdlib>
#include <string>

namespace pottsbp::tuning {

inline double from_environment(const char* variable, double fallback) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::stod(text) : fallback;
}

}  // namespace pottsbp::tuning

#define POTTSBP_TUNED(type, name, value) \
  inline const type name = static_cast<type>(from_environment("pottsbp_" #name, value))

#else

#define POTTSBP_TUNED(type, name, value) inline constexpr type name = value

#endif
