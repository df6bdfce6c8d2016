#include "report/tree_picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"
#include "report/svg.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

// Every text here is printed from numbers and formulas, never copied from a file, so none holds a character that is
// special in DOT or TeX.

namespace stretchproof {
namespace {

constexpr double tex_points = 0.75;  // for a pixel
constexpr const char* tree_legend =
    "An arrow names the machine that takes the job. A machine without an arrow reaches the ratio.";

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

bool has_references(const Boxes& tree) {
    return std::ranges::any_of(tree, [](const Box& box) { return box.text.empty(); });
}

/// The nodes and arrows of one part, `top` pixels down the page. `first` is the number of its first node.
std::string tikz_part(const Boxes& part, const BoxLayout& layout, double top, std::size_t first) {
    std::string nodes, arrows;
    for (std::size_t k = 0; k < part.size(); ++k) {
        const Box& box = part[k];
        const auto [left, middle, width] = layout.places[k];
        nodes +=
            fmt::format("  \\node[{}, minimum width={:.1f}pt] (n{}) at ({:.1f}, {}) {{{}{}}};\n",
                        box.last     ? "last"
                        : box.folded ? "job, dashed"
                                     : "job",
                        width * tex_points, first + k, left + width / 2, top + middle,
                        box.text.empty() ? box.name : (box.name.empty() ? "" : box.name + ": ") + as_tex_math(box.text),
                        box.note.empty() ? "" : fmt::format("\\\\[-2pt]\\scriptsize{}", as_tex_math(box.note)));
        for (const Box::Arrow& arrow : box.arrows) {
            const BoxLayout::Place& to = layout.places[arrow.child];
            arrows += fmt::format("  \\draw[->] (n{}.east) -- ({:.1f}, {}) -- node[machine] {{{}}} (n{}.west);\n",
                                  first + k, to.left - svg_text_width(arrow.label) - 12, top + to.middle, arrow.label,
                                  first + arrow.child);
        }
    }
    return nodes + arrows;
}

/// TeX shrinks the picture if its line or its page is too small.
std::string tikz_page(const std::string& parts, double width, double height) {
    return fmt::format(
        "\\noindent\\begin{{tikzpicture}}[x={0}pt, y=-{0}pt, font=\\small, transform shape,\n"
        "  scale={{min(1, \\linewidth/{1:.0f}, 0.9*\\textheight/{2:.0f})}},\n"
        "  job/.style={{draw, rounded corners=2pt, fill=white, align=center, inner sep=2pt, minimum height=26pt}},\n"
        "  last/.style={{job, fill=black!10}}, machine/.style={{above, inner sep=1.5pt, font=\\scriptsize}}]\n"
        "{3}\\end{{tikzpicture}}\n",
        tex_points, width * tex_points, height * tex_points, parts);
}

}  // namespace

TreePicture::TreePicture(const AdversaryCertificate& certificate) {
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
        for (Box::Arrow& arrow : box.arrows) arrow.child = box_of[arrow.child];
    caption_ = {lower_bound_claim(certificate.problem, certificate.ratio),
                fmt::format("A box shows a job and the loads before it{}.",
                            unit == 1 ? "" : fmt::format(", in units of 1/{}", unit.str())),
                tree_legend};
    if (std::ranges::adjacent_find(machines.speeds()) != machines.speeds().end())
        caption_.emplace_back("In each box, machines of equal speed are numbered fullest first.");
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
        std::string job = (node.job * unit).str();
        if (node.job_at_full) job += " .. " + (*node.job_at_full * unit).str();
        if (!node.sand.empty())
            job = fmt::format("sand: {} or {}", (node.sand[0] * unit).str(), (node.sand[1] * unit).str());
        add_box(job, note.empty() ? note : note + "]", node.next);
    }
    const std::string claim = certificate.claim();
    const std::size_t interval = claim.find(" for every s");
    caption_ = {claim.substr(0, interval), claim.substr(interval + 1),
                fmt::format("A box shows a job{}. Brackets give the offline machine of each job on the path.",
                            unit == 1 ? "" : fmt::format(", in units of {}", (1 / unit).str())),
                tree_legend};
    if (certificate.has_sand())
        caption_.insert(caption_.end(), {"Sand is tiny jobs, until M1 has got the first amount or M2 the second.",
                                         "After it, a job A .. B goes from A to B with the share of its own amount "
                                         "that the other machine has got."});
}

void TreePicture::add_box(std::string job, std::string note, const std::vector<int>& next) {
    Box box{std::move(job), std::move(note)};
    for (std::size_t i = 0; i < next.size(); ++i) {
        if (next[i] == AdversaryCertificate::reached) continue;
        auto arrow = std::ranges::find(box.arrows, next[i], &Box::Arrow::child);
        if (arrow == box.arrows.end()) arrow = box.arrows.insert(arrow, {"", next[i]});
        arrow->label += fmt::format("{}M{}", arrow->label.empty() ? "" : ",", i + 1);
    }
    box.last = box.arrows.empty();
    graph_.push_back(std::move(box));
}

Boxes TreePicture::drawn_tree() const {
    return as_tree(std::ssize(graph_) > most_drawn ? folded(graph_, most_when_folded) : graph_);
}

std::vector<std::string> TreePicture::caption_for(bool has_references) const {
    std::vector<std::string> lines = caption_;
    if (has_references) lines.emplace_back("A box with only a name, such as N1, continues at the job with that name.");
    if (std::ssize(graph_) > most_drawn)
        lines.push_back(
            fmt::format("Only the start of the strategy's {} nodes is drawn. What follows a dashed box is folded away.",
                        graph_.size()));
    return lines;
}

std::string TreePicture::dot() const {
    if (std::ssize(graph_) > most_in_dot)
        throw TooLarge(fmt::format("the strategy has {} nodes, past the limit of {} for DOT; SVG shows its start",
                                   graph_.size(), most_in_dot));
    std::string text = "digraph adversary {\n  rankdir=LR;\n  fontname=Helvetica;\n  label=\"";
    for (const std::string& line : caption_) text += typeset(line) + "\\l";
    text +=
        "\";\n  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica];\n  edge "
        "[fontname=Helvetica, fontsize=10];\n";
    for (std::size_t k = 0; k < graph_.size(); ++k) {
        const Box& box = graph_[k];
        text += fmt::format("  n{} [label=\"{}{}{}\"{}];\n", k, typeset(box.title()), box.note.empty() ? "" : "\\n",
                            typeset(box.note), box.last ? ", fillcolor=gray90" : "");
        for (const Box::Arrow& arrow : box.arrows)
            text += fmt::format("  n{} -> n{} [label=\"{}\"];\n", k, arrow.child, arrow.label);
    }
    return text + "}\n";
}

std::string TreePicture::svg() const {
    const Boxes tree = drawn_tree();
    BoxLayout page(tree);
    std::string arrows, boxes;
    for (std::size_t k = 0; k < tree.size(); ++k) {
        const Box& box = tree[k];
        const auto [left, middle, width] = page.places[k];
        for (const Box::Arrow& arrow : box.arrows) {
            const BoxLayout::Place& to = page.places[arrow.child];
            const double x = left + width, bend = to.left - svg_text_width(arrow.label) - 12;
            arrows +=
                fmt::format("<path d=\"M{:.1f} {}L{:.1f} {}H{:.1f}m-6 -3l6 3l-6 3\" fill=\"none\" stroke=\"black\"/>\n",
                            x, middle, bend, to.middle, to.left);
            arrows += svg_text(to.left - 8, to.middle - 4, arrow.label, "end", R"(font-size="10")");
        }
        boxes += fmt::format(
            "<rect x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" height=\"{}\" rx=\"4\" fill=\"{}\" stroke=\"black\"{}/>\n",
            left, middle - BoxLayout::box_height / 2, width, BoxLayout::box_height, box.last ? "#e5e5e5" : "white",
            box.folded ? R"( stroke-dasharray="4 3")" : "");
        boxes += svg_text(left + width / 2, middle + (box.note.empty() ? 4 : -2), typeset(box.title()));
        boxes +=
            svg_text(left + width / 2, middle + 12, typeset(box.note), "middle", R"(font-size="10" fill="#444444")");
    }
    for (const std::string& line : caption_for(has_references(tree))) {
        page.height += 18;
        page.width = std::max(page.width, svg_text_width(line) + 2 * BoxLayout::margin);
        boxes += svg_text(BoxLayout::margin, page.height, typeset(line), "start");
    }
    return svg_document(page.width, page.height + BoxLayout::margin, caption_[0], arrows + boxes);
}

std::string TreePicture::tikz() const {
    // The text block of LaTeX's `article` shows this many pixels at two thirds of their size, which can still be read.
    constexpr double page_width = 690, page_height = 990;
    const std::vector<Boxes> parts = parts_of(drawn_tree(), page_width, page_height);
    std::string text, page;
    for (const std::string& line : caption_for(std::ranges::any_of(parts, has_references)))
        text += fmt::format("% {}\n", line);
    double width = 0, height = 0;
    std::size_t nodes = 0;
    for (const Boxes& part : parts) {
        const BoxLayout layout(part);
        if (!page.empty() && height + layout.height > page_height)
            text += tikz_page(std::exchange(page, {}), width, std::exchange(height, 0)) + "\n";
        page += tikz_part(part, layout, height, nodes);
        nodes += part.size();
        width = std::max(width, layout.width);
        height += layout.height;
    }
    return text + tikz_page(page, width, height);
}

}  // namespace stretchproof
