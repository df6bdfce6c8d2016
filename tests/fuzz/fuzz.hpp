// What the fuzzers share. A reader may return or throw InputError; anything else it does is a finding.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>

#include "stretchproof/error.hpp"
#include "stretchproof/schedule.hpp"

namespace stretchproof::fuzz {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "violated: %s\n", what);
    std::abort();
}

/// Whether `read` accepted its input. A refusal must give a cause.
template <class Read>
bool accepts(const Read& read) {
    try {
        read();
        return true;
    } catch (const InputError& error) {
        require(*error.what() != '\0', "an error has a message");
        return false;
    }
}

/// The path of a file in memory that holds `bytes` until the next call.
inline std::string as_file(std::string_view bytes) {
    static const int file = memfd_create("input", 0);
    require(ftruncate(file, 0) == 0 && pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes),
            "the input is written");
    return "/proc/self/fd/" + std::to_string(file);
}

/// Runs an algorithm on jobs that fit every set of machines within makespan 1. Returns whether it placed them all.
inline bool places_jobs(const Algorithm& algorithm) {
    const std::unique_ptr<Run> run = algorithm.start();
    for (const int parts : {7, 1000, 7, 7, 2, 19}) {
        const std::optional<int> machine = run->place(Rational(1, parts));
        if (!machine) return false;
        require(*machine >= 0 && *machine < algorithm.problem().machines.count(), "a job goes to a machine");
    }
    return true;
}

}  // namespace stretchproof::fuzz

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

/// Changing bytes mostly breaks the syntax, so every other change replaces a whole number and gets past the parser.
/// Each fuzzer is a single source file, so this is defined once in each program.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most, unsigned seed) {
    static constexpr std::array numbers{"0",
                                        "1",
                                        "2",
                                        "3",
                                        "5",
                                        "-1",
                                        "16",
                                        "17",
                                        "64",
                                        "255",
                                        "999",
                                        "19999",
                                        "20000",
                                        "65536",
                                        "2147483647",
                                        "4294967296",
                                        "9223372036854775807",
                                        "1e999",
                                        "1e-999",
                                        "1/19997",
                                        "0.5",
                                        "sqrt(2)",
                                        "s^999",
                                        "9^999"};
    constexpr std::string_view digits = "0123456789";
    std::mt19937 random(seed);
    std::string text(stretchproof::fuzz::as_text(data, size));
    const std::size_t start = text.find_first_of(digits, random() % (size + 1));
    if (start == std::string::npos || random() % 2 == 0) return LLVMFuzzerMutate(data, size, most);
    text.replace(start, text.find_first_not_of(digits, start) - start, numbers[random() % numbers.size()]);
    return text.copy(reinterpret_cast<char*>(data), most);
}
