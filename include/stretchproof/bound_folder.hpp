// A folder with lower.json and upper.json, in which a bracket is kept from one search to the next. A proof can take
// days to find, so whatever a new one displaces stays beside it, as lower.kept-1.json and so on. Only a valid proof for
// the same problem that is no better is let go.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/bound.hpp"

namespace stretchproof {

class BoundFolder {
  public:
    /// The file of one side.
    struct File {
        std::string path;
        std::optional<Number> start{};    ///< the bound that earlier() found
        std::string start_path{};         ///< where it found it
        std::vector<std::string> kept{};  ///< the new names of the files that were displaced
        std::string notes{};              ///< for each of them a line, with its line end, that says why
    };

    /// Creates the folder; without one, the files are in the current folder. Throws InputError if they cannot be
    /// written. All checks of earlier files share `limits`, from now on; a file whose check does not end is kept.
    BoundFolder(const std::optional<std::string>& folder, const Problem& problem, const Limits& limits = {});
    ~BoundFolder();

    /// The best valid proofs for this problem that the folder holds, for the `start` of a search.
    Bracket earlier();
    /// For the `on_progress` of a search. It leaves a file that claims as much, since a better bound may follow.
    void save_progress(const Bracket& so_far);
    /// For its result.
    void save(const Bracket& result);

    File lower() const;
    File upper() const;

  private:
    struct Sides;
    std::unique_ptr<Sides> sides_;
};

}  // namespace stretchproof
