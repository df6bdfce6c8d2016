#include "report/tree_picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "problem/claims.hpp"
#include "report/svg.hpp"
#include "stretchproof/error.hpp"

// Every text here is printed from numbers and formulas, never copied from a file, so none holds a character that is
// special in DOT or TeX.

namespace stretchproof {
namespace {

constexpr double box_height = 36, row_height = 48, picture_margin = 12;
constexpr const char* tree_legend =
    "An arrow names the machine that takes the job. A machine without an arrow reaches the ratio.";

void require_tree_size(std::size_t nodes, std::size_t most, std::string_view what) {
    if (nodes > most)
        throw TooLarge(fmt::format("the strategy has {} nodes, past the limit of {} for {}", nodes, most, what));
}

/// The least unit in which all jobs are whole, if that makes them easier to read; otherwise 1.
Rational common_unit(const AdversaryCertificate& certificate) {
    Rational unit = 1;
    for (const AdversaryCertificate::Node& node : certificate.nodes) {
        for (const Rational& part : {node.job.rational_part(), node.job.root_part()})
            unit = lcm(unit, part.denominator());
        if (unit > 10'000'000) return 1;
    }
    return unit;
}

/// "sqrt(3)" and "2*" as TeX writes them.
std::string as_tex_math(std::string text) {
    std::erase(text, '*');
    for (std::size_t at = 0; (at = text.find("sqrt(", at)) != std::string::npos; at += 6) {
        text[text.find(')', at)] = '}';
        text.replace(at, 5, "\\sqrt{");
    }
    return fmt::format("${}$", text);
}

/// Powers, roots and the minus sign as in print.
std::string typeset(const std::string& text) {
    constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '^') {
            while (is_ascii_digit(text[at + 1])) result += raised.at(text[++at] - '0');
        } else if (text.compare(at, 5, "sqrt(") == 0) {
            const std::size_t end = text.find(')', at);
            result.append("√").append(text, at + 5, end - at - 5);
            at = end;
        } else if (text[at] != '*') {
            result += text[at] == '-' ? "−" : std::string(1, text[at]);
        }
    }
    return result;
}

}  // namespace

/// Left to right, in pixels.
struct TreePicture::Layout {
    struct Place {
        double left = 0, middle = 0, width = 0;
    };
    std::vector<Place> places;
    double width = 0, height = 0;
};

TreePicture::TreePicture(const AdversaryCertificate& certificate) {
    require_tree_size(certificate.nodes.size(), most_in_dot, "a picture");
    const Machines& machines = certificate.problem.machines;
    const Number unit = common_unit(certificate);
    std::vector<std::vector<Number>> loads(certificate.nodes.size());
    std::vector<int> box_of(certificate.nodes.size());
    loads[0].resize(machines.count());
    for (std::size_t k = 0; k < loads.size(); ++k) {
        if (loads[k].empty()) continue;  // no path leads here
        const Number job = certificate.nodes[k].job * unit;
        std::string note;
        for (int i = 0; i < machines.count(); ++i) {
            note.append(i == 0 ? "(" : ", ").append(loads[k][i].str());
            const int child = certificate.nodes[k].next[i];
            if (child == AdversaryCertificate::reached) continue;
            std::vector<Number>& after = loads[child] = loads[k];
            after[i] += job;
            for (int j = i; j > 0 && machines.speed(j) == machines.speed(j - 1) && after[j] > after[j - 1]; --j)
                std::swap(after[j], after[j - 1]);
        }
        box_of[k] = static_cast<int>(graph_.size());
        add_box(job.str(), note + ")", certificate.nodes[k].next);
    }
    for (Box& box : graph_)
        for (Arrow& arrow : box.arrows) arrow.child = box_of[arrow.child];
    caption_ = {lower_bound_claim(certificate.problem, certificate.ratio),
                fmt::format("A box shows a job and the loads before it{}.",
                            unit == 1 ? "" : fmt::format(", in units of 1/{}", unit.str())),
                tree_legend};
    if (std::ranges::adjacent_find(machines.speeds()) != machines.speeds().end())
        caption_.emplace_back("In each box, machines of equal speed are numbered fullest first.");
    replace_shared_nodes();
}

TreePicture::TreePicture(const FormulaCertificate& certificate) {
    Polynomial bottom = 1;
    for (const FormulaCertificate::Node& node : certificate.nodes)
        bottom *= node.job.denominator() / gcd(bottom, node.job.denominator());
    Rational scale = 1;
    for (const FormulaCertificate::Node& node : certificate.nodes)
        scale = lcm(scale, node.job.numerator().content().denominator());
    const RationalFunction unit = bottom * scale;
    for (const FormulaCertificate::Node& node : certificate.nodes) {
        std::string note;
        for (const int machine : node.packing) note += fmt::format("{}{}", note.empty() ? "[" : ",", machine + 1);
        add_box((node.job * unit).str(), note.empty() ? note : note + "]", node.next);
    }
    const std::string claim = certificate.claim();
    const std::size_t interval = claim.find(" for every s");
    caption_ = {claim.substr(0, interval), claim.substr(interval + 1),
                fmt::format("A box shows a job{}. Brackets give the offline machine of each job on the path.",
                            unit == 1 ? "" : fmt::format(", in units of {}", (1 / unit).str())),
                tree_legend};
    replace_shared_nodes();
}

void TreePicture::add_box(std::string job, std::string note, const std::vector<int>& next) {
    Box box{std::move(job), std::move(note)};
    for (std::size_t i = 0; i < next.size(); ++i) {
        if (next[i] == AdversaryCertificate::reached) continue;
        auto arrow = std::ranges::find(box.arrows, next[i], &Arrow::child);
        if (arrow == box.arrows.end()) arrow = box.arrows.insert(arrow, {"", next[i]});
        arrow->machines += fmt::format("{}M{}", arrow->machines.empty() ? "" : ",", i + 1);
    }
    box.last = box.arrows.empty();
    graph_.push_back(std::move(box));
}

void TreePicture::replace_shared_nodes() {
    boxes_ = graph_;
    tree_caption_ = caption_;
    std::vector<bool> seen(graph_.size());
    std::vector<std::string> names(graph_.size());
    int named = 0;
    for (std::size_t k = 0; k < graph_.size(); ++k) {
        for (std::size_t a = 0; a < graph_[k].arrows.size(); ++a) {
            const int child = graph_[k].arrows[a].child;
            if (!seen[child]) {
                seen[child] = true;
                continue;
            }
            boxes_[k].arrows[a].child = static_cast<int>(boxes_.size());
            if (graph_[child].last) {  // as short as a reference
                boxes_.push_back(graph_[child]);
                continue;
            }
            if (names[child].empty()) names[child] = fmt::format("N{}", ++named);
            boxes_[child].job = fmt::format("{}: {}", names[child], graph_[child].job);
            boxes_.push_back({names[child], graph_[child].note});
        }
    }
    if (named > 0)
        tree_caption_.emplace_back("A box with only a name, such as N1, continues at the job with that name.");
}

TreePicture::Layout TreePicture::layout() const {
    require_tree_size(graph_.size(), most_drawn, "SVG and TikZ; DOT takes larger ones");
    const int count = static_cast<int>(boxes_.size());
    std::vector<int> column(count), rows(count), first_row(count);
    std::vector<double> widths(count), gaps(count), lefts(count + 1, picture_margin);
    for (int k = 0; k < count; ++k) {
        widths[column[k]] = std::max(
            {widths[column[k]], svg_text_width(boxes_[k].job) + 16, 0.8 * svg_text_width(boxes_[k].note) + 14});
        for (const Arrow& arrow : boxes_[k].arrows) {
            gaps[column[k]] = std::max(gaps[column[k]], 34 + svg_text_width(arrow.machines));
            column[arrow.child] = column[k] + 1;
        }
    }
    for (int k = 0; k < count; ++k) lefts[k + 1] = lefts[k] + widths[k] + gaps[k];
    for (int k = count - 1; k >= 0; --k) {
        for (const Arrow& arrow : boxes_[k].arrows) rows[k] += rows[arrow.child];
        rows[k] = std::max(rows[k], 1);
    }
    Layout result{std::vector<Layout::Place>(count), lefts[count] + picture_margin,
                  rows[0] * row_height + picture_margin};
    for (int k = 0; k < count; ++k) {
        result.places[k] = {lefts[column[k]], picture_margin / 2 + (first_row[k] + rows[k] / 2.0) * row_height,
                            widths[column[k]]};
        int row = first_row[k];
        for (const Arrow& arrow : boxes_[k].arrows)
            first_row[arrow.child] = std::exchange(row, row + rows[arrow.child]);
    }
    return result;
}

std::string TreePicture::dot() const {
    std::string text = "digraph adversary {\n  rankdir=LR;\n  fontname=Helvetica;\n  label=\"";
    for (const std::string& line : caption_) text += typeset(line) + "\\l";
    text +=
        "\";\n  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica];\n  edge "
        "[fontname=Helvetica, fontsize=10];\n";
    for (std::size_t k = 0; k < graph_.size(); ++k) {
        const Box& box = graph_[k];
        text += fmt::format("  n{} [label=\"{}{}{}\"{}];\n", k, typeset(box.job), box.note.empty() ? "" : "\\n",
                            typeset(box.note), box.last ? ", fillcolor=gray90" : "");
        for (const Arrow& arrow : box.arrows)
            text += fmt::format("  n{} -> n{} [label=\"{}\"];\n", k, arrow.child, arrow.machines);
    }
    return text + "}\n";
}

std::string TreePicture::svg() const {
    Layout page = layout();
    std::string arrows, boxes;
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
        const Box& box = boxes_[k];
        const auto [left, middle, width] = page.places[k];
        for (const Arrow& arrow : box.arrows) {
            const Layout::Place& to = page.places[arrow.child];
            const double x = left + width, bend = to.left - svg_text_width(arrow.machines) - 12;
            arrows +=
                fmt::format("<path d=\"M{:.1f} {}L{:.1f} {}H{:.1f}m-6 -3l6 3l-6 3\" fill=\"none\" stroke=\"black\"/>\n",
                            x, middle, bend, to.middle, to.left);
            arrows += svg_text(to.left - 8, to.middle - 4, arrow.machines, "end", R"(font-size="10")");
        }
        boxes += fmt::format(
            "<rect x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" height=\"{}\" rx=\"4\" fill=\"{}\" stroke=\"black\"/>\n",
            left, middle - box_height / 2, width, box_height, box.last ? "#e5e5e5" : "white");
        boxes += svg_text(left + width / 2, middle + (box.note.empty() ? 4 : -2), typeset(box.job));
        boxes +=
            svg_text(left + width / 2, middle + 12, typeset(box.note), "middle", R"(font-size="10" fill="#444444")");
    }
    for (const std::string& line : tree_caption_) {
        page.height += 18;
        page.width = std::max(page.width, 0.9 * svg_text_width(line) + 2 * picture_margin);
        boxes += svg_text(picture_margin, page.height, typeset(line), "start");
    }
    return svg_document(page.width, page.height + picture_margin, caption_[0], arrows + boxes);
}

std::string TreePicture::tikz() const {
    const Layout page = layout();
    constexpr double points = 0.75, largest = 16'000;  // for a pixel, and TeX's largest length
    if (std::max(page.width, page.height) * points > largest)
        throw TooLarge(fmt::format("the picture is past TeX's limit of {} points; DOT and SVG take it", largest));
    std::string text;
    for (const std::string& line : tree_caption_) text += fmt::format("% {}\n", line);
    text += fmt::format(
        "\\begin{{tikzpicture}}[x={0}pt, y=-{0}pt, font=\\small,\n  job/.style={{draw, rounded corners=2pt, "
        "fill=white, align=center, inner sep=2pt, minimum height=26pt}},\n"
        "  last/.style={{job, fill=black!10}}, machine/.style={{above, inner sep=1.5pt, font=\\tiny}}]\n",
        points);
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
        const Box& box = boxes_[k];
        const auto [left, middle, width] = page.places[k];
        text +=
            fmt::format("  \\node[{}, minimum width={:.1f}pt] (n{}) at ({:.1f}, {}) {{{}{}}};\n",
                        box.last ? "last" : "job", width * points, k, left + width / 2, middle, as_tex_math(box.job),
                        box.note.empty() ? "" : fmt::format("\\\\[-2pt]\\scriptsize{}", as_tex_math(box.note)));
    }
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
        for (const Arrow& arrow : boxes_[k].arrows) {
            const Layout::Place& to = page.places[arrow.child];
            text += fmt::format("  \\draw[->] (n{}.east) -- ({:.1f}, {}) -- node[machine] {{{}}} (n{}.west);\n", k,
                                to.left - svg_text_width(arrow.machines) - 12, to.middle, arrow.machines, arrow.child);
        }
    }
    return text + "\\end{tikzpicture}\n";
}

}  // namespace stretchproof
