#include "formats/map.hpp"

#include <fmt/core.h>

#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "formats/header.hpp"
#include "formats/vector_list.hpp"

namespace stretchproof {
namespace {

std::vector<int> read_map_pair(const Json& entry, int machines) {
    if (entry.array().size() != 2) throw InputError("expected the levels and the rooms");
    std::vector<int> numbers = parse_vectors(entry.array()[0].string(), machines);
    const std::vector<int> rooms = parse_vectors(entry.array()[1].string(), machines);
    if (std::ssize(numbers) != machines) throw InputError("expected one level for each machine");
    numbers.insert(numbers.end(), rooms.begin(), rooms.end());
    return numbers;
}

}  // namespace

MapCertificate MapCertificate::from_json(const Json& file) {
    require_format(file, format, 1);
    MapCertificate map{
        read_problem(file), read_number(file.at("ratio")), file.at("grid").limited("grid", 1, ceiling::grid), {}};
    for (const Json& entry : file.at("pairs").array())
        map.pairs.push_back(with_lazy_context([&] { return fmt::format("pair {}", map.pairs.size()); },
                                              [&] { return read_map_pair(entry, map.problem.machines.count()); }));
    return map;
}

void MapCertificate::write(const TextSink& sink) const {
    const int machines = problem.machines.count();
    Json file = format_header(format, 1, problem);
    file["ratio"] = ratio.str();
    file["grid"] = grid;
    std::vector<int> numbers;
    const auto add_pair = [&](std::size_t pair, std::string& text) {
        pairs.read(pair, numbers);
        text += fmt::format(R"(["{}","{}"])", format_vectors(std::span(numbers).first(machines), machines),
                            format_vectors(std::span(numbers).subspan(machines), machines));
    };
    write_with_rows(file, "pairs", pairs.size(), add_pair, sink);
}

Json MapCertificate::to_json() const {
    std::string text;
    write([&](std::string_view piece) { text += piece; });
    return Json::parse(text);
}

}  // namespace stretchproof
