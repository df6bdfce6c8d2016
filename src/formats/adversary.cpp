#include "formats/adversary.hpp"

#include <fmt/core.h>

#include <climits>
#include <utility>

#include "base/text.hpp"
#include "formats/header.hpp"
#include "formats/vector_list.hpp"

namespace stretchproof {
namespace {

AdversaryCertificate::Node read_adversary_node(const Json& entry, const Number& scale) {
    AdversaryCertificate::Node node{read_number(entry.at("job")) / scale, {}};
    node.next.reserve(entry.at("next").array().size());
    for (const Json& next : entry.at("next").array())
        node.next.push_back(next.is_null() ? AdversaryCertificate::reached : next.integer(0, INT_MAX));
    return node;
}

/// Keys that the format does not require are ignored, so hints that cannot be read are no error.
void read_hints(const Json& file, AdversaryCertificate& certificate) {
    if (file.find("hint_grid") == nullptr) return;
    try {
        for (const Json& entry : file.at("nodes").array())
            certificate.hints.push_back(parse_vectors(entry.at("hint").string(), certificate.problem.machines.count()));
        certificate.hint_grid = file.at("hint_grid").integer(1, INT_MAX);
    } catch (const InputError&) {
        certificate.hints = {};
    }
}

}  // namespace

AdversaryCertificate AdversaryCertificate::from_json(const Json& file) {
    require_format(file, format, 1);
    const std::vector<Number> speeds = read_speeds(file);
    AdversaryCertificate result{
        Problem::of(Machines(speeds), ModelSpec::parse(file.at("model").string())), read_number(file.at("ratio")), {}};
    result.nodes.reserve(file.at("nodes").array().size());
    for (const Json& entry : file.at("nodes").array())
        result.nodes.push_back(with_lazy_context([&] { return fmt::format("node {}", result.nodes.size()); },
                                                 [&] { return read_adversary_node(entry, speeds.front()); }));
    read_hints(file, result);
    return result;
}

void AdversaryCertificate::write(const TextSink& sink) const {
    const bool hinted = hint_grid > 0 && hints.size() == nodes.size();
    Json file = format_header(format, 1, problem);
    file["ratio"] = ratio.str();
    if (hinted) file["hint_grid"] = hint_grid;
    std::vector<int> hint;
    const auto add_node = [&](std::size_t index, std::string& text) {
        text += fmt::format(R"({{"job": "{}", "next": [)", nodes[index].job.str());
        for (const char* separator = ""; const int child : nodes[index].next)
            (text += std::exchange(separator, ",")) += child == reached ? "null" : std::to_string(child);
        if (hinted) hints.read(index, hint);
        text += hinted ? fmt::format(R"(], "hint": "{}"}})", format_vectors(hint, problem.machines.count())) : "]}";
    };
    write_with_rows(file, "nodes", nodes.size(), add_node, sink);
}

Json AdversaryCertificate::to_json() const {
    std::string text;
    write([&](std::string_view piece) { text += piece; });
    return Json::parse(text);
}

}  // namespace stretchproof
