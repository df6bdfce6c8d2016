// What the public calls give a C++ user and the program does not show. The program's tests cover the rest of them.
#include <algorithm>
#include <stdexcept>

#include "stretchproof/bench.hpp"
#include "stretchproof/certify.hpp"
#include "stretchproof/exact.hpp"
#include "stretchproof/experiment.hpp"
#include "stretchproof/job_stream.hpp"
#include "stretchproof/polish.hpp"
#include "stretchproof/sweep.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

std::optional<int> emptiest(std::span<const Number> loads, const Number& /*size*/) {
    return std::ranges::min_element(loads) - loads.begin();
}

/// An algorithm as a class, which puts every job on one machine.
class AllOnOne final : public Algorithm, public Run {
  public:
    explicit AllOnOne(int machine) : machine_(machine) {}
    std::string name() const override { return "all on one"; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return std::nullopt; }
    std::unique_ptr<Run> start() const override { return clone(); }
    std::optional<int> place(const Number& /*size*/) override { return machine_; }
    std::string rule() const override { return ""; }
    std::string memory() const override { return ""; }
    std::unique_ptr<Run> clone() const override { return std::make_unique<AllOnOne>(machine_); }

  private:
    Problem problem_{Machines::equal(2)};
    int machine_;
};

}  // namespace

TEST_CASE("a function or a class of the user's is scheduled and attacked") {
    const auto greedy = make_algorithm({Machines::equal(3)}, emptiest);
    CHECK(attack(*greedy, {.grid = 6}).ratio() == num("5/3"));
    CHECK(schedule(*greedy, parse_jobs("1 1 1 3")).machines == std::vector{0, 1, 2, 0});
    const Folder folder;
    CHECK(JobStream(folder.write("jobs", "1 1 1 3")).schedule(*greedy, {.claim = num("5/4")}).within_claim == false);
    CHECK(attack(AllOnOne(1), {.grid = 4}).ratio() == Number(2));

    const AllOnOne astray(2);
    CHECK(contains(error_of([&] { attack(astray, {.grid = 4}); }), "the index 2"));
    CHECK(contains(error_of([&] { attack(astray, {.powers = GeometricFamily{1}}); }), "the index 2"));
    CHECK(contains(error_of([&] { schedule(astray, parse_jobs("1")); }), "the index 2"));
}

TEST_CASE("what a user's algorithm throws reaches the caller, from any thread") {
    const auto failing = make_algorithm({Machines::equal(2)}, [](std::span<const Number> loads, const Number& size) {
        if (loads[1] > 0) throw std::domain_error("my own");
        return emptiest(loads, size);
    });
    CHECK(error_of<std::domain_error>([&] { attack(*failing, {.grid = 20, .limits = {4}}); }) == "my own");
    CHECK(error_of<std::domain_error>([&] { attack(*failing, {0, GeometricFamily{1}, {4}}); }) == "my own");
    CHECK(error_of<std::domain_error>([&] { schedule(*failing, parse_jobs("1 1 1")); }) == "my own");
}

TEST_CASE("certify and polish return certificates that state their result") {
    const std::string rules = source_path("examples/first-fit.rules");
    const CertifyResult best = certify(rules, {.machines = Machines::equal(2), .best = true});
    CHECK((best.verdict() == CertifyVerdict::certified && best.worst().upper == Formula("4/3")));
    const std::string text = "format stretchproof-rules\r\nversion 2\nmode all\nalways M2";
    CHECK(certify(text, {.machines = Machines::pair(2), .best = true}).worst().upper == Formula("3/2"));
    CHECK(contains(error_of<InputError>([&] { load_algorithm(text + "\n?"); }), "the algorithm's text: line 5"));
    const CertifyResult range = certify("greedy", {.speed = SpeedInterval::parse("1..2"), .claim = "s1+1/s2"});
    const CertificateClaim claim = range.parts.at(0).certificate.value().claim();
    CHECK((claim.range.str() == "[1, 2]" && claim.ratio.at(2) == num("3/2")));
    const CertifyResult wrong = certify(rules, {.machines = Machines::equal(2), .claim = "5/4"});
    CHECK(wrong.verdict() == CertifyVerdict::refuted);
    CHECK(wrong.worst().example.value().witness.online.makespan > num("5/4"));

    const Certificate given = prove_lower({Machines::pair(2)}, num("13/10"), 3).certificate.value();
    const PolishResult polished = polish(given, {.formula = true, .variations = 0});
    CHECK(polished.ratio == num("4/3"));
    CHECK(polished.certificate.claim().ratio.at(2) == polished.ratio);
}

TEST_CASE("a sweep, a range and an experiment report progress, and return their pictures") {
    const Folder folder;
    std::vector<Number> seen;
    SweepOptions options{.eps = Rational(1, 20), .formulas = true};
    options.on_progress = [&](const SweptSpeed& done) { seen.push_back(done.speed()); };
    const SweepResult swept = sweep({3, 2, 3}, folder.path("sweep"), options);
    CHECK((swept.stopped.empty() && seen.size() == 2 && swept.speeds.at(0).speed() == 2));
    const SweptSpeed::Side upper = swept.speeds[0].upper.value();
    CHECK(verify_file(upper.certificate).ratio == upper.ratio.str());
    CHECK(verify_file(swept.segments.at(0).certificate).ratio == swept.segments[0].ratio.str());
    CHECK(contains(swept.svg, "our upper bound"));

    std::string first;
    const auto note = [&](const RangeResult& so_far) { first = first.empty() ? so_far.summary : first; };
    const RangeResult range = exact_range(SpeedInterval::parse("2..inf"), folder.path("range"), {.on_progress = note});
    CHECK(contains(first, "0.0% of the range"));
    CHECK((range.stopped.empty() && range.pieces.back().upper == Formula("(s+2)/(s+1)")));
    CHECK(contains(range.svg, "the optimal ratio"));

    const ExperimentResult random = experiment("safe-set", {.points = 2, .instances = 3});
    CHECK((random.trials == 6 && random.above_claim == 0 && !random.steps.empty()));
    CHECK(std::ranges::count(random.csv(), '\n') == 7);
    CHECK(contains(random.svg(), "on 6 random instances"));
}

TEST_CASE("the calls refuse options that the program would not let through") {
    const Folder folder;
    const std::string out = folder.path("out");
    const AllOnOne algorithm(0);
    const auto many = make_algorithm({Machines::many(std::vector<Number>(17, 1))}, emptiest);
    CHECK(contains(error_of([&] { attack(algorithm, {}); }), "either a grid"));
    CHECK(contains(error_of([&] { attack(algorithm, {-1}); }), "at least 1"));
    CHECK(contains(error_of<TooLarge>([&] { attack(*many, {2}); }), "limit of 16"));
    CHECK(contains(error_of([&] { sweep({num("1/2")}, out); }), "at least 1"));
    CHECK(contains(error_of([&] { sweep({2}, out, {.close_ups = {{2, 1}}}); }), "close-ups"));
    CHECK(contains(error_of([&] { speeds_in({{1, 2}}, 0); }), "positive step"));
    CHECK(contains(error_of([&] { exact_range({Number(3), Number(2)}, out); }), "ends below"));
    CHECK(contains(error_of([&] { experiment("greedy", {.points = 0}); }), "points"));
    CHECK(contains(error_of([&] { bench({.repeats = 0}); }), "repeats"));
    CHECK(folder.shell("test -e out").status == 1);
}

}  // namespace stretchproof::test
