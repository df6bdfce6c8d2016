// Job lists and their offline optimum.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/limits.hpp"
#include "stretchproof/number.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

enum class DecimalMark { detect, point, comma };

/// What to do where a job list does not speak for itself (docs/formats/job-lists.md).
struct JobListOptions {
    std::string column{};  ///< the size column's name or number; "all" if every cell is a job
    DecimalMark decimal = DecimalMark::detect;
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

}  // namespace stretchproof
