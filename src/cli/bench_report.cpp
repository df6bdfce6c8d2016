#include "bench_report.hpp"

#include <fmt/core.h>

#include <cmath>

namespace stretchproof::cli {
namespace {

double mebibytes(const Measurement& run) { return static_cast<double>(run.peak_bytes) / (1 << 20); }
bool has_answer(const std::optional<Measurement>& run) { return run && run->verdict.ends_with("proved"); }

Json measurement_json(const Measurement& run) {
    return Json::object({{"verdict", run.verdict}, {"seconds", run.seconds}, {"peak_bytes", run.peak_bytes}});
}

}  // namespace

std::string bench_heading(const std::vector<int>& threads, bool with_other) {
    std::string text = fmt::format("{:<19} {:<10} {:>9}", "instance", "verdict", "positions");
    for (const int count : threads) text += fmt::format(" {:>8}", fmt::format("s on {}", count));
    text += fmt::format(" {:>7} {:>6} {:>8}", "scaling", "MiB", "verify s");
    if (with_other) text += fmt::format(" {:>8} {:>9} {:>8}", "other s", "other MiB", "ratio");
    return text;
}

std::string bench_row(const BenchRow& result, bool with_other) {
    const Measurement& last = result.runs.back();
    std::string text = fmt::format("{:<19} {:<10} {:>9}", result.instance.name, last.verdict,
                                   result.instance.command == "bound" ? "-" : std::to_string(last.positions));
    for (const Measurement& run : result.runs) text += fmt::format(" {:>8.3f}", run.seconds);
    text += fmt::format(" {:>6.2f}x {:>6.0f} {:>8}", result.runs.front().seconds / last.seconds, mebibytes(last),
                        result.verify ? fmt::format("{:.3f}", result.verify->seconds) : "-");
    if (has_answer(result.other)) {
        text += fmt::format(" {:>8.2f} {:>9.0f} {:>7.1f}x", result.other->seconds, mebibytes(*result.other),
                            result.other->seconds / last.seconds);
    } else if (with_other) {
        text += fmt::format(" {:>8} {:>9} {:>8}", result.other ? result.other->verdict : "-", "-", "-");
    }
    return result.correct() ? text : text + fmt::format("  <- not every verdict is {}", result.instance.verdict);
}

Json bench_json(const BenchRow& result, const std::vector<int>& threads) {
    Json::Array runs;
    for (const Measurement& run : result.runs) {
        Json entry = measurement_json(run);
        entry["threads"] = threads[runs.size()];
        entry["positions"] = result.instance.command == "bound" ? Json() : Json(run.positions);
        runs.push_back(std::move(entry));
    }
    Json object = Json::object({{"name", result.instance.name},
                                {"expected", result.instance.verdict},
                                {"correct", result.correct()},
                                {"runs", std::move(runs)},
                                {"scaling", result.runs.front().seconds / result.runs.back().seconds}});
    if (result.verify) {
        object["verify"] = measurement_json(*result.verify);
        object["certificate_bytes"] = result.certificate_bytes;
    }
    if (result.other) object["other"] = measurement_json(*result.other);
    if (has_answer(result.other)) object["ratio"] = result.other->seconds / result.runs.back().seconds;
    return object;
}

std::optional<double> mean_ratio(const std::vector<BenchRow>& rows) {
    double sum = 0;
    int count = 0;
    for (const BenchRow& row : rows) {
        if (!has_answer(row.other)) continue;
        sum += std::log(row.other->seconds / row.runs.back().seconds);
        ++count;
    }
    return count == 0 ? std::nullopt : std::optional(std::exp(sum / count));
}

}  // namespace stretchproof::cli
