#include "formats/lessons.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "formats/formula.hpp"
#include "formats/header.hpp"
#include "problem/model.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

using Lessons = LessonsCertificate;

const Json::Array& limited_list(const Json& list, std::size_t most, std::string_view what) {
    if (list.array().size() > most)
        throw TooLarge(fmt::format("{} {} are past the limit of {}", list.array().size(), what, most));
    return list.array();
}

/// A whole number that is too long for 64 bits is still a whole number, and so is past a limit and not malformed.
std::int64_t limited_whole(const Json& value, std::int64_t most, std::string_view what) {
    const bool huge = value.is_decimal() && value.dump().find_first_of(".eE") == std::string::npos;
    if (huge || value.integer() > most || value.integer() < -Lessons::most_coefficient)
        throw TooLarge(fmt::format("{} is past the limit of {}", what, most));
    return value.integer();
}

Lessons::Lesson read_lesson_rows(const Json& entry) {
    Lessons::Lesson lesson;
    lesson.marks = static_cast<int>(limited_whole(entry.at("marks"), Lessons::most_marks, "the number of marks"));
    if (lesson.marks < 1) throw InputError("there must be at least one mark");
    for (const Json& listed : limited_list(entry.at("rows"), Lessons::most_rows, "rows")) {
        if (std::ssize(listed.array()) != lesson.marks + 3)
            throw InputError(fmt::format("a row must have {} numbers", lesson.marks + 3));
        Lessons::Row& row = lesson.rows.emplace_back();
        for (const Json& number : listed.array())
            row.push_back(limited_whole(number, Lessons::most_coefficient, "a number in a row"));
        if (*std::min_element(row.begin() + 2, row.end() - 1) < 0)
            throw InputError("a mark has a negative coefficient");
    }
    return lesson;
}

std::vector<Lessons::Link> read_chain(const Json& entry, int marks, const std::vector<Lessons::Lesson>& lessons) {
    std::vector<Lessons::Link> chain;
    for (const Json& listed : limited_list(entry.at("chain"), Lessons::most_links, "links")) {
        Lessons::Link link{listed.at("machine").integer(1, 2) - 1,
                           listed.at("lesson").integer(0, static_cast<int>(lessons.size()) - 1),
                           listed.at("swapped").boolean(),
                           {}};
        for (const Json& source : listed.at("sources").array()) link.sources.push_back(source.integer(0, marks));
        if (std::ssize(link.sources) != lessons[link.lesson].marks + 1 || link.sources[0] != 0 ||
            !std::ranges::is_sorted(link.sources))
            throw InputError(fmt::format("link {} needs {} sources that start at 0 and do not descend", chain.size(),
                                         lessons[link.lesson].marks + 1));
        chain.push_back(std::move(link));
    }
    if (chain.empty()) throw InputError("the chain is empty");
    return chain;
}

/// Nothing if the second speed is "s".
std::optional<Lessons::AtSpeed> read_single_speed(const Json& file, bool is_book) {
    require_model(ModelSpec::parse(file.at("model").string()), Model::known_opt, "a lessons certificate");
    const Json::Array& speeds = file.at("speeds").array();
    if (speeds.size() != 2 || read_number(speeds[0]) != 1) throw InputError("there must be two speeds, the first 1");
    if (speeds[1].is_string() && speeds[1].string() == "s") return std::nullopt;
    if (is_book) throw InputError(R"(the second speed of a book must be "s")");
    return {{read_number(speeds[1]), read_number(file.at("ratio"))}};
}

/// Version 1 has the keys of a start in two places, and a book in one.
Lessons::Start read_start(const Json& claim, const Json& entrance, const Lessons& file) {
    Lessons::Start start;
    if (!file.single) {
        start.ratio = read_formula(claim.at("ratio"));
        start.from = Algebraic::from_json(claim.at("from"));
        if (!claim.at("to").is_null()) start.to = Algebraic::from_json(claim.at("to"));
    }
    start.lesson = entrance.at("lesson").integer(0, static_cast<int>(file.lessons.size()) - 1);
    start.swapped = entrance.at("swapped").boolean();
    if (file.lessons[start.lesson].marks != 2) throw InputError("the lesson of the start must have 2 marks");
    return start;
}

void write_start_claim(const Lessons::Start& start, Json& object) {
    object["ratio"] = start.ratio.str();
    object["from"] = start.from.to_json();
    object["to"] = start.to ? start.to->to_json() : Json();
}

}  // namespace

std::vector<Lessons::Row> Lessons::Lesson::all_rows() const {
    std::vector<Row> all = rows;
    for (const int machine : {0, 1}) all.emplace_back(marks + 3)[machine] = -1;
    return all;
}

std::string Lessons::Start::claim() const {
    return fmt::format("On speeds 1 and s{}, an algorithm keeps the ratio within {} for all real job sizes, {}.",
                       rules_of(Model::known_opt).phrase, ratio.str(), for_every_speed(from, to));
}

std::string Lessons::claim() const {
    if (single) return upper_bound_claim({Machines::pair(single->speed)}, single->ratio);
    if (starts.size() == 1) return starts[0].claim();
    std::string text =
        fmt::format("On speeds 1 and s{}, an algorithm keeps each of these {} ratios for all real job sizes:",
                    rules_of(Model::known_opt).phrase, starts.size());
    for (const Start& start : starts)
        text += fmt::format("\n  {}, {}", start.ratio.str(), for_every_speed(start.from, start.to));
    return text;
}

Lessons Lessons::from_json(const Json& file, const Budget* budget) {
    Lessons result;
    result.is_book = require_format(file, format, 2) == 2;
    result.single = read_single_speed(file, result.is_book);
    const auto for_each_entry = [&](std::string_view name, std::size_t most, const auto& read) {
        const std::string key = fmt::format("{}s", name);
        const Json::Array& entries = limited_list(file.at(key), most, key);
        if (entries.empty()) throw InputError("there are no " + key);
        for (std::size_t k = 0; k < entries.size(); ++k) {
            if (budget != nullptr) budget->check();
            with_lazy_context([&] { return fmt::format("{} {}", name, k); }, [&] { read(entries[k], k); });
        }
    };
    std::vector<Lesson>& lessons = result.lessons;
    for_each_entry("lesson", most_lessons,
                   [&](const Json& entry, std::size_t /*k*/) { lessons.push_back(read_lesson_rows(entry)); });
    for_each_entry("lesson", most_lessons, [&](const Json& entry, std::size_t k) {
        lessons[k].chain = read_chain(entry, lessons[k].marks, lessons);
    });
    if (result.is_book) {
        for_each_entry("start", most_starts, [&](const Json& entry, std::size_t /*k*/) {
            result.starts.push_back(read_start(entry, entry, result));
        });
    } else {
        result.starts = {read_start(file, file.at("start"), result)};
    }
    return result;
}

Json Lessons::to_json() const {
    Json file = format_header(format, is_book ? 2 : 1);
    file["model"] = model_name(Model::known_opt);
    file["speeds"] = Json::Array{"1", single ? single->speed.str() : "s"};
    Json::Array entrances;
    for (const Start& start : starts) {
        Json& entrance = entrances.emplace_back(Json::object());
        if (!single) write_start_claim(start, is_book ? entrance : file);
        entrance["lesson"] = start.lesson;
        entrance["swapped"] = start.swapped;
    }
    if (single) file["ratio"] = single->ratio.str();
    file[is_book ? "starts" : "start"] = is_book ? Json(std::move(entrances)) : entrances.at(0);
    Json::Array entries;
    for (const Lesson& lesson : lessons) {
        Json::Array rows, chain;
        for (const Row& row : lesson.rows) rows.push_back(Json::array_of(row));
        for (const Link& link : lesson.chain)
            chain.push_back(Json::object({{"machine", link.machine + 1},
                                          {"lesson", link.lesson},
                                          {"swapped", link.swapped},
                                          {"sources", Json::array_of(link.sources)}}));
        entries.push_back(
            Json::object({{"marks", lesson.marks}, {"rows", std::move(rows)}, {"chain", std::move(chain)}}));
    }
    file["lessons"] = std::move(entries);
    return file;
}

}  // namespace stretchproof
