// The page of `export --format html`: one file, in which the reader plays against a certificate or explores a range of
// speeds (docs/commands/page.md).
//
// The page's script and style are the files in page/, which the build joins into one template. This code only supplies
// the data: certificates in their own formats, with the claims that the checker found.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "math/algebraic.hpp"
#include "stretchproof/certificate.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

struct ProofSet;

/// It checks the certificate first, which must not be a book. Both throw InputError, TooLarge and Stopped.
std::string certificate_page(const Json& file, const Budget& budget);
std::string range_page(const ProofSet& set, const Budget& budget);

/// What the script needs to play a certificate, which this does not check: {"file"}, with "board" for a map and
/// "speed" for a range of speeds. Nothing for a kind that it cannot play.
std::optional<Json> game_data(const Json& file, const Budget& budget);
/// A speed with few digits, inside the interval if that is more than a point.
Number plain_speed(const Algebraic& from, const std::optional<Algebraic>& to);
/// As verify(), but an invalid certificate is an InputError.
Verification require_valid(std::string_view text, const Limits& limits);
/// The template with this data in it.
std::string page_with(const Json& data);
std::string_view page_template();

}  // namespace stretchproof
