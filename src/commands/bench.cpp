#include "commands/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>

#include "base/process.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "formats/header.hpp"
#include "grid/game/kernels.hpp"

namespace stretchproof {
namespace {

using CommandLine = std::vector<std::string>;

class BenchFolder {
  public:
    BenchFolder() {
        std::error_code ignored;
        std::string name = std::filesystem::temp_directory_path(ignored) / "stretchproof-bench-XXXXXX";
        if (mkdtemp(name.data()) == nullptr) throw InputError(fmt::format("cannot create the folder {}", name));
        path = name;
    }
    ~BenchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
    }
    BenchFolder(const BenchFolder&) = delete;
    BenchFolder& operator=(const BenchFolder&) = delete;

    std::filesystem::path path;
};

BenchInstance read_bench_instance(const Json& entry) {
    const auto one_of = [&](const char* key, const std::vector<std::string>& allowed) {
        const std::string& value = entry.at(key).string();
        if (std::ranges::count(allowed, value) == 0)
            throw InputError(fmt::format("{} is {}, not one of {}", key, excerpt(value), join(allowed, ", ")));
        return value;
    };
    const std::string command = one_of("command", {"lower", "upper", "bound", "exact"});
    const bool is_game = command == "lower" || command == "upper";
    const std::string set = one_of("set", {"quick", "full", "frontier"});
    return {entry.at("name").string(),
            set == "quick",
            command,
            entry.at("speeds").string(),
            entry.find("model") != nullptr ? ModelSpec::parse(entry.at("model").string()).name() : "known-opt",
            !is_game ? "" : entry.at("ratio").string(),
            !is_game ? "" : std::to_string(entry.at("grid").integer(1, ceiling::grid)),
            one_of("verdict", {"proved", "not-proved"}),
            set == "frontier"};
}

Measurement measure_ours(const CommandLine& words, const BenchOptions& options, const Budget& budget) {
    const ProcessResult run = run_process(words, options.seconds_per_run, budget);
    Measurement result{run.status ? "failed" : "unknown", run.seconds, 0, run.peak_bytes};
    if (!run.status || !run.output.starts_with('{')) return result;
    const Json answer = Json::parse(run.output);
    if (const Json* verdict = answer.find("verdict")) result.verdict = verdict->string();
    if (const Json* positions = answer.find("positions")) result.positions = positions->integer();
    return result;
}

Measurement measure_other(const BenchInstance& instance, const BenchOptions& options, const Budget& budget) {
    const ProcessResult run =
        run_process({options.other, instance.command, instance.speeds, instance.ratio, instance.grid},
                    options.seconds_per_run, budget);
    const char* verdict = run.status == 0   ? "proved"
                          : run.status == 1 ? "not-proved"
                          : run.status      ? "failed"
                                            : "unknown";
    return {verdict, run.seconds, 0, run.peak_bytes};
}

Measurement median_of(std::vector<Measurement> repeats, std::string_view expected) {
    std::ranges::sort(repeats, {}, &Measurement::seconds);
    Measurement result = repeats[repeats.size() / 2];
    for (const Measurement& repeat : repeats)
        if (repeat.verdict != expected) result.verdict = repeat.verdict;
    return result;
}

BenchRow run_instance(const BenchInstance& instance, const BenchOptions& options, const std::vector<int>& counts,
                      const Budget& budget) {
    const BenchFolder folder;
    const std::filesystem::path bounds = folder.path / "bounds";
    const bool is_game = !instance.grid.empty();
    const auto ours = [&](CommandLine words, int threads, const CommandLine& more = {}) {
        words.insert(words.end(), {"--json", "--threads", std::to_string(threads)});
        words.insert(words.end(), more.begin(), more.end());
        std::filesystem::remove_all(bounds);  // bound would start from the certificates of the last run
        return measure_ours(words, options, budget);
    };
    CommandLine search{options.program, instance.command, "--speeds", instance.speeds, "--model", instance.model};
    if (instance.command == "exact") {
        search[1] = "bound";
        search.emplace_back("--exact");
    }
    const CommandLine rest =
        is_game ? CommandLine{"--ratio", instance.ratio, "--grid", instance.grid} : CommandLine{"--out", bounds};
    search.insert(search.end(), rest.begin(), rest.end());
    CommandLine same_for_release = search;
    same_for_release[0] = options.release;

    // The programs take turns, so that a change in the machine's speed falls on all alike.
    std::vector<std::vector<Measurement>> runs(counts.size());
    std::vector<Measurement> others, checks;
    for (int repeat = 0; repeat < options.repeats; ++repeat) {
        for (std::size_t i = 0; i < runs.size(); ++i) runs[i].push_back(ours(search, counts[i]));
        if (!options.other.empty() && is_game && instance.model == "known-opt")
            others.push_back(measure_other(instance, options, budget));
        if (!options.release.empty()) others.push_back(ours(same_for_release, counts.back()));
    }
    BenchRow result{instance, {}, {}, {}};
    for (const std::vector<Measurement>& repeats : runs) result.runs.push_back(median_of(repeats, instance.verdict));
    if (!others.empty()) result.other = median_of(others, instance.verdict);
    if (!is_game || result.runs.back().verdict != "proved") return result;

    const std::string certificate = folder.path / "certificate.json";
    if (ours(search, counts.back(), {"--out", certificate}).verdict == "proved")
        result.certificate_bytes = std::filesystem::file_size(certificate);
    checks.reserve(options.repeats);
    for (int repeat = 0; repeat < options.repeats; ++repeat)
        checks.push_back(ours({options.program, "verify", certificate}, counts.back()));
    result.verify = median_of(checks, "valid");
    return result;
}

std::vector<BenchInstance> chosen_instances(const BenchOptions& options) {
    const std::string text = options.suite ? read_text(*options.suite, 1 << 24) : std::string(built_in_suite());
    std::vector<BenchInstance> suite =
        with_context(options.suite.value_or("the suite"), [&] { return parse_suite(text); });
    std::erase_if(suite, [&](const BenchInstance& instance) {
        const auto is_named = [&](std::string_view part) { return instance.name.find(part) != std::string::npos; };
        const bool in_set =
            instance.frontier == options.frontier && (options.frontier || options.full || instance.quick);
        return !in_set || std::ranges::none_of(split(options.only, ','), is_named);
    });
    if (suite.empty()) throw InputError("no instance of the suite matches --set and --only");
    return suite;
}

}  // namespace

std::vector<BenchInstance> parse_suite(std::string_view text) {
    const Json file = Json::parse(text);
    require_format(file, "stretchproof-suite", 1);
    std::vector<BenchInstance> suite;
    for (const Json& entry : file.at("instances").array())
        suite.push_back(
            with_context(fmt::format("instance {}", suite.size() + 1), [&] { return read_bench_instance(entry); }));
    return suite;
}

std::optional<double> BenchRow::ratio() const {
    if (!other || !other->verdict.ends_with("proved")) return std::nullopt;
    return other->seconds / runs.back().seconds;
}

std::optional<double> BenchResult::mean_ratio() const {
    double sum = 0;
    int count = 0;
    for (const BenchRow& row : rows) {
        sum += std::log(row.ratio().value_or(1));
        count += row.ratio() ? 1 : 0;
    }
    return count == 0 ? std::nullopt : std::optional(std::exp(sum / count));
}

bool BenchRow::correct() const {
    const bool other_disagrees = other && other->verdict.ends_with("proved") && other->verdict != instance.verdict;
    return std::ranges::all_of(runs, [&](const Measurement& run) { return run.verdict == instance.verdict; }) &&
           (!verify || verify->verdict == "valid") && !other_disagrees;
}

BenchResult bench(const BenchOptions& options) {
    require_between("repeats", options.repeats, 1, BenchOptions::most_repeats);
    if (!options.other.empty() && !options.release.empty())
        throw InputError("compare with another solver or with another release, not both");
    const Budget budget(options.limits);
    const std::vector<BenchInstance> suite = chosen_instances(options);
    BenchResult result{{}, std::string(chosen_kernels().name)};
    for (int threads = 1; threads < budget.threads(); threads *= 2) result.threads.push_back(threads);
    result.threads.push_back(budget.threads());
    if (options.on_progress) options.on_progress(result);
    try {
        for (const BenchInstance& instance : suite) {
            result.rows.push_back(run_instance(instance, options, result.threads, budget));
            if (options.on_progress) options.on_progress(result);
        }
    } catch (const Stopped& stop) {
        result.stopped = stop.what();
    }
    return result;
}

}  // namespace stretchproof
