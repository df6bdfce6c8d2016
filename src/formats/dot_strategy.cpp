#include "formats/dot_strategy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

class DotScanner {
  public:
    explicit DotScanner(std::string_view text) : text_(text) {}

    bool at_end() {
        skip_blanks();
        return at_ == text_.size();
    }
    bool accept(std::string_view sign) {
        skip_blanks();
        if (!rest().starts_with(sign)) return false;
        at_ += sign.size();
        return true;
    }
    bool accept_keyword(std::string_view keyword) {
        skip_blanks();
        return rest().starts_with(keyword) && !in_word(at_ + keyword.size()) && accept(keyword);
    }
    void expect(std::string_view sign) {
        if (!accept(sign)) fail_expecting(fmt::format("'{}'", sign));
    }
    /// A name, a number, or the inside of a quoted string.
    std::string_view word() {
        if (accept("\"")) return quoted();
        const std::size_t start = at_;
        if (rest().starts_with('-') && in_word(at_ + 1)) ++at_;
        while (in_word(at_)) ++at_;
        if (at_ == start) fail_expecting("a name or a number");
        return text_.substr(start, at_ - start);
    }
    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError(fmt::format("line {}: {}", 1 + std::ranges::count(text_.substr(0, at_), '\n'), cause));
    }

  private:
    std::string_view rest() const { return text_.substr(at_); }
    bool in_word(std::size_t at) const {
        return at < text_.size() &&
               (is_ascii_letter(text_[at]) || is_ascii_digit(text_[at]) || text_[at] == '_' || text_[at] == '.');
    }
    [[noreturn]] void fail_expecting(std::string_view what) const {
        fail(fmt::format("expected {}, found {}", what, rest().empty() ? "the end of the file" : excerpt(rest())));
    }
    void skip_blanks() {
        while (at_ < text_.size()) {
            if (text_[at_] == ' ' || (text_[at_] >= '\t' && text_[at_] <= '\r')) {
                ++at_;
            } else if (text_[at_] == '#' || rest().starts_with("//")) {
                at_ = std::min(text_.find('\n', at_), text_.size());
            } else if (rest().starts_with("/*")) {
                const std::size_t end = text_.find("*/", at_ + 2);
                if (end == std::string_view::npos) fail("a comment is never closed");
                at_ = end + 2;
            } else {
                return;
            }
        }
    }
    std::string_view quoted() {
        std::size_t end = at_;
        while (end < text_.size() && text_[end] != '"') end += text_[end] == '\\' ? 2 : 1;
        if (end >= text_.size()) fail("a quotation mark is never closed");
        const std::string_view inside = text_.substr(at_, end - at_);
        at_ = end + 1;
        return inside;
    }

    std::string_view text_;
    std::size_t at_ = 0;
};

class DotStrategyReader {
  public:
    explicit DotStrategyReader(std::string_view text) : scanner_(text) {}

    bool read_opening() {
        scanner_.accept_keyword("strict");
        return scanner_.accept_keyword("digraph") || scanner_.accept_keyword("graph");
    }

    DotStrategy read(const Budget& budget) {
        if (!read_opening()) scanner_.fail("expected 'digraph'");
        if (!scanner_.accept("{")) {
            scanner_.word();
            scanner_.expect("{");
        }
        while (!scanner_.accept("}")) {
            budget.check();
            if (!scanner_.accept(";")) read_statement();
        }
        if (!scanner_.at_end()) scanner_.fail("there is text after the graph");
        if (graph_.bins == 0 && graph_.target == 0 && graph_.capacity == 0) return as_load_tree();
        if (graph_.bins == 0 || graph_.target == 0 || graph_.capacity == 0)
            throw InputError("the graph must set BINS, R and S");
        if (!has_root_) throw InputError("the graph has no vertex with player=adv");
        return std::move(graph_);
    }

  private:
    /// Only Lhomme et al. give the root its loads.
    DotStrategy as_load_tree() {
        const std::string_view root = graph_.vertices.empty() ? "" : graph_.vertices[0].label;
        if (root.find("Next weight:") == root.npos)
            throw InputError(
                "this seems to be a DOT graph, but no proof: it does not set BINS, R and S as Boehm and Simon do, and "
                "its first "
                "vertex has no 'Next weight', as those of Gabay et al. and Lhomme et al. have");
        graph_.kind = root.find("bins:") == root.npos ? DotStrategy::Kind::gabay : DotStrategy::Kind::lhomme;
        return std::move(graph_);
    }

    void read_statement() {
        const std::string_view name = scanner_.word();
        if (scanner_.accept("=")) return read_setting(name, scanner_.word());
        if (name == "graph" || name == "node" || name == "edge") return read_labels([](auto, auto) {});
        const int from = vertex(name);
        if (scanner_.accept("->") || scanner_.accept("--")) return read_edge(from);
        DotStrategy::Vertex& labels = graph_.vertices[from];
        read_labels([&](std::string_view key, std::string_view value) {
            if (key == "player") set_once(labels.player, key, value);
            if (key == "loads") set_once(labels.loads, key, value);
            if (key == "next_item") set_once(labels.next_item, key, value);
            if (key == "optimal") set_once(labels.optimal, key, value);
            if (key == "heur") set_once(labels.heur, key, value);
            if (key == "label") labels.label = value;
        });
        if (!has_root_ && labels.player == "adv") {
            has_root_ = true;
            graph_.root = from;
        }
    }

    void read_edge(int from) {
        DotStrategy::Edge edge{vertex(scanner_.word()), {}, {}};
        read_labels([&](std::string_view key, std::string_view value) {
            if (key == "next" || key == "next_item") set_once(edge.item, key, value);
            if (key == "bin") set_once(edge.bin, key, value);
        });
        graph_.vertices[from].edges.push_back(edge);
    }

    template <class Take>
    void read_labels(const Take& take) {
        while (scanner_.accept("["))
            while (!scanner_.accept("]")) {
                const std::string_view key = scanner_.word();
                scanner_.expect("=");
                take(key, scanner_.word());
                if (!scanner_.accept(",")) scanner_.accept(";");
            }
    }

    void set_once(std::string_view& label, std::string_view key, std::string_view value) const {
        if (value.empty()) return;
        if (!label.empty() && label != value) scanner_.fail(fmt::format("{} has two values", key));
        label = value;
    }

    void read_setting(std::string_view key, std::string_view value) {
        const auto set = [&](int& setting, int most) {
            if (setting != 0) scanner_.fail(fmt::format("{} is set twice", key));
            const std::from_chars_result read = std::from_chars(value.data(), value.data() + value.size(), setting);
            if (read.ec == std::errc::result_out_of_range || setting > most)
                throw TooLarge(fmt::format("{} = {} is past the limit of {}", key, excerpt(value), most));
            if (read.ptr != value.data() + value.size() || setting < 1)
                scanner_.fail(fmt::format("{} must be a positive whole number, not {}", key, excerpt(value)));
        };
        if (key == "BINS") set(graph_.bins, ceiling::machines);
        if (key == "R") set(graph_.target, ceiling::machines * ceiling::grid);
        if (key == "S") set(graph_.capacity, ceiling::grid);
    }

    int vertex(std::string_view name) {
        const auto [found, is_new] = numbers_.try_emplace(name, static_cast<int>(graph_.vertices.size()));
        if (is_new) graph_.vertices.emplace_back().name = name;
        return found->second;
    }

    DotScanner scanner_;
    DotStrategy graph_;
    bool has_root_ = false;
    std::unordered_map<std::string_view, int> numbers_;
};

}  // namespace

bool DotStrategy::begins(std::string_view text) { return DotStrategyReader(text).read_opening(); }

DotStrategy DotStrategy::parse(std::string_view text, const Budget& budget) {
    return DotStrategyReader(text).read(budget);
}

std::optional<std::vector<int>> label_numbers(std::string_view label) {
    std::vector<int> numbers;
    const char* end = label.data() + label.size();
    for (const char* at = label.data(); at != end;) {
        if (*at == ' ' || *at == ',') {
            ++at;
            continue;
        }
        unsigned number = 0;
        const std::from_chars_result read = std::from_chars(at, end, number);
        if (read.ec != std::errc() || number > 1'000'000'000) return std::nullopt;
        numbers.push_back(static_cast<int>(number));
        at = read.ptr;
    }
    return numbers;
}

}  // namespace stretchproof
