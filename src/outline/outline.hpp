// An outline is an adversary or a map in a small part of the space. docs/formats/outline.md defines it.
//
// No checker reads one. It is unfolded to the full certificate, and that is checked, so nothing in this folder is
// trusted.
#pragma once

#include <string_view>

#include "base/budget.hpp"
#include "check/recognise.hpp"
#include "formats/adversary.hpp"
#include "formats/map.hpp"

namespace stretchproof {

inline constexpr std::string_view outline_format = "stretchproof-outline";

/// Throws InputError unless the file is ours.
bool is_outline(const Json& file);
/// Its kind is that of the certificate that it stands for. Throws InputError for an unknown version or kind.
Recognised recognise_outline(const Json& outline);

// These throw InputError for what is malformed, TooLarge and Stopped. None checks the proof.

Json outline_of(const AdversaryCertificate& adversary, const Budget& budget);
Json outline_of(const MapCertificate& map, const Budget& budget);
/// An adversary or a map, from its full file or from its outline.
AdversaryCertificate read_adversary(const Json& file, const Budget& budget);
MapCertificate read_map(const Json& file, const Budget& budget);
/// The text of the full file that an outline stands for.
std::string unfolded_text(const Json& outline, const Budget& budget);
/// An outline as the full file. Any other file stays as it is.
Json unfolded(Json file, const Budget& budget);

}  // namespace stretchproof
