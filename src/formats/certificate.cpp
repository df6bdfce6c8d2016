#include "stretchproof/certificate.hpp"

#include "formats/adversary.hpp"
#include "formats/header.hpp"
#include "formats/map.hpp"

namespace stretchproof {

Certificate::Certificate(AdversaryCertificate adversary)
    : adversary_(std::make_shared<const AdversaryCertificate>(std::move(adversary))) {}

Certificate::Certificate(MapCertificate map) : map_(std::make_shared<const MapCertificate>(std::move(map))) {}

Certificate Certificate::from_text(std::string text) {
    Certificate certificate;
    if (text.find(AdversaryCertificate::format) != std::string::npos)
        if (const Json file = Json::parse(text); format_of(file) == AdversaryCertificate::format)
            certificate = Certificate(AdversaryCertificate::from_json(file));
    certificate.text_ = std::make_shared<const std::string>(std::move(text));
    return certificate;
}

std::string Certificate::text() const {
    if (text_) return *text_;
    std::string text;
    const TextSink sink = [&](std::string_view piece) { text += piece; };
    adversary_ ? adversary_->write(sink) : map_->write(sink);
    return text;
}

}  // namespace stretchproof
