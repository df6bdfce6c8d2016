#include "check/lessons.hpp"

#include <random>

#include "base/text_input.hpp"
#include "check/book.hpp"
#include "stretchproof/certificate.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Json stored_json(std::string_view name) { return Json::parse(read_text(source_path("tests/stored/").append(name))); }

std::string fault_with(Json file, std::string_view key, Json value) {
    file[key] = std::move(value);
    const Verification result = verify(file.dump());
    return result.valid ? "valid" : result.message;
}

/// One lesson for all speeds, with one link that stays in it.
std::string fault_of_lesson(const char* ratio, const char* rows, const char* link) {
    const Json lessons = Json::parse(std::string(R"([{"marks": 2, "rows": )") + rows +
                                     R"(, "chain": [{"lesson": 0, "swapped": false, )" + link + "}]}]");
    Json file =
        Json::parse(R"({"format": "stretchproof-lessons", "version": 1, "model": "known-opt", "speeds": ["1", "s"],
                                "from": "1", "to": null, "start": {"lesson": 0, "swapped": true}})");
    file["ratio"] = ratio;
    return fault_with(file, "lessons", lessons);
}

}  // namespace

TEST_CASE("stored lessons prove their ratio and no less") {
    const Json single = stored_json("lessons-v1.json");
    const Verification result = verify(single.dump());
    CHECK((result.valid && result.bound == "upper" && result.ratio == "185/136"));
    CHECK(contains(fault_with(single, "ratio", "185/136-1e-30"), "the start is outside row"));
    CHECK(contains(fault_with(single, "ratio", "1"), "not above 1"));
    CHECK(contains(fault_with(single, "speeds", Json::Array{"1", "1.44"}), "the start is outside row"));
    CHECK(contains(fault_with(single, "speeds", Json::Array{"1", "20/29"}), "below 1"));
    CHECK(contains(fault_with(single, "model", "online"), "known-opt"));
}

TEST_CASE("lessons for a range hold up to its exact ends") {
    const Json range = stored_json("lessons-range-v1.json");
    CHECK(verify(range.dump()).ratio == "(8s+5)/(5s+5)");
    CHECK(fault_with(range, "from", "(5+sqrt(205))/18") == "valid");
    CHECK(contains(fault_with(range, "from", "(5+sqrt(205))/18-1e-30"), "the start is outside row"));
    CHECK(fault_with(range, "to", "(2+sqrt(39))/7") == "valid");
    CHECK(contains(fault_with(range, "to", "(2+sqrt(39))/7+1e-30"), "the start is outside row"));
    CHECK(contains(fault_with(range, "to", Json()), "the start is outside row"));
    CHECK(contains(fault_with(range, "to", "1"), "empty"));
    CHECK(contains(fault_with(range, "ratio", "2+1/(25s-27)^2"), "pole"));
}

TEST_CASE("a book proves the claim of each start, and is invalid if any start or lesson is") {
    const Json book = stored_json("lessons-v2.json");
    const Verification result = verify(book.dump());
    CHECK((result.valid && result.bound == "upper" && result.ratio == "2"));
    CHECK(contains(result.message, "each of these 3 ratios"));
    CHECK(contains(result.message, "\n  (s+1)/s, for every s from 3"));
    CHECK(Certificate::from_text(book.dump()).claim().range.str() == "[1, 2]");
    CHECK(LessonsCertificate::from_json(book).to_json().dump() == book.dump());

    const auto fault_in = [&](std::string_view list, std::size_t index, std::string_view key, const Json& value) {
        Json entries = book.at(list);
        entries.array().at(index)[key] = value;
        return fault_with(book, list, entries);
    };
    const std::size_t last = book.at("lessons").array().size() - 1;
    CHECK(fault_in("starts", 2, "from", "1") == "valid");
    CHECK(fault_in("starts", 1, "ratio", "(8s+5)/(5s+5)-1e-30").starts_with("start 1: the start is outside row"));
    CHECK(fault_in("starts", 2, "swapped", false).starts_with("start 2: the start is outside row"));
    CHECK(fault_in("starts", 2, "from", "1/2").starts_with("start 2: a speed is below 1"));
    CHECK(fault_in("starts", 0, "to", "1/2").starts_with("start 0: the interval is empty"));
    CHECK(fault_in("starts", 1, "lesson", static_cast<int>(last) + 1).starts_with("start 1: "));
    CHECK(fault_in("lessons", last, "rows", Json::Array()).starts_with("lesson " + std::to_string(last)));
    CHECK(contains(fault_with(book, "starts", Json::Array()), "no starts"));
    CHECK(contains(fault_with(book, "speeds", Json::Array{"1", "2"}), R"(must be "s")"));
    CHECK(contains(fault_with(book, "version", 1), "start"));
    CHECK_THROWS_AS(fault_with(book, "version", 3), InputError);
    CHECK_THROWS_AS(fault_with(book, "starts", Json::Array(100'001)), TooLarge);
}

TEST_CASE("a book holds equal lessons once, and lends their verdict to no other") {
    const LessonsCertificate file = LessonsCertificate::from_json(stored_json("lessons-range-v1.json"));
    const Budget budget({.threads = 1});
    Book book;
    const std::vector<int> places = book.add(file.lessons);
    book.check(places, budget);
    CHECK(book.add(LessonsCertificate::from_json(stored_json("lessons-v2.json")).lessons)[3] == places[3]);
    // A check would notice the stop.
    const std::atomic<bool> cancel = true;
    CHECK_NOTHROW(book.check(book.add(file.lessons), Budget({.cancel = &cancel})));

    // A change deep down makes the lessons above it new as well.
    LessonsCertificate changed = file;
    changed.lessons[0].chain[0].machine ^= 1;
    Book::Start start = file.starts[0];
    start.lesson = book.add(changed.lessons)[start.lesson];
    CHECK(start.lesson != places[file.starts[0].lesson]);
    CHECK_THROWS_AS(book.check(start, budget), Invalid);

    // Two lessons that rest on each other come out as they went in.
    const LessonsCertificate::Lesson first{2, {{0, 1, 0, 0, 1}}, {{0, 1, false, {0, 1, 2}}}};
    std::vector circle{first, first};
    circle[1].chain[0].lesson = 0;
    start = {RationalFunction(2), 1, 2, book.add(circle)[0], true};
    book.check(start, budget);
    const LessonsCertificate written = book.certificate({start}, false);
    CHECK((written.lessons == circle && check_lessons(written, budget).ratio == "2"));
}

TEST_CASE("a lesson may rest on itself, but gains nothing by it") {
    const char* sand = R"("machine": 1, "sources": [0, 1, 2])";
    CHECK(fault_of_lesson("(s+1)/s", "[[0, 1, 0, 0, 1]]", sand) == "valid");
    CHECK(contains(fault_of_lesson("1.01", "[]", sand), "jobs just above those of link 0 have no link"));
    CHECK(contains(fault_of_lesson("(s+1)/s", "[[0, 1000, 0, 0, 1001]]", sand), "no link"));
    // Marks that are dropped for free would say that no job can come.
    CHECK(contains(fault_of_lesson("(s+1)/s", "[[0, 1, 0, 0, 1]]", R"("machine": 1, "sources": [0, 0, 0])"),
                   "the smallest jobs"));
    CHECK(contains(fault_of_lesson("(s+1)/s", "[[0, 1, 0, 0, 1]]", R"("machine": 1, "sources": [0, 2, 1])"),
                   "do not descend"));
    CHECK(contains(fault_of_lesson("(s+1)/s", "[[0, 1, -1, 0, 1]]", sand), "negative coefficient"));
    CHECK(contains(error_of<TooLarge>([&] { fault_of_lesson("2", "[[0, 1, 0, 0, 1000000000]]", sand); }),
                   "past the limit"));
}

TEST_CASE("no change of a row or a link lets lessons prove less than the optimal ratio") {
    const LessonsCertificate valid = LessonsCertificate::from_json(stored_json("lessons-v1.json"));
    const Budget budget({.threads = 1});
    std::mt19937 random(5);
    int reached_the_lessons = 0;
    for (int trial = 0; trial < 150; ++trial) {
        LessonsCertificate changed = valid;
        changed.single = {num("29/20"), num("185/136-1e-4")};
        // Without the rows that the start would break, the fault must be found in some lesson.
        std::erase_if(changed.lessons[changed.starts[0].lesson].rows, [](const LessonsCertificate::Row& row) {
            const Number s = num("29/20"), r = num("185/136-1e-4");
            return r * row[0] + r * s * row[1] + row[2] + s * row[3] > (r - 1) * (1 + s) * row[4];
        });
        for (int change = 0; change < trial % 4; ++change) {
            LessonsCertificate::Lesson& lesson = changed.lessons[random() % changed.lessons.size()];
            LessonsCertificate::Link& link = lesson.chain[random() % lesson.chain.size()];
            if (random() % 2 == 0) lesson.rows[random() % lesson.rows.size()].back() += 1;
            if (random() % 4 == 0) link.machine = 1 - link.machine;
            if (random() % 4 == 0)
                link = {link.machine, changed.starts[0].lesson, link.swapped, {0, lesson.marks / 2, lesson.marks}};
        }
        reached_the_lessons +=
            error_of<Invalid>([&] { check_lessons(changed, budget); }).starts_with("lesson ") ? 1 : 0;
    }
    CHECK(reached_the_lessons == 150);
}

TEST_CASE("numbers past 63 bits change no verdict") {
    LessonsCertificate scaled = LessonsCertificate::from_json(stored_json("lessons-v1.json"));
    const Budget budget({.threads = 1});
    // This far row is harmless, but its corners are large.
    LessonsCertificate::Lesson& start = scaled.lessons.emplace_back(scaled.lessons[0]);
    start.rows.insert(start.rows.end(), {{999'999'937, 1, 7, 999'999'893, 999'999'929},
                                         {3, 999'999'883, 999'999'797, 5, 999'999'761},
                                         {1, 5, 999'999'757, 999'999'751, 99'999'989}});
    CHECK_THROWS_AS(tidy_situations<Narrow>(start, budget), Overflow);
    CHECK(check_lessons(scaled, budget).ratio == "185/136");
    start.chain[0].sources = {0, 0, 0};
    CHECK_THROWS_AS(check_lessons(scaled, budget), Invalid);
}

TEST_CASE("sand is checked at both of its ends") {
    const Json file =
        Json::parse(R"json({"format": "stretchproof-formula", "version": 2, "model": "known-opt", "speeds": ["1", "s"],
        "ratio": "(s+2)/(s+1)", "from": "2", "to": null,
        "nodes": [{"sand": ["1/(s+1)", "s/(s+1)"], "next": [1, 3]}, {"job": "1", "next": [null, 2]},
                  {"job": "s-1/(s+1)", "job_at_full": "s-1", "next": [null, null], "packing": [1, 2]},
                  {"job": "s", "next": [null, null], "packing": [2]}]})json");
    const auto fault_at = [&](int node, std::string_view key, const Json& value) {
        Json nodes = file.at("nodes");
        nodes.array()[node][key] = value;
        return fault_with(file, "nodes", nodes);
    };
    CHECK(verify(file.dump()).valid);
    CHECK(contains(fault_with(file, "from", "1.99"), "stays below the ratio"));
    CHECK(contains(fault_with(file, "version", 1), "job"));
    CHECK(contains(fault_with(file, "model", "known-sum"), "sand is for two machines with known optimum"));
    CHECK(contains(fault_at(2, "job", "s-1"), "stays below the ratio"));
    CHECK(contains(fault_at(2, "job_at_full", "s-1/(s+1)"), "more than the total speed"));
    CHECK(contains(fault_at(0, "next", Json::Array{1, 1}), "a second time"));
    CHECK(contains(fault_at(0, "next", Json::Array{1, Json()}), "a later node"));
    CHECK(contains(fault_at(1, "sand", Json::Array{"0", "0"}), "only one node of sand"));
    CHECK(contains(fault_at(3, "packing", Json::Array{1, 2}), "one machine for each job"));
}

}  // namespace stretchproof::test
