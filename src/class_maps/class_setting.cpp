#include "class_maps/class_setting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace stretchproof {
namespace {

std::vector<Rational> rounded_class_speeds(const Machines& machines, const Rational& eps) {
    const Number very_slow = machines.fastest() * eps / machines.count();
    int first = 0;
    while (first + 1 < machines.count() && machines.speed(first) <= very_slow) ++first;
    std::vector<Rational> speeds;
    Rational power = 1;
    for (int i = first; i < machines.count(); ++i) {
        while (Number(power * (1 + eps)) * machines.speed(first) <= machines.speed(i)) power *= 1 + eps;
        speeds.push_back(power);
    }
    return speeds;
}

/// The logarithm of the number of ways to put at most `jobs` equal jobs on `machines` machines.
double log_placements(int jobs, int machines) {
    double logarithm = 0;
    for (int i = 1; i <= machines; ++i) logarithm += std::log10((static_cast<double>(jobs) + i) / i);
    return logarithm;
}

}  // namespace

ClassSetting paper_setting(const Machines& machines, const Rational& eps) {
    require_class_eps(eps);
    ClassSetting setting{eps, 0, 0, rounded_class_speeds(machines, eps)};
    // The paper gives m/eps^3 and m(1 + eps)/eps^5 for equal machines. Its proofs use m as the total speed, and the
    // largest job as a bound on the optimum, which on related machines must be divided by the fastest speed.
    Rational total_speed;
    for (const Rational& speed : setting.speeds) total_speed += speed;
    const Rational jobs = (total_speed / eps.pow(3)).ceil();
    setting.jobs_per_size = static_cast<int>(std::min(jobs, Rational(INT32_MAX)).to_int64());
    const Rational spread = total_speed * setting.speeds.back() * (1 + eps) / eps.pow(5);
    for (Rational power = 1; power < spread; power *= 1 + eps) ++setting.window;
    return setting;
}

Number speed_loss(const Machines& machines, const ClassSetting& setting) {
    const int dropped = machines.count() - setting.machines();
    // An optimal schedule carries over if the fastest machine also takes the work of the dropped ones.
    Number fastest = machines.fastest();
    for (int i = 0; i < dropped; ++i) fastest += machines.speed(i);
    Number offline = fastest / setting.speeds.back(), online;
    for (int i = 0; i < setting.machines(); ++i) {
        const Number quotient = machines.speed(dropped + i) / setting.speeds[i];
        offline = std::max(offline, quotient);
        online = std::max(online, 1 / quotient);
    }
    return offline * online;
}

ClassCounts count_classes(const ClassSetting& setting) {
    const double any = log_placements(setting.jobs_per_size, setting.machines());
    const double not_full = log_placements(setting.jobs_per_size - 1, setting.machines());
    const double occupied = 1 - std::pow(10, -any);  // the share of placements with at least one job
    ClassCounts counts{setting.ages() * any + std::log10(occupied),
                       setting.window * any + not_full + std::log10(1 + setting.window * occupied), 0};
    for (int i = 1, run = 1; i < setting.machines(); ++i) {
        run = setting.speeds[i] == setting.speeds[i - 1] ? run + 1 : 1;
        counts.symmetries += std::log10(run);
    }
    return counts;
}

std::string count_in_words(double logarithm) {
    if (logarithm < 9) return std::to_string(std::llround(std::pow(10, logarithm)));
    const double exponent = std::floor(logarithm - std::log10(0.995));  // so that 9.97 is not printed as 10.0
    return fmt::format("about {:.1f}e{:.0f}", std::pow(10, logarithm - exponent), exponent);
}

}  // namespace stretchproof
