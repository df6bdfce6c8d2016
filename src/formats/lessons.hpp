// The lessons certificate: an algorithm for two machines that needs no grid, and the proof of its ratio.
// docs/formats/lessons.md defines it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "math/algebraic.hpp"
#include "math/rational_function.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

class Budget;

struct LessonsCertificate {
    static constexpr std::string_view format = "stretchproof-lessons";
    static constexpr int most_lessons = 100'000, most_starts = 100'000, most_marks = 8, most_rows = 256,
                         most_links = 256;
    static constexpr std::int64_t most_coefficient = 999'999'999;

    /// a1·u1 + a2·u2 + b1·z1 + ... + bn·zn <= c, as the list a1, a2, b1, ..., bn, c.
    using Row = std::vector<std::int64_t>;
    struct Link {
        int machine = 0;  ///< counted from 0 here and from 1 in the file
        int lesson = 0;
        bool swapped = false;
        std::vector<int> sources;
        friend auto operator<=>(const Link&, const Link&) = default;
    };
    struct Lesson {
        int marks = 0;
        std::vector<Row> rows;
        std::vector<Link> chain;

        /// The listed rows, then the two that say u >= 0.
        std::vector<Row> all_rows() const;
        friend auto operator<=>(const Lesson&, const Lesson&) = default;
    };

    /// A claim for an interval of speeds, and the lesson in which its play begins.
    struct Start {
        RationalFunction ratio{};
        Algebraic from{};
        std::optional<Algebraic> to{};  ///< nothing: every larger speed
        int lesson = 0;
        bool swapped = false;

        std::string claim() const;
        friend bool operator==(const Start&, const Start&) = default;
    };
    struct AtSpeed {
        Number speed, ratio;
    };

    /// If this is set, the claim is for one speed, and the start's `ratio`, `from` and `to` are not used.
    std::optional<AtSpeed> single{};
    bool is_book = false;         ///< version 2
    std::vector<Start> starts{};  ///< one, unless it is a book
    std::vector<Lesson> lessons{};

    /// What the certificate says, as a sentence. With several starts, it has a line for each.
    std::string claim() const;

    /// Checks the shape, the indices and the limits, not the claim.
    static LessonsCertificate from_json(const Json& file, const Budget* budget = nullptr);
    Json to_json() const;
};

}  // namespace stretchproof
