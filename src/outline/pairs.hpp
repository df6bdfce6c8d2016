// The pairs of a map as a code (docs/formats/outline.md#a-map). They come back in ascending order.
#pragma once

#include "base/budget.hpp"
#include "formats/number_lists.hpp"
#include "outline/coder.hpp"

namespace stretchproof {

/// Throws InputError for numbers that no valid map has, and Stopped.
void write_pairs(const NumberLists& pairs, int machines, Coder& coder, const Budget& budget);
/// Throws InputError and Stopped.
NumberLists read_pairs(std::size_t count, int machines, Coder& coder, const Budget& budget);

}  // namespace stretchproof
