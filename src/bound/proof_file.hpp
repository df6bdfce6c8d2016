// A file such as lower.json, which holds the bound that was reported last. A proof can take days to find, so whatever
// a new one displaces is kept beside it, as lower.kept-1.json and so on. Only a valid proof for the same problem that
// is no better is let go. All of this works on texts, so it holds for every format that verify() accepts.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "grid/game/game.hpp"
#include "stretchproof/files.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

class ProofFile {
  public:
    struct Proof {
        std::string path, text;
        Number ratio;
        int grid = 0;  // 0 if the certificate names none
    };

    /// Earlier files are checked in the time that `budget` has left;
    /// one whose check does not end is kept.
    ProofFile(std::string path, Problem problem, Side side, const Budget& budget);

    /// What the file holds, if that is a valid proof for this problem.
    std::optional<Proof> held();
    /// The best such proof in the file, or in those kept from it.
    std::optional<Proof> best_earlier();
    /// Writes a checked certificate of the bound `ratio`.
    void save(std::string_view text, const Number& ratio);
    /// The same during a search: it leaves a file that claims as much for this problem, since a better one may follow.
    void save_if_better(std::string_view text, const Number& ratio);

    const std::string& path() const { return path_; }
    /// The new names of the files that were displaced.
    const std::vector<std::string>& kept() const { return kept_; }
    /// For each of them a line, with its line end, that says where it is now and why.
    const std::string& notes() const { return notes_; }

  private:
    /// What a file says of itself, before any check.
    struct Heading {
        std::string stamp{};  // tells whether another process has replaced the file
        std::optional<Problem> problem{};
        std::optional<Number> ratio{};  // only for this problem and side
        int grid = 0;
    };
    Heading heading_of(const std::string& path) const;
    std::optional<Proof> checked(const std::string& path, const Heading& heading) const;
    bool is_better(const Number& ratio, const Number& other) const;
    void look_again();

    std::string path_;
    Problem problem_;
    Side side_;
    const Budget& budget_;
    Heading held_;
    bool held_is_valid_ = false;
    std::vector<std::string> kept_;
    std::string notes_;
};

}  // namespace stretchproof
