// Finding an algorithm by name, path or text. load_algorithm() is declared in stretchproof/schedule.hpp.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/rules.hpp"

namespace stretchproof {

/// The text of "safe-set", of a file, or of an algorithm that is given as text. Of a file that is too long for rules,
/// and no map, only the start is read.
std::string algorithm_text(const std::string& name_or_path);
/// What a message calls the algorithm.
std::string algorithm_label(const std::string& name_or_path);

/// The rules of "safe-set", "greedy" on two machines, or a rule file, with `ratio` in place of their own unless it is
/// empty. Nothing if the file is JSON, as maps are.
std::optional<Rules> load_rules(const std::string& name_or_path, std::string_view ratio = {});

}  // namespace stretchproof
