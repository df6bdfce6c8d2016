#include "algorithm/lesson_algorithm.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "formats/formula.hpp"
#include "math/interval.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// real + tiny·e, for an e above 0 that is smaller than any number that matters. Jobs count as 1 - e times their size,
/// which brings an optimum of exactly 1 below 1.
struct Shaded {
    Number real{}, tiny{};

    friend Shaded operator+(const Shaded& a, const Shaded& b) { return {a.real + b.real, a.tiny + b.tiny}; }
    friend Shaded operator-(const Shaded& a, const Shaded& b) { return {a.real - b.real, a.tiny - b.tiny}; }
    friend auto operator<=>(const Shaded& a, const Shaded& b) = default;
};

class LessonRun : public Run {
  public:
    /// Sizes stay in units of the optimum, so the constant of a row is multiplied by the spare capacity instead.
    LessonRun(const LessonsCertificate& file, const Number& speed, const Number& ratio)
        : file_(file),
          spare_((ratio - 1) * (1 + speed)),
          at_{file.starts[0].lesson, file.starts[0].swapped ? 1 : 0, {{{ratio}, {ratio * speed}}}, {{}, {1}, {speed}}} {
    }

    std::optional<int> place(const Number& size) override {
        const Shaded job{size, -size};
        if (job >= at_.marks.back()) return std::nullopt;  // only jobs that contradict the optimum get here
        const std::vector<LessonsCertificate::Link>& chain = file_.lessons[at_.lesson].chain;
        for (std::size_t k = 0; k < chain.size(); ++k) {
            const int machine = at_.first ^ chain[k].machine;
            std::optional<State> next = after(chain[k], machine, job);
            if (!next) continue;
            last_ = {at_.lesson, k};
            at_ = std::move(*next);
            tidy();
            return machine;
        }
        return std::nullopt;
    }

    std::string rule() const override { return fmt::format("lesson {}, piece {}", last_.first, last_.second); }

    std::string memory() const override {
        std::string text = fmt::format("{} {}", at_.lesson, at_.first);
        for (const Shaded& mark : at_.marks) text += fmt::format(" {} {}", mark.real.str(), mark.tiny.str());
        return text;
    }

    std::unique_ptr<Run> clone() const override { return std::make_unique<LessonRun>(*this); }

  private:
    struct State {
        int lesson;
        int first;                   // the machine that the lesson calls 1
        std::array<Shaded, 2> free;  // by real machine
        std::vector<Shaded> marks;
    };

    /// Nothing unless the link's rows hold.
    std::optional<State> after(const LessonsCertificate::Link& link, int machine, const Shaded& job) const {
        if (job > at_.free[machine]) return std::nullopt;
        State next{link.lesson, link.swapped ? 1 - at_.first : at_.first, at_.free, {}};
        next.free[machine] = next.free[machine] - job;
        for (std::size_t j = 0; j < link.sources.size(); ++j) {
            const Shaded& lowered = at_.marks.rbegin()[link.sources.rbegin()[j]];
            next.marks.push_back(std::max(at_.marks[link.sources[j]], lowered - job));
            if (next.marks[0] != Shaded{}) return std::nullopt;
        }
        for (const LessonsCertificate::Row& row : file_.lessons[link.lesson].rows) {
            const auto total = [&](Number Shaded::*part) {
                Number sum = next.free[next.first].*part * row[0] + next.free[1 - next.first].*part * row[1];
                for (std::size_t j = 1; j < next.marks.size(); ++j)
                    if (row[1 + j] != 0) sum += next.marks[j].*part * row[1 + j];
                return sum;
            };
            const int excess = (total(&Shaded::real) - spare_ * row.back()).sign();
            if (excess > 0 || (excess == 0 && total(&Shaded::tiny).sign() > 0)) return std::nullopt;
        }
        return next;
    }

    void tidy() {
        const Shaded work = at_.free[0] + at_.free[1] - Shaded{spare_}, half{work.real / 2, work.tiny / 2};
        for (std::size_t i = 0; 2 * i < at_.marks.size(); ++i) {
            Shaded &low = at_.marks[i], &high = at_.marks.rbegin()[i];
            low = std::min(low, half);
            high = std::min(high, work - low);
        }
    }

    const LessonsCertificate& file_;
    Number spare_;
    State at_;
    std::pair<int, std::size_t> last_{};
};

class LessonAlgorithm : public Algorithm {
  public:
    LessonAlgorithm(LessonsCertificate file, const LessonsCertificate::AtSpeed& at)
        : file_(std::move(file)), problem_{Machines::pair(at.speed)}, ratio_(at.ratio) {}

    std::string name() const override { return fmt::format("the algorithm of {} lessons", file_.lessons.size()); }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return ratio_; }
    std::unique_ptr<Run> start() const override {
        return std::make_unique<LessonRun>(file_, problem_.machines.fastest(), ratio_);
    }

  private:
    LessonsCertificate file_;
    Problem problem_;
    Number ratio_;
};

/// Leaves only the start with the least ratio on these machines, and the first of those that tie.
LessonsCertificate::AtSpeed choose_start(LessonsCertificate& file, const std::optional<Machines>& machines) {
    if (file.single) return *file.single;
    const auto range = [&] {
        if (file.starts.size() == 1) return for_every_speed(file.starts[0].from, file.starts[0].to);
        IntervalSet speeds;
        for (const LessonsCertificate::Start& start : file.starts)
            if (const Interval own = Interval::closed(start.from, start.to); !own.empty()) speeds.add(own);
        std::vector<std::string> parts;
        for (const Interval& part : speeds.parts()) parts.push_back(part.str());
        return "for every s in " + printable(join(parts, " and "), 400);
    };
    if (!machines) throw InputError(fmt::format("the lessons hold {}; choose one with --speed", range()));
    const Number& speed = machines->fastest();
    const LessonsCertificate::Start* best = nullptr;
    for (const LessonsCertificate::Start& start : file.starts)
        if (start.from <= speed && (!start.to || *start.to >= speed) &&
            (best == nullptr || start.ratio.at(speed) < best->ratio.at(speed)))
            best = &start;
    if (machines->count() != 2 || best == nullptr)
        throw InputError(fmt::format("the lessons hold on speeds 1 and s {}, not on {}", range(), machines->str()));
    file.starts = {*best};
    return {speed, file.starts[0].ratio.at(speed)};
}

}  // namespace

std::unique_ptr<Algorithm> make_lesson_algorithm(LessonsCertificate certificate,
                                                 const std::optional<Machines>& machines) {
    const LessonsCertificate::AtSpeed at = choose_start(certificate, machines);
    if (at.speed < 1 || at.ratio <= 1) throw InputError("the speed must be at least 1, and the ratio above 1");
    return std::make_unique<LessonAlgorithm>(std::move(certificate), at);
}

}  // namespace stretchproof
