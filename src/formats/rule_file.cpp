#include "formats/rule_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr std::string_view rules_format = "stretchproof-rules";

bool is_name_character(char c) { return is_ascii_letter(c) || is_ascii_digit(c) || c == '_'; }

/// Splits at each `word` that is not part of a longer name.
std::vector<std::string_view> split_at_word(std::string_view text, std::string_view word) {
    std::vector<std::string_view> parts;
    std::size_t start = 0;
    for (std::size_t at = text.find(word); at != text.npos; at = text.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at > 0 && is_name_character(text[at - 1])) || (end < text.size() && is_name_character(text[end])))
            continue;
        parts.push_back(trim(text.substr(start, at - start)));
        start = end;
    }
    parts.push_back(trim(text.substr(start)));
    return parts;
}

/// Removes the first word from `text` and returns it.
std::string_view take_word(std::string_view& text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t,"));
    text = trim(text.substr(word.size()));
    return word;
}

std::string checked_label(std::string_view text) {
    const auto allowed = [](char c) { return is_name_character(c) || c == '-' || c == '.'; };
    if (text.empty() || text.size() > 60 || !is_name_character(text[0]) || !std::ranges::all_of(text, allowed))
        throw InputError(
            fmt::format("expected a name of up to 60 letters, digits, '-', '_' and '.', not {}", excerpt(text)));
    return std::string(text);
}

/// "a <= b < c" gives two guards.
void append_comparisons(std::string_view text, std::vector<Rules::Guard>& guards) {
    std::size_t at = text.find_first_of("<>=");
    if (at == text.npos) throw InputError(fmt::format("{} has no <, <=, > or >=", excerpt(text)));
    for (std::size_t start = 0; at != text.npos;) {
        if (text[at] == '=') throw InputError("compare with <, <=, > or >=; write a = b as b <= a <= b");
        const bool strict = !text.substr(at + 1).starts_with('=');
        const std::size_t next = at + (strict ? 1 : 2), end = text.find_first_of("<>=", next);
        Rules::Term left(trim(text.substr(start, at - start))), right(trim(text.substr(next, end - next)));
        if (text[at] == '>') std::swap(left, right);
        guards.push_back({std::move(left), std::move(right), strict});
        start = next;
        at = end;
    }
}

class RuleFileParser {
  public:
    Rules parse(std::string_view text, std::string_view ratio) {
        with_lazy_context([&] { return fmt::format("line {}", line_); }, [&] { read_lines(text); });
        if (!ratio.empty()) rules_.require_in_speeds(rules_.ratio.emplace(ratio));
        rules_.validate();
        return std::move(rules_);
    }

  private:
    struct Entry {
        Rules::Rule rule;
        std::string target;  // of goto or try
        bool is_try = false;
    };
    struct Draft {
        std::string name;
        std::vector<Entry> entries;
    };

    [[noreturn]] static void expect_heading() {
        throw InputError(fmt::format("a rule file begins with the lines 'format {}' and 'version 2'", rules_format));
    }

    void read_lines(std::string_view text) {
        for (const std::string_view line : split(text, '\n')) {
            ++line_;
            const std::string plain = plain_symbols(line.substr(0, line.find('#')));
            if (!trim(plain).empty()) statement(trim(plain));
        }
        if (!settings_.contains("version")) expect_heading();
        if (rules_.ratio) {
            line_ = ratio_line_;
            rules_.require_in_speeds(*rules_.ratio);
        }
        for (const Draft& mode : drafts_) {
            rules_.modes.push_back({mode.name, {}});
            expand(mode, rules_.modes.back().rules, 0);
        }
    }

    void statement(std::string_view line) {
        std::string_view rest = line;
        const std::string_view word = take_word(rest);
        if (settings_.size() < 2 && (settings_.empty() ? word != "format" || rest != rules_format : word != "version"))
            expect_heading();
        if (word == "let") return constant(rest);
        if (word == "mode") return mode(rest);
        for (const std::string_view known : {"format", "version", "name", "model", "ratio", "machines", "sorted"})
            if (word == known) return setting(known, rest);
        if (drafts_.empty())
            throw InputError(fmt::format("expected name, model, {}ratio, let or mode, not {}",
                                         rules_.version >= 2 ? "machines, sorted, " : "", excerpt(line)));
        std::vector<Entry>& entries = drafts_.back().entries;
        if (!entries.empty() && !entries.back().is_try && entries.back().rule.guards.empty())
            throw InputError("this rule is never reached, since the one before it always applies");
        if (word != "try") return rule(line);
        entries.push_back({{"", {}, Rules::none, Rules::none, line_}, checked_label(rest), true});
    }

    void setting(std::string_view key, std::string_view value) {
        if (!settings_.insert(key).second) throw InputError(fmt::format("{} is given twice", key));
        if (key == "version") set_version(value);
        if (key == "name") rules_.name = checked_label(value);
        if (key == "model") rules_.model = ModelSpec::parse(value);
        if (key == "ratio") {
            rules_.ratio.emplace(value);
            ratio_line_ = line_;
        }
        if (key != "machines" && key != "sorted") return;
        if (rules_.version < 2) throw InputError(fmt::format("'{}' needs version 2", key));
        if (!drafts_.empty()) throw InputError(fmt::format("'{}' must come before the first mode", key));
        if (key == "machines") return set_machines(value);
        if (!value.empty()) throw InputError("'sorted' stands alone on its line");
        rules_.sorted = true;
    }

    void set_version(std::string_view value) {
        if (value != "1" && value != "2")
            throw InputError(fmt::format("version {} is unknown; this program reads versions 1 and 2", excerpt(value)));
        rules_.version = value == "1" ? 1 : 2;
    }

    void set_machines(std::string_view value) {
        if (value.empty() || value.size() > 9 || !std::ranges::all_of(value, is_ascii_digit))
            throw InputError(fmt::format("expected a number of machines, not {}", excerpt(value)));
        rules_.machines = Machines::equal(std::stoi(std::string(value))).count();
    }

    void constant(std::string_view text) {
        const std::size_t equals = text.find('=');
        const std::string name(trim(text.substr(0, equals)));
        if (equals == text.npos || name.empty() || is_ascii_digit(name[0]) ||
            !std::ranges::all_of(name, is_name_character))
            throw InputError("expected 'let NAME = EXPRESSION', with a name of letters, digits and '_'");
        for (const std::string_view keyword : {"and", "or", "then", "min", "max", "sqrt"})
            if (name == keyword) throw InputError(fmt::format("the name '{}' is already taken", name));
        rules_.constants.push_back({name, Rules::Term(trim(text.substr(equals + 1))), line_});
    }

    void mode(std::string_view name) {
        if (name.ends_with(':')) name.remove_suffix(1);
        if (!mode_numbers_.emplace(checked_label(name), drafts_.size()).second)
            throw InputError(fmt::format("the mode {} is defined twice", excerpt(name)));
        drafts_.push_back({std::string(name), {}});
    }

    void rule(std::string_view text) {
        Entry entry{{fmt::format("line {}", line_), {}, Rules::none, Rules::none, line_}, "", false};
        if (const std::size_t colon = text.find(':'); colon != text.npos) {
            entry.rule.label = checked_label(trim(text.substr(0, colon)));
            text = trim(text.substr(colon + 1));
        }
        const std::string_view word = take_word(text);
        if (word == "else" || word == "always") {
            action(text, entry);
            return drafts_.back().entries.push_back(entry);
        }
        if (word != "if") throw InputError(fmt::format("expected if, else, always or try, not {}", excerpt(word)));
        const std::vector<std::string_view> parts = split_at_word(text, "then");
        if (parts.size() != 2) throw InputError("expected 'if CONDITION then ACTION'");
        action(parts[1], entry);
        for (const std::string_view alternative : split_at_word(parts[0], "or")) {
            Entry& added = drafts_.back().entries.emplace_back(entry);
            for (const std::string_view comparison : split_at_word(alternative, "and"))
                append_comparisons(comparison, added.rule.guards);
        }
    }

    void action(std::string_view written, Entry& entry) const {
        std::string_view rest = written, word = take_word(rest);
        for (int machine = 0; machine < rules_.machines; ++machine)
            if (word == fmt::format("M{}", machine + 1)) entry.rule.machine = machine;
        if (entry.rule.machine != Rules::none) {
            if (rest.empty()) return;
            if (rest.starts_with(',')) rest = trim(rest.substr(1));
            word = take_word(rest);
        }
        if (word != "goto")
            throw InputError(fmt::format("expected 'M1' to 'M{}', 'M1, goto MODE' or 'goto MODE', not {}",
                                         rules_.machines, excerpt(written)));
        entry.target = checked_label(rest);
    }

    /// Appends the mode's rules, with each `try` replaced by the rules it names.
    void expand(const Draft& mode, std::vector<Rules::Rule>& rules, int depth) {
        for (const Entry& entry : mode.entries) {
            line_ = entry.rule.line;
            const auto target = mode_numbers_.find(entry.target);
            if (!entry.target.empty() && target == mode_numbers_.end())
                throw InputError(fmt::format("there is no mode {}", excerpt(entry.target)));
            if (depth > ceiling::nesting)
                throw InputError(
                    fmt::format("'try' goes round in a circle, or past the limit of {} levels", ceiling::nesting));
            for (const Rules::Guard& guard : entry.rule.guards)
                bytes_ += guard.left.text.size() + guard.right.text.size();
            if (++expanded_ > Rules::most_rules || bytes_ > most_rule_bytes)
                throw TooLarge(
                    fmt::format("with each 'try' written out, the rules are past the limit of {} rules or 1 MiB",
                                Rules::most_rules));
            if (entry.is_try) {
                expand(drafts_[target->second], rules, depth + 1);
            } else {
                rules.push_back(entry.rule);
                if (!entry.target.empty()) rules.back().next = target->second;
            }
        }
    }

    Rules rules_{"rules", {}, {}, {}, {}};
    std::vector<Draft> drafts_;
    std::map<std::string, int> mode_numbers_;
    std::set<std::string_view> settings_;
    int line_ = 0, ratio_line_ = 0;
    std::size_t expanded_ = 0, bytes_ = 0;
};

}  // namespace

Rules parse_rules(std::string_view text, std::string_view ratio) {
    if (text.size() > most_rule_bytes) throw TooLarge("the rule file is past the size limit of 1 MiB");
    return RuleFileParser().parse(text, ratio);
}

}  // namespace stretchproof
