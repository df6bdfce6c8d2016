// The folder of `certify --out-parts`. Its part-N.json are always those of one run, and no earlier proof is lost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stretchproof/certify.hpp"

namespace stretchproof::certifier {

/// Creates the folder, and throws InputError now if save_parts() could not change it.
void prepare_parts_folder(const std::string& folder);

/// Saves the parts that have a certificate, and sets their paths. Unless the folder's parts are among those already,
/// they first move together into a new folder earlier-N within it, which is returned.
std::optional<std::string> save_parts(const std::string& folder, std::vector<CertifyResult::Part>& parts);

}  // namespace stretchproof::certifier
