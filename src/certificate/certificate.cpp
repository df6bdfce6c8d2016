#include "stretchproof/certificate.hpp"

#include "base/file_output.hpp"
#include "certificate/adversary.hpp"
#include "certificate/map.hpp"

namespace stretchproof {

Certificate::Certificate(AdversaryCertificate adversary)
    : adversary_(std::make_shared<const AdversaryCertificate>(std::move(adversary))) {}

Certificate::Certificate(MapCertificate map) : map_(std::make_shared<const MapCertificate>(std::move(map))) {}

std::string Certificate::text() const { return (adversary_ ? adversary_->to_json() : map_->to_json()).dump_lines(); }

void Certificate::save(const std::string& path) const { write_file(path, text()); }

}  // namespace stretchproof
