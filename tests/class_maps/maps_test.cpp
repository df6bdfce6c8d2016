#include "stretchproof/maps.hpp"

#include <cmath>

#include "class_maps/class_setting.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

MapsResult best_map(const Machines& machines, Rational eps, int window, int jobs, MapsMethod method, int threads = 2) {
    return maps({machines, Model::online}, {std::move(eps), window, jobs, method, {.threads = threads}});
}

}  // namespace

TEST_CASE("enumerating every map gives the value of the game on the classes") {
    struct Setting {
        Machines machines;
        Rational eps;
        int window, jobs;
    };
    for (const auto& [machines, eps, window, jobs] :
         {Setting{Machines::equal(2), 1, 1, 2}, Setting{Machines::equal(2), Rational(1, 2), 1, 2},
          Setting{Machines::equal(2), Rational(1, 2), 2, 1}, Setting{Machines::equal(3), Rational(1, 3), 2, 1},
          Setting{Machines::equal(3), 1, 0, 4}, Setting{Machines::pair(num("3/2")), Rational(1, 2), 1, 1},
          Setting{Machines::pair(2), Rational(1, 2), 0, 4}, Setting{Machines({2, 3, 3}), Rational(1, 2), 1, 1}}) {
        const std::string name = machines.str();
        CAPTURE(name);
        const MapsResult every = best_map(machines, eps, window, jobs, MapsMethod::every);
        CHECK(std::to_string(every.evaluated_maps) == every.maps);
        CHECK(every.evaluated_maps > 1);
        CHECK(every.value == best_map(machines, eps, window, jobs, MapsMethod::game).value);
        CHECK(every.value == best_map(machines, eps, window, jobs, MapsMethod::pruned).value);
    }
}

TEST_CASE("the pruned enumeration agrees with the game, and its map does not depend on the threads") {
    for (const Machines& machines : {Machines::equal(2), Machines::pair(num("8/5")), Machines::equal(3)})
        for (const Rational& eps : {Rational(1), Rational(1, 2), Rational(1, 5)})
            for (const auto& [window, jobs] : {std::pair(4, 1), std::pair(2, 2), std::pair(1, 5)}) {
                const MapsResult pruned = best_map(machines, eps, window, jobs, MapsMethod::pruned, 1);
                CHECK(pruned.value == best_map(machines, eps, window, jobs, MapsMethod::game).value);
                CHECK(pruned.certificate.text() ==
                      best_map(machines, eps, window, jobs, MapsMethod::pruned, 3).certificate.text());
            }
}

TEST_CASE("the classical lower bounds appear once their jobs are in the family") {
    CHECK(best_map(Machines::equal(2), 1, 1, 1, MapsMethod::every).value == 1);
    CHECK(best_map(Machines::equal(2), 1, 1, 2, MapsMethod::every).value == num("3/2"));  // 1, 1, 2
    CHECK(best_map(Machines::equal(2), Rational(1, 2), 1, 2, MapsMethod::every).value == num("5/4"));
}

TEST_CASE("the paper's constants and the number of classes") {
    const ClassSetting half = paper_setting(Machines::equal(2), Rational(1, 2));
    CHECK(half.jobs_per_size == 16);
    CHECK(half.window == 12);  // 1.5^11 < 96 <= 1.5^12
    CHECK(count_in_words(count_classes(half).classes) == "about 2.5e28");
    CHECK(count_in_words(std::log10(9.99e11)) == "about 1.0e12");

    // Machines of different speeds have no symmetry, so the formula counts exactly what is listed.
    const MapsResult listed = best_map(Machines({4, 6, 9}), Rational(1, 2), 2, 2, MapsMethod::game);
    const ClassCounts counts = count_classes({Rational(1, 2), 2, 2, listed.class_speeds});
    CHECK(listed.classes == 900);
    CHECK(count_in_words(counts.classes) == "900");
    CHECK(count_in_words(counts.configurations) == std::to_string(listed.configurations));
}

TEST_CASE("speeds are rounded down and very slow machines are dropped") {
    const Machines machines({1, 10, 16, 24});
    const ClassSetting setting = paper_setting(machines, Rational(1, 2));
    CHECK(setting.speeds == std::vector<Rational>{1, Rational(3, 2), Rational(9, 4)});
    CHECK(speed_loss(machines, setting) == num("10/9"));  // (24 + 1) / 22.5
    CHECK(paper_setting(Machines::equal(1), 1).speeds.size() == 1);
    const MapsResult root = best_map(Machines::pair(num("sqrt(3)")), Rational(1, 2), 1, 2, MapsMethod::pruned);
    CHECK(root.ratio == root.value * num("sqrt(3)/1.5"));
}

TEST_CASE("maps names its family, and its map can be verified, run and attacked") {
    const Folder folder;
    const Outcome text = folder.run("maps --machines 2 --out map.json");
    CHECK(text.status == 0);
    CHECK(contains(text.out, "sizes are powers of 2, with at most 2 jobs of each size"));
    CHECK(contains(text.out, "Neither is a bound for all instances"));
    const Json result = folder.run("maps --machines 2 --model online --json").json();
    CHECK(result.at("window").integer() == result.at("paper_window").integer());
    const Json verdict = folder.run("verify map.json --json").json();
    CHECK(verdict.at("ratio").string() == result.at("ratio").string());
    CHECK(contains(verdict.at("claim").string(), result.at("family").string()));
    folder.write("jobs.txt", "1 1 2");
    CHECK(folder.run("schedule --algorithm map.json jobs.txt --json").json().at("ratio").string() == "3/2");
    CHECK(num(folder.run("attack --algorithm map.json --grid 4 --json").json().at("ratio").string()) >= num("3/2"));
}

TEST_CASE("maps refuses what cannot finish, with the count") {
    const Folder folder;
    for (const auto& [arguments, cause] : {std::pair("--machines 2 --eps 1/2", "about 2.5e28 classes"),
                                           {"--machines 16 --eps 1/100", "classes and 16^(about"},
                                           {"--machines 2 --method every", "maps, past the limit"},
                                           {"--machines 1 --window 20 --jobs-per-size 1", "2^21 sets"},
                                           {"--machines 2 --eps 1/1000", "at least 1/100"},
                                           {"--machines 2 --eps 2", "at most 1"},
                                           {"--machines 2 --model known-opt", "online"},
                                           {"--machines 2 --method all", "'all'"},
                                           {"--machines 2 --out missing/map.json", "missing"}}) {
        const Outcome outcome = folder.run(std::string("maps ") + arguments);
        CHECK(outcome.status == 2);
        CHECK_MESSAGE(contains(outcome.err, cause), outcome.err);
    }
    const Outcome stopped = folder.run("maps --machines 2 --window 8 --jobs-per-size 2 --time-limit 0.01 --json");
    CHECK(stopped.status == 3);
    CHECK(stopped.json().at("verdict").string() == "unknown");
}

}  // namespace stretchproof::test
