#include "formats/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

Json format_header(std::string_view format, int version) {
    return Json::object({{"format", format}, {"version", version}});
}

Json format_header(std::string_view format, int version, const Problem& problem) {
    Json file = format_header(format, version);
    file["model"] = problem.spec().name();
    file["speeds"] = Json::array_of(problem.machines.speeds());
    return file;
}

void write_with_rows(const Json& file, std::string_view key, std::size_t count,
                     const std::function<void(std::size_t row, std::string& text)>& add_row, const TextSink& sink) {
    std::string text = file.dump_lines();
    text.erase(text.rfind("\n}"));
    text += fmt::format(",\n \"{}\": [", key);
    for (std::size_t row = 0; row < count; ++row) {
        add_row(row, text += row == 0 ? "\n  " : ",\n  ");
        if (text.size() < 1 << 16) continue;
        sink(text);
        text.clear();
    }
    sink(text + "\n ]\n}\n");
}

const std::string& format_of(const Json& file) {
    const Json* format = file.is_object() ? file.find("format") : nullptr;
    if (format == nullptr || !format->is_string())
        throw InputError("this is not a stretchproof file: it has no \"format\"");
    return format->string();
}

int require_format(const Json& file, std::string_view format, int newest) {
    if (format_of(file) != format)
        throw InputError(fmt::format("expected the format {}, found {}", format, excerpt(format_of(file))));
    const Json& version = file.at("version");
    if (!version.is_integer() || version.integer() < 1 || version.integer() > newest)
        throw InputError(fmt::format("{} version {} is unknown; this program reads up to version {}", format,
                                     excerpt(version.dump()), newest));
    return static_cast<int>(version.integer());
}

Number read_number(const Json& value) {
    if (value.is_string() && value.string().find_first_not_of("0123456789/") == std::string::npos &&
        std::ranges::count(value.string(), '/') <= 1)
        return Rational::parse(value.string());  // the usual case, without the expression parser
    return Number::parse(value.is_integer() || value.is_decimal() ? value.dump() : value.string());
}

std::vector<Number> read_speeds(const Json& file) {
    std::vector<Number> speeds;
    for (const Json& speed : file.at("speeds").array()) speeds.push_back(read_number(speed));
    const Machines accepted(speeds);
    if (!std::ranges::is_sorted(speeds)) throw InputError("the speeds must ascend");
    return speeds;
}

Problem read_problem(const Json& file) {
    const std::vector<Number> speeds = read_speeds(file);
    if (speeds.front() != 1) throw InputError("the slowest speed must be 1");
    return Problem::of(Machines(speeds), ModelSpec::parse(file.at("model").string()));
}

}  // namespace stretchproof
