// The entries of a JSON job list, one at a time. The values of a long list would take twenty times the memory of its
// text, so this only finds where each begins and ends.
#pragma once

#include <cstddef>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/jobs/size_column.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

/// Whether this is a JSON array of numbers, which "[1/2, 1/4]" and "[1 2]" are not.
bool is_json_number_list(std::string_view text);

/// One entry as a row of a table.
struct JsonRow {
    enum class Shape : std::uint8_t { value, named_value, array, object } shape = Shape::value;
    Cells names;                     // of an object
    Cells cells;                     // null, and an array or object within an entry, give an empty cell
    std::vector<char> is_number;     // by cell
    std::list<std::string> decoded;  // the strings that had escapes
};

/// Every error is an InputError. The text must outlive the object; a copy goes on from the same entry.
class JsonJobs {
  public:
    /// Finds the entries in an array, in an object, or in one object a line.
    JsonJobs(std::string_view text, const JobListOptions& options);

    /// False at the end.
    bool next(JsonRow& row);

  private:
    struct Item {
        std::string_view key, value;  // as they are written
    };
    /// The items of one array or object, or with no `closer`, values that follow each other.
    class Cursor {
      public:
        Cursor(std::string_view text, char closer) : rest_(text), closer_(closer) {}
        static Cursor into(std::string_view value) { return {value.substr(1), value[0] == '[' ? ']' : '}'}; }
        std::optional<Item> next();

      private:
        std::string_view take_value();
        void expect(char mark);

        std::string_view rest_;
        char closer_;
        std::size_t taken_ = 0;
    };

    static std::string_view list_in_object(std::string_view object, const JobListOptions& options);

    Cursor entries_;
};

/// The cell of an array such as ["build", 4.5] that holds the size.
SizeColumn size_in_array(const JsonRow& row, const JobListOptions& options);

}  // namespace stretchproof
