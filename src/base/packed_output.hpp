// A file that is compressed if its name ends in .xz, .outline or .gz, and written as it is otherwise. Unpacker reads
// all three.
//
// Both formats allow one stream to follow another, so the text is cut into pieces that threads compress side by side.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/file_output.hpp"

namespace stretchproof {

/// Whole or not at all, as FileOutput.
class PackedOutput {
  public:
    explicit PackedOutput(const std::string& path);

    void write(std::string_view bytes);
    /// Ends the text: nothing may be written afterwards.
    void flush();
    void commit();

  private:
    void write_pieces();

    FileOutput file_;
    std::string (*pack_)(const std::string&);  // null for plain text
    int threads_;
    std::vector<std::string> pieces_{1};
};

}  // namespace stretchproof
