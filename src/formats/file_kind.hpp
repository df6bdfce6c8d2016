// Says what a file is when it is not what was asked for, so that the message can tell the user what to do next.
#pragma once

#include <string>
#include <string_view>

namespace stretchproof {

/// Completes "this seems to be ...", from the start of the file's text.
std::string kind_of_file(std::string_view text);

}  // namespace stretchproof
