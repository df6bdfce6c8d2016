#include "range_options.hpp"

namespace stretchproof::cli {

std::vector<SpeedRange> ranges_of(const Arguments& arguments, std::string_view option) {
    return with_context(option, [&] { return parse_speed_ranges(arguments.text(option)); });
}

CloseUps close_ups(const Arguments& arguments) {
    CloseUps ranges;
    if (!arguments.has("--close-up")) return ranges;
    for (const SpeedRange& range : ranges_of(arguments, "--close-up")) {
        if (range.from == range.to || range.step || range.to > 1'000'000 || ranges.size() == 8)
            throw InputError("--close-up takes up to 8 ranges A..B, with A below B and B at most 1000000");
        ranges.emplace_back(range.from.to_double(), range.to.to_double());
    }
    return ranges;
}

}  // namespace stretchproof::cli
