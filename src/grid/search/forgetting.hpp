// Which memos a search gives up when its memory runs short.
//
// Every memo can be learned again, so forgetting costs time and never changes the winner. Those that were quick to
// learn and have not been used go first, of either side: to spare the prover's would starve the other, which may win.
#pragma once

#include "grid/search/tables.hpp"

namespace stretchproof {

/// Frees the memory of the memos that others have replaced, and of a few more; or returns false if that would be too
/// little. Only while no other thread runs; every Arena and MemoId becomes invalid.
bool forget(Tables& tables, bool spare_prover);

}  // namespace stretchproof
