#include <array>

#include "formats/jobs/sizes_in.hpp"

namespace stretchproof::test {
namespace {

std::string as_utf16(std::string_view text, bool big_endian) {
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
}

}  // namespace

TEST_CASE("every usual way to save a job list gives the same sizes") {
    for (const std::string text : {"1.5\n20\n0.25\n",
                                   "1.5 20 0.25",
                                   "1.5,20,0.25",
                                   "1.5, 20,\n0.25,\n",
                                   "1.5\t20\t0.25\n",
                                   "1.5;20;0.25",
                                   "1,5;20;0,25\n",
                                   "3/2\n2e1\n25E-2\n",
                                   "+1.50\n20.\n.25",
                                   "\n\n  1.5  \n\n20\n,,\n0.25\n\x1A",
                                   "# jobs\n1.5 # first\n// more\n20\n0.25",
                                   "size\n1.5\n20\n0.25",
                                   "Size\n1,5\n20\n0,25",
                                   "cost\n1.5\n20\n0.25",
                                   "size,\n1.5,\n20,\n0.25,",
                                   "Job sizes\n1.5 20\n0.25",
                                   "Jobs of run 7\n\n1.5\n20\n0.25",
                                   "id,size\n1,1.5\n2,20\n3,0.25",
                                   ",size\n0,1.5\n1,20\n2,0.25",
                                   "\tsize\n0\t1.5\n1\t20\n2\t0.25",
                                   "Export,2024-01-02\nname,Duration (s),cost\na,1.5,3\n,,\nb,20,4\nc,0.25,5",
                                   "Job sizes,,\njob,size,time\na,1.5,9\nb,20,9\nc,0.25,9",
                                   "sep=;\njob;size\na;1,5\nb;20\nc;0,25",
                                   "job\tsize\na\t1,5\nb\t20\nc\t0,25",
                                   "job  size\na    1.5\nb    20\nc    0.25",
                                   "\"job\",\"size\"\n\"a, \"\"b\"\"\nc\",\"1,5\"\nd #2,\"20\"\ne,\"0,25\" # last",
                                   "# id size\n7 1.5\n9 20\n4 0.25",
                                   "job|size\na|1.5\nb|20\nc|0.25",
                                   "[1.5, 20, \"1/4\"]",
                                   R"({"jobs": ["3/2", 20, 25e-2]})",
                                   R"([{"id": 1, "size": 1.5}, {"size": 20}, {"size": 0.25}])",
                                   "\xEF\xBB\xBFsize\r\n1.5\r\n20\r\n0.25\r\n",
                                   "1.5\r20\r0.25\r",
                                   "1.5\xC2\xA0\n20\n0.25",
                                   "Gr\366\337e\n1.5\n20\n0.25"}) {
        INFO(text);
        CHECK(sizes_in(text) == "3/2 20 1/4");
    }
    for (const bool big_endian : {false, true})
        CHECK(sizes_in(as_utf16("job\tsize\r\na\t1.5\r\nb\t20\r\n", big_endian)) == "3/2 20");
    CHECK(sizes_in("0.1\n1e-40\nsqrt(3)-1\n0") == "1/10 1/10000000000000000000000000000000000000000 -1+sqrt(3) 0");
    for (const std::string text : {"```\n1 2 3\n```\n", "```json\n// jobs\n[1, 2, 3]\n```\n", "size\n1, 2, 3"})
        CHECK(sizes_in(text) == "1 2 3");
    CHECK(sizes_in("1 2 3\n2 4") == "1 2 3 2 4");
    CHECK(sizes_in("100,200,300") == "100 200 300");
    CHECK(sizes_in("4,5\n1,2,3") == "4 5 1 2 3");
    CHECK(sizes_in("1 2 3\n4 5 6\n") == "1 2 3 4 5 6");
}

TEST_CASE("thousands separators are read only where the file or an option shows them") {
    CHECK(sizes_in("job,size\na,\"1,234.5\"\nb,\"1,000,000\"") == "2469/2 1000000");
    CHECK(sizes_in("job;size\na;1.234,5\nb;1 234,5\nc;1,125") == "2469/2 2469/2 9/8");
    CHECK(sizes_in("size\n1,125\n2,5") == "9/8 5/2");
    CHECK(sizes_in("job;size\na;1.125\nb;2.5") == "9/8 5/2");
    CHECK(contains(sizes_in("size\n1,125\n2"), "line 2: '1,125' may have a decimal mark or a thousands separator"));
    CHECK(contains(sizes_in("job;size\na;1.125\nb;2"), "line 2: '1.125' may have"));
    CHECK(sizes_in("size\n1,125\n2", {"", DecimalMark::point}) == "1125 2");
    CHECK(sizes_in("size\n1,125\n2", {"", DecimalMark::comma}) == "9/8 2");
}

TEST_CASE("options settle what a job list leaves open") {
    CHECK(sizes_in("1,5\n2,25", {"", DecimalMark::comma}) == "3/2 9/4");
    CHECK(sizes_in("1,5\n2,25", {"all", DecimalMark::point}) == "1 5 2 25");
    CHECK(sizes_in("a,b\n1,5\n2,7", {"B"}) == "5 7");
    CHECK(sizes_in("a,b\n1,5\n2,7", {"1"}) == "1 2");
    CHECK(sizes_in("x 5\ny 7", {"2"}) == "5 7");
    CHECK(sizes_in("id,size,cost\n1,5,8", {"cost"}) == "8");
    CHECK(contains(sizes_in("id,size\n1,5", {"cost"}), "'cost'"));
}

TEST_CASE("row numbers, weights and markup are no jobs") {
    for (const std::string text :
         {"\"\",\"x\"\n\"1\",1.5\n\"2\",20\n\"3\",0.25",
          "\"\";\"x\"\n\"1\";1,5\n\"2\";20\n\"3\";0,25",
          "\"x\"\n\"1\" 1.5\n\"2\" 20\n\"3\" 0.25",
          "\"id\",\"size\"\n\"1\",7,1.5\n\"2\",8,20\n\"3\",9,0.25",
          "\"1\",1.5\n\"2\",20\n\"3\",0.25",
          "[1] 1.5 20\n[3] 0.25",
          ",0\n0,1.5\n1,20\n2,0.25",
          "\t0\n0\t1.5\n1\t20\n2\t0.25",
          ",x\n0,1.5\n1,20\n2,0.25",
          "   size\n0   1.5\n1  20\n2  0.25",
          "1. 1.5\n2. 20\n3. 0.25",
          "My jobs\n1) 1.5\n2) 20\n3) 0.25",
          "1: 1.5\n2: 20\n3: 0.25",
          "(1)\t1.5\n(2)\t20\n(3)\t0.25",
          "no. size\n1. 1.5\n2. 20\n3. 0.25",
          "- 1.5\n- 20\n- 0.25",
          "job,weight,proc_time\nA,2,1.5\nB,3,20\nC,1,0.25",
          "id,weight,Execution_time_ms\n1,2,1.5\n2,3,20\n3,1,0.25",
          "item,weight\n1,1.5\n2,20\n3,0.25",
          R"([{"weight": 2, "p": 1.5}, {"weight": 2, "p": 20}, {"weight": 2, "p": 0.25}])",
          "# Jobs\n\n| job | size |\n|:--|--:|\n| a | **1.5** |\n| b | `20` |\n| c | $1/4$ |",
          "| size |\n| --- |\n| 1.5 |\n| 20 |\n| 0.25 |",
          "+----+------+\n| id | size |\n+----+------+\n| 1 | 1.5 |\n| 2 | 20 |\n| 3 | 0.25 |\n+---+",
          "[3/2, 20, 1/4]",
          "[3/2,20,\n 1/4].",
          "{3/2, 20, 1/4}",
          "(3/2, 20, 1/4)",
          "[ 1.5 20.   0.25]"}) {
        INFO(text);
        CHECK(sizes_in(text) == "3/2 20 1/4");
        CHECK(notices_of(text).empty());
    }
    CHECK(sizes_in("| a | b |\n|---|---|\n| 1 | 5 |", {"2"}) == "5");
    CHECK(sizes_in("1. 2. 3.\n2. 5. 7.", {"all"}) == "1 2 3 2 5 7");
    CHECK(sizes_in("(1+sqrt(9))/2\n3") == "2 3");
    CHECK(sizes_in(",x,\n1,7,\n2,9,") == "7 9");
    CHECK(contains(sizes_in(",x\n1,\n2,9"), "line 2: the size is missing"));
    CHECK(contains(sizes_in("job,weight,Dauer\nA,2,5"), "cannot tell which"));
    CHECK(contains(sizes_in("\"1\",\"7\"\n\"2\",\"9\""), "numbered"));
    CHECK(contains(sizes_in("1.0e+00 7.5\n2.0e+00 9.5"), "numbered"));
    CHECK(contains(sizes_in("[1/2, 1/4"), "not valid JSON"));
}

TEST_CASE("a list that might mean something else is read as it stands, with a notice") {
    const std::vector<std::array<std::string, 3>> lists = {
        {"2\n3\n7\n8\n9", "2 3 7 8 9", "--format pcmax"},
        {"3\n20\n7\n8\n9", "3 20 7 8 9", "--format bpplib"},
        {"2\n20\n7 4\n5 2", "2 20 7 4 5 2", "--format bpplib"},
        {"20 2 1\n7\n8", "20 2 1 7 8", "--format orlib"},
        {"3\n7\n8\n9", "3 7 8 9", "might count the others"},
        {"2 7\n5 1\n9 4", "2 7 5 1 9 4", "column 1 might number the rows"},
        {"7 1\n5 2\n9 3", "7 1 5 2 9 3", "column 2 might number the rows"},
        {"size\n1 250\n2 300", "1250 2300", "might be numbered"},
        {"id,cost\n1,7\n2,8", "7 8", "from the column 'cost'"},
        {"proc,time\n1,7", "1", "not from 'time'"},
        {"time,cost\n1,7", "1", "not from 'cost'"},
        {"size,run time\n4,7", "4", "not from 'run time'"}};
    for (const auto& [text, sizes, notice] : lists) {
        CHECK(sizes_in(text) == sizes);
        const std::string found = notices_of(text);
        INFO(found);
        CHECK(contains(found, notice));
    }
    CHECK(notices_of("2\n3\n7\n8\n9", {.format = JobFormat::plain}).empty());
    CHECK(notices_of("2\n4\n7\n8\n9").empty());
}

TEST_CASE("benchmark files are read, and their counts are checked") {
    const auto as = [](JobFormat format, std::string_view text, const std::string& instance = "") {
        return sizes_in(text, {.format = format, .instance = instance});
    };
    for (const char* text : {"2\n3\n7 8 9\n", "2 3\n7\n8\n9", "3\n2\n7 8 9"})
        CHECK(as(JobFormat::pcmax, text) == "7 8 9");
    CHECK(sizes_in("c made up\np p_cmax 3 2\n7 8 9 0\n") == "7 8 9");
    CHECK(contains(as(JobFormat::pcmax, "2\n5\n7 8 9"), "line 2: 5 sizes are announced, but 3 numbers follow"));
    CHECK(contains(sizes_in("p p_cmax 2 3\n7 8 9"), "2 sizes are announced"));

    CHECK(as(JobFormat::bpplib, "3\n10\n7\n8\n9") == "7 8 9");
    CHECK(as(JobFormat::bpplib, "2\r\n10\r\n7\t2\r\n3\t1\r\n") == "7 7 3");
    CHECK(contains(as(JobFormat::bpplib, "2\n10\n7\n2\n3\n1"), "4 numbers follow"));
    CHECK(contains(as(JobFormat::bpplib, "2\n5\n7\n2"), "line 3: the size 7 is above the capacity 5"));
    CHECK(contains(as(JobFormat::bpplib, "2\n9\n7 999999\n2 999999"), "past the limit"));

    const std::string two = "2\n a_00\n 10 2 1\n3\n4.5\n a_01\n 10.0 1 1\n6\n";
    CHECK(sizes_in("1\n a_00\n 10 2 1\n3\n4\n") == "3 4");
    CHECK(as(JobFormat::orlib, "10 2 1\n3\n4\n") == "3 4");
    CHECK(contains(sizes_in(two), "holds 2 instances, of which the first is 'a_00'; choose one with --instance"));
    CHECK(as(JobFormat::detect, two, "1") == "3 9/2");
    CHECK(as(JobFormat::orlib, two, "a_01") == "6");
    CHECK(contains(as(JobFormat::orlib, two, "3"), "no instance '3'"));
    CHECK(contains(as(JobFormat::orlib, two.substr(0, 20), "1"), "the file ends before"));

    const auto job = [](const std::string& time, const std::string& processors, const std::string& status) {
        return "1 0 0 " + time + " " + processors + " -1 -1 1 60 -1 " + status + " 1 1 -1 1 -1 -1 -1\n";
    };
    const std::string trace = job("30", "1", "1") + job("10", "1", "2") + job("-1", "1", "5") + job("2.5", "8", "0");
    CHECK(sizes_in("; Version: 2.2\n;\n" + trace) == "30 5/2");
    CHECK(sizes_in(trace) == "30 5/2");
    CHECK(contains(notices_of(trace), "without a run time are left out: 1"));
    CHECK(contains(notices_of(trace), "several processors"));
    CHECK(contains(sizes_in(trace + "5 0 0 7\n"), "line 5: a job of a trace has 18 fields, not 4"));
}

TEST_CASE("a faulty or ambiguous job list gives the line and the cause") {
    const std::vector<std::pair<std::string, std::string>> faults = {
        {"1\n-2\n", "line 2: the size '-2' is negative"},
        {"1\n\xE2\x88\x92"
         "2\n",
         "line 2: the size '-2' is negative"},
        {"1\n\nabc\n", "line 3: 'abc' is not a number"},
        {"1O\n2\n", "line 1: '1O' is not a number"},
        {"NaN\n2\n", "line 1: 'NaN' is not a number"},
        {"1\n#N/A\n2", "line 2: '#N/A' is not a number"},
        {"size\nabc\n2", "line 2: 'abc' is not a number"},
        {"sizes: 1 2\n3 4", "line 1: 'sizes:' is not a number"},
        {"1\n\xE9t\xC3\xA9\x1B", "'?t\xC3\xA9?' is not a number"},
        {"1/0", "divides by zero"},
        {"1e999999", "past the limit"},
        {"1,5\n2,5", "line 1: '1,5' may be one number or several"},
        {"1,234,567\n", "may be one number or several"},
        {"1,,2", "missing"},
        {"1.5;2,5", "another decimal mark"},
        {"1 10\n2 20\n3 30", "numbered"},
        {"101 10\n102 20\n103 5", "numbered"},
        {"l0\n20\n30", "line 1"},
        {"job,size\na,10\nb,20\n,30", "line 4: only this last row"},
        {"a,b\n1,5\n2,7", "line 1: cannot tell which of the columns 'a', 'b'"},
        {"length,duration\n1,5", "cannot tell which"},
        {"id,size\n1,\n2,3", "line 2: the size is missing"},
        {"id,size\n1,2,5\n", "line 2: the row has 3 cells"},
        {"job id  size\n7 5\n9 3", "do not match"},
        {"job,size\na,5\nTotal,5", "line 3: this row looks like a total"},
        {"job,size\n\"a,5\nb,6", "line 2: a quote is not closed"},
        {"[1, null]", "entry 2: 'null' is not a number"},
        {"[1, -2]", "entry 2: the size '-2' is negative"},
        {std::string("PK\x03\x04\0\0", 6), "not text"},
        {"# nothing\n", "holds no jobs"},
        {"id,size\n", "holds no jobs"}};
    for (const auto& [text, message] : faults) {
        const std::string found = sizes_in(text);
        INFO(found);
        CHECK(contains(found, message));
    }
}

}  // namespace stretchproof::test
