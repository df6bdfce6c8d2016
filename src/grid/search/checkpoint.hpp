// Saves a search to a file, and loads it again (docs/formats/search.md).
//
// Only the memos are saved. Each is true by itself, so a search that starts from the root with them soon gets back to
// where it was. A damaged file cannot lead to a false bound, since the certificate is checked in the end.
#pragma once

#include <string>

#include "grid/search/tables.hpp"

namespace stretchproof {

/// Writes the file whole or not at all. No thread may be searching.
void save_checkpoint(const Tables& tables, const std::string& path);
/// Adds the file's memos to `tables`, or returns false if there is no file. Throws InputError if it is damaged or
/// belongs to another game.
bool load_checkpoint(Tables& tables, const std::string& path, const Budget& budget);

}  // namespace stretchproof
