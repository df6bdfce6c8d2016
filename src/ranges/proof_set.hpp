// The checked certificates of a folder or of a book, and the best of them at each speed. It is made from the
// certificates alone, so a stale table cannot put a bound into it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ranges/arc.hpp"
#include "stretchproof/progress.hpp"

namespace stretchproof {

struct ProofSet {
    /// A certificate, or one start of a book.
    struct Proof {
        std::string name, claim{}, ratio{};
        std::optional<std::string> text{};  ///< as a file of its own: for the smallest, up to 32 MiB in all
    };
    /// One speed of a sweep, or an interval. It has the indices of its best proofs.
    struct Piece : SpeedSpan {
        std::optional<int> lower{}, upper{};
    };

    ModelSpec model = Model::known_opt;
    std::vector<Proof> proofs{};
    std::vector<Piece> pieces{};
    /// The ends of the speeds that were asked for, since certificates often hold further.
    Rational first_speed = 1, last_speed = 2;

    /// For the folder of a sweep, or of an exact range. It is only read. Throws Stopped, and InputError if a
    /// certificate is not valid.
    static ProofSet of_folder(const std::string& folder, const Budget& budget, const CheckProgress& progress);
    static ProofSet of_book(std::string text, const Budget& budget, const CheckProgress& progress);
    /// The paths that of_folder() may read.
    static std::vector<std::string> inputs(const std::string& folder);
};

}  // namespace stretchproof
