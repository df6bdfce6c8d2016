// An adversary's strategy as a picture: one box for each job, one arrow for each placement that does not yet lose.
#pragma once

#include <string>
#include <vector>

#include "formats/adversary.hpp"
#include "formats/formula.hpp"
#include "report/box_tree.hpp"

namespace stretchproof {

class TreePicture {
  public:
    /// SVG and TikZ draw up to `most_drawn` nodes, and of a larger strategy the first `most_when_folded`.
    static constexpr int most_drawn = 600, most_when_folded = 150, most_in_dot = 200'000;

    /// The certificate must be valid.
    explicit TreePicture(const AdversaryCertificate& certificate);
    explicit TreePicture(const FormulaCertificate& certificate);

    /// Throws TooLarge.
    std::string dot() const;
    std::string svg() const;
    /// For \input; it needs only the package tikz. There is one tikzpicture for each page that the tree fills.
    std::string tikz() const;

  private:
    void add_box(std::string job, std::string note, const std::vector<int>& next);
    Boxes drawn_tree() const;
    std::vector<std::string> caption_for(bool has_references) const;

    Boxes graph_;  // a box for each node: its job, and the loads before it or the packing at the end of a path
    std::vector<std::string> caption_;
};

}  // namespace stretchproof
