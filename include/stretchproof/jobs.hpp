// Job lists and their offline optimum.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/limits.hpp"
#include "stretchproof/number.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

enum class DecimalMark { detect, point, comma };

/// `plain` is a list or a table of sizes. The others are the formats of benchmarks: makespan instances, the bin packing
/// instances of BPPLIB and of the OR-Library, and the Standard Workload Format.
enum class JobFormat { detect, plain, pcmax, bpplib, orlib, swf };
/// Reads "plain", "pcmax", "bpplib", "orlib" or "swf". Throws InputError.
JobFormat parse_job_format(std::string_view name);

/// What to do where a job list does not speak for itself (docs/formats/job-lists.md).
struct JobListOptions {
    std::string column{};  ///< the size column's name or number; "all" if every cell is a job
    DecimalMark decimal = DecimalMark::detect;
    JobFormat format = JobFormat::detect;
    std::string instance{};  ///< its name or number, in a file of the OR-Library that holds several
    /// Receives a sentence wherever the file was read in one way but might have been meant in another.
    std::function<void(const std::string&)> on_notice{};
};

/// The sizes in a file, or on standard input for "-". Throws InputError with the line and the cause, or TooLarge.
std::vector<Number> read_jobs(const std::string& path, const JobListOptions& options = {});
/// The same for the bytes of such a file.
std::vector<Number> parse_jobs(std::string_view bytes, const JobListOptions& options = {});

struct Packing {
    Number makespan;
    std::vector<int> machines;  ///< by job
};

/// A packing of the least makespan, exactly. Throws InputError for a negative size, TooLarge if the search is past its
/// limit (docs/method/optimum.md), and Stopped.
Packing offline_optimum(const Machines& machines, std::span<const Number> sizes, const Limits& limits = {});

/// lower <= the optimum <= packing.makespan.
struct OptimumBounds {
    Number lower;
    Packing packing;
};

/// The same search, but at its limit it returns what it knows. The two ends are equal if it found the optimum.
OptimumBounds offline_optimum_bounds(const Machines& machines, std::span<const Number> sizes,
                                     const Limits& limits = {});

}  // namespace stretchproof
