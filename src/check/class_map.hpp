// The checker of "stretchproof-class-map" files. Its claim covers one family of instances, which the sentence names.
#pragma once

#include "check/check.hpp"

namespace stretchproof {

struct ClassMap;

Claim check_class_map(const ClassMap& map, const Budget& budget);
Claim check_class_map(const Json& file, const Budget& budget);

}  // namespace stretchproof
