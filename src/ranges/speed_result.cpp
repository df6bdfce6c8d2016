#include "ranges/speed_result.hpp"

#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "formats/header.hpp"

namespace stretchproof {
namespace {

std::optional<SpeedResult::Side> read_sweep_side(const Json& value) {
    if (value.is_null()) return std::nullopt;
    return SpeedResult::Side{read_number(value.at("ratio")), value.at("grid").integer(0, ceiling::grid)};
}

Json sweep_side_json(const std::optional<SpeedResult::Side>& side) {
    return side ? Json::object({{"ratio", side->ratio.str()}, {"grid", side->grid}}) : Json();
}

Bracket::Progress read_progress(const Json* value) {
    if (value == nullptr) return {};
    const auto grid = [&](std::string_view key) { return value->at(key).integer(0, ceiling::grid); };
    const std::optional<SpeedResult::Side> unpolished = read_sweep_side(value->at("unpolished"));
    return {grid("lower_grid"), grid("upper_grid"), grid("loads_grid"),
            unpolished ? std::optional(unpolished->ratio) : std::nullopt, unpolished ? unpolished->grid : 0};
}

Json progress_json(const Bracket::Progress& progress) {
    return Json::object(
        {{"lower_grid", progress.lower_grid},
         {"upper_grid", progress.upper_grid},
         {"loads_grid", progress.loads_grid},
         {"unpolished",
          progress.unpolished ? sweep_side_json({{*progress.unpolished, progress.unpolished_grid}}) : Json()}});
}

}  // namespace

bool SpeedResult::satisfies(const SweepOptions& options) const {
    if (!lower || !upper) return false;
    return options.grid > 0 ? whole_grid == options.grid : upper->ratio <= lower->ratio * Number(1 + options.eps);
}

SpeedResult SpeedResult::from_json(const Json& file) {
    require_format(file, format, 1);
    return {read_problem(file),
            read_sweep_side(file.at("lower")),
            read_sweep_side(file.at("upper")),
            file.at("whole_grid").integer(0, ceiling::grid),
            file.at("stopped").string(),
            read_progress(file.find("progress"))};
}

Json SpeedResult::to_json() const {
    Json file = format_header(format, 1, problem);
    file["lower"] = sweep_side_json(lower);
    file["upper"] = sweep_side_json(upper);
    file["whole_grid"] = whole_grid;
    file["stopped"] = stopped;
    if (!stopped.empty()) file["progress"] = progress_json(progress);
    return file;
}

SpeedMessage SpeedMessage::parse(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, '\0');
    return {SpeedResult::from_json(Json::parse(parts[0])), std::string(parts.at(1)), std::string(parts.at(2))};
}

}  // namespace stretchproof
