#include "report/page.hpp"

#include <fmt/core.h>

#include "base/text_input.hpp"
#include "check/safe_levels.hpp"
#include "formats/adversary.hpp"
#include "formats/formula.hpp"
#include "formats/header.hpp"
#include "formats/lessons.hpp"
#include "stretchproof/certificate.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

void require_page_size(const Json& file, std::string_view key) {
    constexpr std::size_t most = 1'000'000;
    if (const std::size_t count = file.at(key).array().size(); count > most)
        throw TooLarge(fmt::format("{} {} are past the limit of {} for a page", count, key, most));
}

/// For each level of machine 1: the levels of machine 2 at which safe levels begin, end, begin again, and so on.
Json safe_rows(const MapCertificate& map, const MapFrame& frame, const Budget& budget) {
    const SafeLevels safe(map, frame, budget);
    Json::Array rows;
    for (LevelVector levels{}; levels[0] <= frame.limit[0]; ++levels[0]) {
        budget.check();
        Json::Array changes;
        if (safe.machine_for_all(levels)) {
            changes.emplace_back(0);
        } else {
            const SafeLevels::View view = safe.view(levels);
            for (int level = 0; level <= frame.limit[1]; ++level)
                if (view.safe(1, level) != (changes.size() % 2 == 1)) changes.emplace_back(level);
        }
        rows.emplace_back(std::move(changes));
    }
    return rows;
}

Json map_board(const MapCertificate& map, const Budget& budget) {
    const MapFrame frame(map);
    const auto both = [](const LevelVector& values) { return Json(Json::Array{values[0], values[1]}); };
    return Json::object({{"rescales", frame.rescales},
                         {"least_volume", frame.least_volume},
                         {"most_volume", frame.most_volume},
                         {"capacity", both(frame.capacity)},
                         {"limit", both(frame.limit)},
                         {"on_time", both(frame.on_time)},
                         {"safe", frame.rescales ? Json() : safe_rows(map, frame, budget)}});
}

}  // namespace

Number plain_speed(const Algebraic& from, const std::optional<Algebraic>& to) {
    if (!to) return Rational::parse(from.decimal(0, Rounding::down)) + 1;
    if (from < *to) return rational_between(from, *to);
    if (from.number()) return *from.number();
    throw InputError(fmt::format("a page cannot compute with the speed {}", from.str()));
}

std::optional<Json> game_data(const Json& file, const Budget& budget) {
    const std::string& kind = format_of(file);
    Json data = Json::object();
    if (kind == AdversaryCertificate::format) {
        require_page_size(file, "nodes");
        AdversaryCertificate adversary = AdversaryCertificate::from_json(file);
        adversary.hint_grid = 0;
        data["file"] = adversary.to_json();
    } else if (kind == FormulaCertificate::format) {
        const FormulaCertificate formula = FormulaCertificate::from_json(file, &budget);
        data["file"] = formula.to_json();
        data["speed"] = plain_speed(formula.from, formula.to).str();
    } else if (kind == LessonsCertificate::format) {
        const LessonsCertificate lessons = LessonsCertificate::from_json(file, &budget);
        data["file"] = lessons.to_json();
        if (!lessons.single) data["speed"] = plain_speed(lessons.starts[0].from, lessons.starts[0].to).str();
    } else if (kind == MapCertificate::format && read_speeds(file).size() == 2) {
        require_page_size(file, "pairs");
        const MapCertificate map = MapCertificate::from_json(file);
        data["file"] = map.to_json();
        data["board"] = map_board(map, budget);
    } else {
        return std::nullopt;
    }
    return data;
}

Verification require_valid(std::string_view text, const Limits& limits) {
    Verification checked = verify(text, limits);
    if (!checked.valid) throw InputError(checked.message);
    return checked;
}

std::string page_with(const Json& data) {
    constexpr std::string_view slot = "{{data}}";
    const std::string_view frame = page_template();
    const std::size_t at = frame.find(slot);
    std::string page(frame.substr(0, at));
    // Only a "<" could end the element that holds the data. JSON has it only in strings, where it may be escaped.
    for (const char c : data.dump()) page += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
    return page.append(frame.substr(at + slot.size()));
}

std::string certificate_page(const Json& file, const Budget& budget) {
    std::optional<Json> data = game_data(file, budget);
    if (!data)
        throw InputError(fmt::format(
            "a page plays an adversary, a formula certificate, lessons, or a map for two machines; not this {}",
            excerpt(format_of(file))));
    (*data)["claim"] = require_valid(file.dump(), budget.rest()).message;
    return page_with(*data);
}

}  // namespace stretchproof
