#include "offline/scaled_jobs.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "base/budget.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr int total_bits = 120;

/// The largest size of which all are whole multiples, unless it is too fine for machine integers.
std::optional<Rational> common_unit(const std::vector<Number>& sizes, const Number& finest) {
    Rational unit;
    for (const Number& size : sizes) {
        if (!size.is_rational()) return std::nullopt;
        if (unit.sign() != 0 && (size.rational() / unit).is_integer()) continue;
        unit = gcd(unit, size.rational());
        if (Number(unit) < finest) return std::nullopt;
    }
    return unit;
}

}  // namespace

ScaledJobs::ScaledJobs(std::span<const Number> list) {
    // For a million jobs, this takes a second and as much memory again as the list.
    auto keep_limits = [steps = 0U]() mutable {
        if (++steps % 4096 == 0) Budget::check_current();
    };
    for (int job = 0; job < std::ssize(list); ++job) {
        if (list[job].sign() < 0) throw InputError("a job has the negative size " + list[job].str());
        if (list[job].sign() > 0) index.push_back(job);
        require_short_sum(total += list[job]);
        keep_limits();
    }
    if (index.empty()) return;
    std::ranges::stable_sort(index, [&](int a, int b) {
        keep_limits();
        return list[a] > list[b];
    });
    sizes.reserve(index.size());
    for (const int job : index) {
        keep_limits();
        sizes.push_back(list[job]);
    }
    static const Number fraction = Rational(2).pow(-total_bits);
    const Number finest = total * fraction;
    const std::optional<Rational> common = common_unit(sizes, finest);
    unit = common ? Number(*common) : finest;
    slack = common ? 0 : count();
    units.reserve(sizes.size());
    for (const Number& size : sizes) {
        keep_limits();
        units.push_back(units_in(size));
    }
}

ScaledJobs::Units ScaledJobs::units_in(const Number& amount) const {
    const Rational whole = (amount / unit).floor();
    if (whole.fits_int64()) return whole.to_int64();
    if (whole.bits() > total_bits + 2) return whole.sign() * (Units{1} << (total_bits + 2));
    constexpr std::int64_t base = std::int64_t{1} << 62;
    const Rational high = (whole / base).floor();
    return Units{high.to_int64()} * base + (whole - high * base).to_int64();
}

}  // namespace stretchproof
