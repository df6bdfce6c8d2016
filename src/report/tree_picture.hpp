// An adversary's strategy as a picture: one box for each job, one arrow for each placement that does not yet lose.
#pragma once

#include <string>
#include <vector>

#include "certificate/adversary.hpp"
#include "certificate/formula.hpp"

namespace stretchproof {

class TreePicture {
  public:
    /// Limits on the nodes of a picture that is laid out here, and on those of a DOT file. TeX cannot measure much
    /// more.
    static constexpr int most_drawn = 600, most_in_dot = 200'000;

    /// The certificate must be valid. Throws TooLarge.
    explicit TreePicture(const AdversaryCertificate& certificate);
    explicit TreePicture(const FormulaCertificate& certificate);

    /// The last two throw TooLarge.
    std::string dot() const;
    std::string svg() const;
    /// A tikzpicture for \input; it needs only the package tikz.
    std::string tikz() const;

  private:
    struct Arrow {
        std::string machines;  ///< "M1", or "M2,M3" if several lead to one node
        int child = 0;
    };
    struct Box {
        std::string job, note;  ///< the note gives the loads before the job, or the packing at the end of a path
        std::vector<Arrow> arrows{};
        bool last = false;  ///< every machine reaches the ratio
    };
    struct Layout;

    void add_box(std::string job, std::string note, const std::vector<int>& next);
    void replace_shared_nodes();
    Layout layout() const;

    std::vector<Box> graph_;  // a box for each node
    std::vector<Box> boxes_;  // the same as a tree: a box that is reached again gives way to a reference to it
    std::vector<std::string> caption_, tree_caption_;
};

}  // namespace stretchproof
