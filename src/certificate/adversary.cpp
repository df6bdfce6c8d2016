#include "certificate/adversary.hpp"

#include <fmt/core.h>

#include <climits>

#include "certificate/header.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

AdversaryCertificate AdversaryCertificate::from_json(const Json& file) {
    require_format(file, format, 1);
    const std::vector<Number> speeds = read_speeds(file);
    AdversaryCertificate result{
        {Machines(speeds), parse_model(file.at("model").string())}, read_number(file.at("ratio")), {}};
    for (const Json& entry : file.at("nodes").array()) {
        try {
            Node node{read_number(entry.at("job")) / speeds.front(), {}};
            for (const Json& next : entry.at("next").array())
                node.next.push_back(next.is_null() ? reached : next.integer(0, INT_MAX));
            result.nodes.push_back(std::move(node));
        } catch (const TooLarge&) {
            throw;
        } catch (const InputError& error) {
            throw InputError(fmt::format("node {}: {}", result.nodes.size(), error.what()));
        }
    }
    return result;
}

Json AdversaryCertificate::to_json() const {
    Json::Array entries;
    for (const Node& node : nodes) {
        Json::Array next;
        for (const int child : node.next) next.push_back(child == reached ? Json() : Json(child));
        entries.push_back(Json::object({{"job", node.job.str()}, {"next", std::move(next)}}));
    }
    Json file = format_header(format, 1, problem);
    file["ratio"] = ratio.str();
    file["nodes"] = std::move(entries);
    return file;
}

}  // namespace stretchproof
