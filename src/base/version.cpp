#include "stretchproof/version.hpp"

namespace stretchproof {

std::string_view version() { return STRETCHPROOF_VERSION; }

}  // namespace stretchproof
