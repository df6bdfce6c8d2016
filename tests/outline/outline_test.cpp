#include "outline/outline.hpp"

#include <algorithm>
#include <random>

#include "base/text_input.hpp"
#include "grid/game/game.hpp"
#include "outline/coder.hpp"
#include "stretchproof/bound.hpp"
#include "stretchproof/export.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

struct Question {
    Problem problem;
    const char* ratio;
    int grid;
};

Certificate proof_of(const Question& question, Side side) {
    return (side == Side::lower ? prove_lower : prove_upper)(question.problem, num(question.ratio), question.grid,
                                                             {{.threads = 1}})
        .certificate.value();
}

Json stored_outline(const std::string& name) { return Json::parse(read_text(source_path("tests/stored/" + name))); }

/// The levels and the rooms of each pair, whatever their order.
auto contents(const Certificate& map) {
    std::vector<std::pair<std::vector<int>, std::vector<std::vector<int>>>> pairs;
    for (MapPair pair : map.map_pairs()) {
        std::ranges::sort(pair.rooms);
        pairs.emplace_back(pair.levels, pair.rooms);
    }
    std::ranges::sort(pairs);
    return pairs;
}

/// Whether the two send the same jobs from these nodes on, against every algorithm.
bool play_alike(const std::vector<AdversaryNode>& a, int at_a, const std::vector<AdversaryNode>& b, int at_b) {
    if (a[at_a].job != b[at_b].job) return false;
    for (std::size_t machine = 0; machine < a[at_a].replies.size(); ++machine) {
        if (machine > 0 && b[at_b].replies[machine] == b[at_b].replies[machine - 1]) continue;
        const int next_a = a[at_a].replies[machine].value_or(0), next_b = b[at_b].replies[machine].value_or(0);
        if ((next_a == 0) != (next_b == 0) || (next_a != 0 && !play_alike(a, next_a, b, next_b))) return false;
    }
    return true;
}

}  // namespace

TEST_CASE("the coder gives back every number, and notices a code that is too short or too long") {
    std::mt19937 random(1);
    std::vector<int> numbers{0, 1, 1 << 30, (1 << 30) - 1};
    while (numbers.size() < 3000) numbers.push_back(static_cast<int>(random() >> (2 + random() % 30)));
    const auto pass = [&](Coder coder) {
        std::vector<int> passed;
        passed.reserve(numbers.size());
        for (const int number : numbers)
            passed.push_back(coder.number(0, coder.reads() ? 0 : number, {0, Coder::mix(passed.size() % 7)}));
        CHECK(passed == numbers);
        return coder.finish();
    };
    const std::string code = pass(Coder(100));
    pass(Coder(100, code));
    CHECK(contains(error_of([&] { pass(Coder(100, code.substr(0, code.size() - 2))); }), "ends early"));
    CHECK(contains(error_of([&] { pass(Coder(100, code + "AA")); }), "goes on after"));
    CHECK(contains(error_of([&] { pass(Coder(100, code + "!")); }), "not base 64"));
}

TEST_CASE("the outline of an adversary plays the same jobs, in every model, and its hints suffice") {
    for (const Question& question : std::vector<Question>{{{Machines::equal(1)}, "1", 3},
                                                          {{Machines::equal(4)}, "19/14", 14},
                                                          {{Machines::pair(num("8/5"))}, "1.35", 60},
                                                          {{Machines::pair(num("sqrt(2)"))}, "1.33", 30},
                                                          {{Machines({1, 1, 2})}, "4/3", 6},
                                                          {{Machines::equal(4), Model::online}, "12/7", 28},
                                                          {{Machines({1, 2, 4}), Model::online}, "7/4", 4},
                                                          {{Machines::equal(3), Model::known_sum}, "1.37", 16}}) {
        INFO(question.problem.str());
        const Certificate found = proof_of(question, Side::lower);
        const std::string outline = text_for_file(found, "a.outline");
        CHECK(contains(outline, "\"code\""));
        CHECK(verify(outline).message == verify(found.text()).message);
        const Certificate read = Certificate::from_text(outline);
        CHECK(play_alike(found.adversary_nodes(), 0, read.adversary_nodes(), 0));
        CHECK(read.claim().problem == question.problem);
        const AdversaryCertificate full = read_adversary(Json::parse(outline), Budget());
        for (const std::vector<int>& hint : full.hints.all()) REQUIRE_FALSE(hint.empty());
    }
}

TEST_CASE("the outline of a map has the same pairs, in every model") {
    for (const Question& question : std::vector<Question>{{{Machines::equal(1), Model::online}, "3/2", 4},
                                                          {{Machines::pair(num("8/5"))}, "1.38", 60},
                                                          {{Machines::equal(5)}, "7/5", 20},
                                                          {{Machines({1, 2, 3})}, "3/2", 8},
                                                          {{Machines::equal(2), Model::online}, "17/10", 8},
                                                          {{Machines::equal(3), Model::known_sum}, "3/2", 12}}) {
        INFO(question.problem.str());
        const Certificate found = proof_of(question, Side::upper);
        const Certificate read = Certificate::from_text(text_for_file(found, "a.outline"));
        CHECK(verify(read.text()).message == verify(found.text()).message);
        CHECK(contents(read) == contents(found));
        CHECK(read.claim().grid == question.grid);
    }
}

TEST_CASE("an adversary whose jobs lie on no grid keeps its nodes in the outline") {
    const Certificate given = Certificate::from_text(R"j({"format": "stretchproof-adversary", "version": 1,
        "model": "online", "speeds": [1, 1], "ratio": "3/2", "nodes": [{"job": "sqrt(2)/4", "next": [1, 1]},
        {"job": "sqrt(2)/4", "next": [null, 2]}, {"job": "sqrt(2)/2", "next": [null, null]}]})j");
    Json outline = Json::parse(export_certificate(given, {ExportFormat::outline}));
    CHECK(verify(outline.dump()).ratio == "3/2");
    outline["ratio"] = "1.51";
    CHECK_FALSE(verify(outline.dump()).valid);
}

TEST_CASE("a node of an outline is copied where its paths need different hints") {
    const Certificate found = proof_of({{Machines::equal(5)}, "19/14", 14}, Side::lower);
    const AdversaryCertificate full = read_adversary(Json::parse(text_for_file(found, "a.outline")), Budget());
    CHECK(full.nodes.size() > found.adversary()->nodes.size());
    CHECK(check_adversary(full, Budget()).ratio == "19/14");
}

TEST_CASE("the stored outlines still prove their claims") {
    CHECK(verify_file(source_path("tests/stored/adversary-v1.outline")).ratio == "19/14");
    CHECK(verify_file(source_path("tests/stored/adversary-online-v1.outline")).ratio == "12/7");
    const Verification map = verify_file(source_path("tests/stored/map-v1.outline"));
    CHECK((map.valid && map.ratio == "39/28" && map.bound == "upper" && map.format == "stretchproof-outline"));
}

TEST_CASE("an outline proves no more than its strategy or map does") {
    const auto changed = [](const std::string& name, const char* key, const Json& value) {
        Json file = stored_outline(name);
        file[key] = value;
        return verify(file.dump());
    };
    CHECK_FALSE(changed("adversary-v1.outline", "ratio", "1.36").valid);
    CHECK_FALSE(changed("adversary-v1.outline", "model", "online").valid);
    CHECK_FALSE(changed("adversary-v1.outline", "grid", 15).valid);
    CHECK_FALSE(changed("adversary-v1.outline", "of", "map").valid);
    CHECK_FALSE(changed("adversary-online-v1.outline", "ratio", "1.7143").valid);
    CHECK_FALSE(changed("map-v1.outline", "ratio", "1.39").valid);
    CHECK(contains(changed("adversary-v1.outline", "count", 5).message, "more nodes than"));
    CHECK(contains(error_of([&] { changed("map-v1.outline", "version", 2); }), "up to version 1"));
    CHECK(contains(error_of([&] { changed("map-v1.outline", "of", "cases"); }), "of an adversary or of a map"));
    CHECK(contains(error_of<TooLarge>([&] { changed("map-v1.outline", "count", 1'000'000'001); }), "limit"));
}

TEST_CASE("a damaged code is invalid") {
    std::mt19937 random(1);
    for (const char* name : {"adversary-v1.outline", "adversary-online-v1.outline", "map-v1.outline"})
        for (int round = 0; round < (sanitized ? 10 : 30); ++round) {
            Json file = stored_outline(name);
            std::string code = file.at("code").string();
            char& digit = code[random() % (code.size() - 8)];  // the last digits only pad the number
            digit = digit == 'A' ? 'z' : 'A';
            file["code"] = code;
            CHECK_FALSE(verify(file.dump()).valid);
        }
}

TEST_CASE("every command that reads an adversary or a map reads its outline") {
    const Folder folder;
    REQUIRE(folder.run("lower --machines 3 --ratio 19/14 --grid 14 --out l.outline").status == 0);
    REQUIRE(folder.run("upper --speed 8/5 --ratio 1.38 --grid 60 --out u.outline").status == 0);
    CHECK(folder.shell("xz -t < l.outline").status == 0);
    folder.write("jobs.txt", "0.5\n1\n1.1\n");
    for (const char* command :
         {"verify l.outline", "polish l.outline --out p.outline", "export l.outline --out l.svg.gz",
          "export l.outline --out l.html", "export l.outline --format boehm-simon", "export l.outline --out l.json",
          "export l.json --out again.outline", "verify again.outline", "export u.outline --format json --out u.json",
          "export u.outline --out u.html", "schedule --algorithm u.outline jobs.txt",
          "attack --algorithm u.outline --grid 5"})
        CHECK_MESSAGE(folder.run(command).status == 0, std::string(command));
    CHECK(folder.run("verify p.outline --json").json().at("format").string() == "stretchproof-outline");
    CHECK(folder.run("verify l.json --json").json().at("format").string() == "stretchproof-adversary");
    CHECK(folder.run("verify u.json --json").json().at("format").string() == "stretchproof-map");
    CHECK(contains(folder.run("schedule --algorithm l.outline jobs.txt").err, "not the outline of a map"));
    CHECK(contains(folder.run("export " + source_path("tests/stored/lessons-v1.json") + " --out x.outline").err,
                   "only an adversary or a map"));
    CHECK(folder.shell("head -c -20 l.outline > cut.outline; stretchproof verify cut.outline").status == 2);
}

}  // namespace stretchproof::test
