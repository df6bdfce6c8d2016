// The largest values that several calls accept. Past them they throw TooLarge. docs/limits.md lists all limits.
#pragma once

namespace stretchproof::ceiling {

inline constexpr int machines = 16;
inline constexpr int scheduled_machines = 10'000;  // for running an algorithm, and for the offline optimum
inline constexpr int grid = 20'000;
inline constexpr int threads = 1'024;

}  // namespace stretchproof::ceiling
