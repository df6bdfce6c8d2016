// The logs of batch systems and test runners.
#include <array>

#include "formats/jobs/sizes_in.hpp"

namespace stretchproof::test {
namespace {

/// The file, its sizes, and a part of its notices; "" if there must be none.
void check_logs(const std::vector<std::array<std::string, 3>>& logs, const JobListOptions& options = {}) {
    for (const auto& [text, sizes, notice] : logs) {
        const std::string& shown = text;  // clang cannot capture a structured binding
        INFO(shown);
        REQUIRE(sizes_in(text, options) == sizes);
        const std::string found = notices_of(text, options);
        INFO(found);
        CHECK((notice.empty() ? found.empty() : contains(found, notice)));
    }
}

void check_refusals(const std::vector<std::pair<std::string, std::string>>& faults) {
    for (const auto& [text, message] : faults) {
        const std::string found = sizes_in(text);
        const std::string& shown = text;
        INFO(shown, " gives ", found);
        CHECK(contains(found, message));
    }
}

}  // namespace

TEST_CASE("job logs: Slurm's steps are no jobs") {
    const std::string steps = "steps of Slurm's jobs are left out: ";
    check_logs({
        {"JobID|ElapsedRaw\n8|40\n8.batch|40\n8.extern|41\n8.0|39\n9|0\n10|7\n10.0|7", "40 0 7",
         steps + "4, the first being '8.batch'"},
        {"JobID|Elapsed|\n8_1|00:00:40|\n8_1.batch|00:00:40|\n9+0|00:00:07|\n9+0.0|00:00:07|\n", "40 7", steps + "2"},
        {"Elapsed,JobIDRaw\n00:00:41,8.extern\n00:00:39,8.1\n00:00:40,8", "40", steps + "2"},
        {"id,duration\n8,40\n8.batch,40", "40", steps + "1"},
        {R"([{"JobID": "8", "ElapsedRaw": 40}, {"JobID": "8.batch", "ElapsedRaw": 40}])", "40", steps + "1"},
        {"JobID|JobName|ElapsedRaw\n8|sum|40\nJobID|JobName|ElapsedRaw\n9|total|7", "40 7", ""},
        {"JobID|Elapsed|CPUTime|ElapsedRaw\n8|00:00:40|00:02:40|40", "40", "from the column 'ElapsedRaw'"},
        {"JobID|CPUTime|Elapsed\n8|00:02:40|00:00:40", "40", "from the column 'Elapsed'"},
        {"8|fit|00:00:40|COMPLETED\n8.batch|batch|00:00:40|COMPLETED\n9|x|00:00:03|RUNNING", "40", "in column 3"},
        {"8     fit  short  00:00:40\n8.0   a.out        00:00:39\n9     my   short  00:00:07", "40 7", steps + "1"},
        // What cannot be told, or is no step.
        {"JobID|ElapsedRaw\n8.batch|40\n9.batch|7", "40 7", "each is a job here"},
        {"JobID|ElapsedRaw\n8|40\n8|39", "40 39", "the job '8' has several rows"},
        {"User|ElapsedRaw\nann|40\n|40", "40 40", "without the column JobID"},
        {"8 40\n8.0 39", "8 40 8 39", "might name Slurm's jobs and steps"},
        {"job_id,duration\n8.0,40\n8.1,39\n9.0,7", "40 39 7", ""},
        {"JobID,size\n8,40\n8.1,39", "40 39", ""},
        {"job,size,status\nbatch,40,RUNNING\nextern,7,PENDING", "40 7", ""},
    });
    check_logs({{"8|40\n8.batch|40\n9|7\n9.0|7", "40 7", steps + "2"}}, {"2"});
    check_logs(
        {{"JobID|Timelimit|State\n8|01:00:00|PENDING\n9|00:01:00|RUNNING\n9.0||RUNNING", "3600 60", steps + "1"}},
        {"Timelimit"});
    check_refusals({{"JobName|Elapsed\nfit|00:00:40\nbatch|00:00:40", "line 3: 'batch' is how Slurm names a step"},
                    {"JobID Elapsed\n12345678_100 00:00:40\n12345678_10+ 00:00:40", "line 3: '12345678_10+' is cut"},
                    {"JobID|ElapsedRaw\n8|40\nTotal|40", "line 3: this row looks like a total"},
                    {"8|fit|40|COMPLETED", "without a header, give --column N"},
                    {"8 40\n8.batch 40", "without a header, give --column N"}});
}

TEST_CASE("job logs: columns under a rule of dashes") {
    check_logs({
        {"JobID           JobName  Partition    Elapsed      State     MaxRSS \n"
         "------------ ---------- ---------- ---------- ---------- ---------- \n"
         "12345678         my fit      short 2-01:00:05  COMPLETED            \n"
         "12345678.ba+      batch            2-01:00:05  COMPLETED      1200K \n"
         "12345679_10       Größe      short   00:01:30 CANCELLED+            \n"
         "12345679_10+      a.out              00:01:30  CANCELLED         4K \n"
         "12345680           next      short   00:00:12    RUNNING            \n"
         "12345681_[1+       many      short   00:00:00    PENDING            \n",
         "176405 90", "have not run to an end are left out: 2, the first being '12345680'"},
        {"Job id    Name   User  Time Use S Queue\n"
         "--------  -----  ----  -------- - -----\n"
         "8.head    fit    ann   00:10:00 F work\n"
         "9.head    fit    ann          0 Q work\n",
         "600", "left out: 1"},
        {"head:\n"
         "                Req'd   Elap\n"
         "Job ID   Queue  Time  S Time\n"
         "-------- ------ ----- - -----\n"
         "8.head   work   04:00 F 01:30\n"
         "9.head   work   04:00 Q   -- \n",
         "5400", "left out: 1"},
        {"====  ====\njob   size\n====  ====\na b   5\nc     7\n====  ====", "5 7", ""},
        {"job  size\n---  ----\na 5\nlonger 7", "5 7", ""},
        {"job  size\n---------\na 5\nb 7\n---------", "5 7", ""},
        {"job,size\n---,----\na,5\nb,7", "5 7", ""},
        {"size\n----\n5\n7", "5 7", ""},
        {"My jobs\n=======\n9 5\n3 7", "9 5 3 7", ""},
    });
}

TEST_CASE("job logs: clock times and units are exact seconds") {
    check_logs({
        {"00:02:30\n1-00:00:10\n100:00:00\n01:02.125\n0\n0:00:01.5", "150 86410 360000 497/8 0 3/2", ""},
        {"duration\n2 days, 0:00:01\n0 days 00:01:00\n1-02:03\n1h 30min\n1m30.5s\n250 ms",
         "172801 60 93780 5400 181/2 1/4", ""},
        {"0:00:09,0:00:03", "9 3", ""},
        {R"(["00:01:00", "2s"])", "60 2", ""},
        {"job,time\na,12:30\nb,1:00:00", "750 3600", "'12:30' is read as minutes and seconds"},
    });
    check_refusals({{"00:01:00\n5", "line 2: '5' is a bare number"},
                    {"5\n5s", "line 2: '5s' is a time"},
                    {"1h 30min", "line 1: '1h' may be a size or a part of one"},
                    {"00:61:00", "not a number"},
                    {"1-24:00:00", "not a number"},
                    {"size\n30s 1h", "not a number"},
                    {"5m", "not a number"}});
}

TEST_CASE("job logs: a start with an end") {
    const std::string between = "each size is the time from";
    check_logs({
        {"name,started_at,finished_at,cores\na,1700000000.25,1700000060,4\nb,7,7,1", "239/4 0", between},
        {"start end\n3 10", "7", between},
        {"job;Start;End\na;1,5;4\nb;09:59:30;10:00:00\nc;28.02.2023 23:59;01.03.2023 00:01", "5/2 30 120", between},
        {"start,end\n2024-02-28T23:59:00,2024-03-01 00:00:00.5\n2024/12/31,2025/01/01", "172921/2 86400", between},
        {"begin,finish\n2024-03-31T01:59:00+01:00,2024-03-31T03:01:00+0200\n"
         "2024-01-01T00:00:00Z,2023-12-31 19:00:07 -05",
         "120 7", between},
        {"JobID|Start|End\n8|2024-03-01T09:00:00|2024-03-01T09:00:40\n8.0|2024-03-01T09:00:01|2024-03-01T09:00:40\n"
         "9|2024-03-01T09:00:00|Unknown\n10|None|2024-03-01T09:00:00",
         "40", "left out: 2, the first being '9'"},
        {"job,start,end\na,0,1700000000\nb,1700000000,\nc,0,5", "5", "left out: 2"},
        {R"([{"start": 3, "end": 10}, {"start": 4, "end": null}, {"start": 5, "end": 6, "ok": true}])", "7 1",
         "left out: 1"},
        {"start,end,weight\n3,10,2", "7", between},
        {"start,end,duration\n3,10,2", "2", ""},
    });
    CHECK(sizes_in("queued,left,size\n3,10,1", {"queued..left"}) == "7");
    CHECK(sizes_in("a 3 10\nb 4 6", {"2..3"}) == "7 2");
    CHECK(sizes_in("job,Time..s.\na,3", {"Time..s."}) == "3");
    check_refusals({{"start,end\n10,3", "line 2: the end '3' is before the start '10'"},
                    {"start,end\n23:50,00:10", "past midnight"},
                    {"start,end\n01/02/2024 09:00,01/03/2024 09:00", "line 2: '01/02/2024 09:00' is not a time"},
                    {"start,end\n2023-02-29 09:00,2023-03-01 09:00", "is not a time"},
                    {"start,end\n2024-03-01T09:00:00Z,2024-03-01T10:00:00", "written in different ways"},
                    {"start,end\n20240301095900,20240301100000", "without separators"},
                    {"start,end\n0930,1015", "without separators"},
                    {"start_date,start_time,end_time\n1,2,3", "--column START..END"}});
}

TEST_CASE("job logs: time stamps are no sizes") {
    const std::string trace = "Time Job Memory\n900 3 0.5\n900 4 0.25\n1200 5 0.5\n";
    check_refusals({{trace, "line 1: the column 'Time' seems to hold time stamps, from '900' on"},
                    {"job,time\na,1700000500\nb,1700000000", "time stamps"},
                    {"job,time\na,2024-03-01T09:00:00", "time stamps"},
                    {"time,job\n09:00:00,a\n09:00:07,b\n09:01:00,c", "time stamps"},
                    {"job,start_time\na,5\nb,2", "time stamps"},
                    {"timestamp\n5\n2", "time stamps"},
                    {R"([{"time": 1, "cpu": 9}, {"time": 2, "cpu": 4}, {"time": 5, "cpu": 4}])", "time stamps"}});
    check_logs({{trace, "900 900 1200", ""}}, {"Time"});
    check_logs({{"job,time\na,1\nb,2\nc,2\nd,9", "1 2 2 9", "never fall"},
                {"1700000500\n1700000000", "1700000500 1700000000", "look like Unix times"},
                {"time,cores\n5,1\n9,2\n7,1", "5 9 7", "not from 'cores'"},
                {"job,size\na,1\nb,2\nc,2\nd,9", "1 2 2 9", ""}});
}

TEST_CASE("job logs: GNU parallel, pytest and PBS") {
    check_logs({
        {"Seq\tHost\tStarttime\tJobRuntime\tSend\tReceive\tExitval\tSignal\tCommand\n"
         "1\t:\t1700000000.250\t     2.125\t0\t0\t0\t0\tcut -d '\t' -f1 a # b\n"
         "2\t:\t1700000000.300\t    10.000\t0\t0\t1\t0\tsum\n",
         "17/8 10", ""},
        {"======= test session starts =======\ncollected 2 items\n\nt.py ..   [100%]\n\n"
         "======= slowest 3 durations =======\n"
         "2.50s call     t.py::b[1, 2]\n1.00s call     t.py::a\n0.25s setup    t.py::b[1, 2]\n"
         "======= 2 passed in 3.80s =======\n",
         "11/4 1", "only with --durations=0"},
        {"0.50s call     t.py::a\n0.25s teardown t.py::a", "3/4", "each test is one job"},
        {"03/01/2024 09:00:00;S;8.head;user=ann Resource_List.walltime=04:00:00\n"
         "03/01/2024 09:10:00;E;8.head;user=ann resources_used.walltime=00:10:00 run_count=1\n"
         "03/01/2024 09:20:00;E;9[1].head;user=ann resources_used.walltime=00:00:07\n"
         "03/01/2024 09:20:00;E;9[].head;user=ann resources_used.walltime=00:00:07\n",
         "600 7", "E records"},
    });
    check_refusals({{"==== test session starts ====\n==== 2 passed in 3.80s ====", "lists no durations"}});
}

TEST_CASE("job logs: JSON from names to durations") {
    for (const std::string text :
         {R"({"t.py::a": 1.5, "t.py::\"b\"]": 20, "7": "1\/4"})", R"([["a", 1.5], ["b", 20], ["c", "1/4"]])",
          R"([[1.5, "a"], [20, "b"], [0.25, "c"]])", R"({"jobs": {"a": 1.5, "b": 20, "c": 0.25}, "machines": 2})",
          R"({"a": {"duration": 1.5}, "b": {"duration": 20, "tags": [1]}, "c": {"duration": 0.25}})",
          R"({"name": {"0": "a"}, "duration": {"0": 1.5, "1": 20, "2": 0.25}})",
          "{\"size\": 1.5}\n{\"size\": 20}\n{\"size\": 0.25}\n"}) {
        INFO(text);
        CHECK(sizes_in(text) == "3/2 20 1/4");
    }
    CHECK(sizes_in("[[1, 5], [2, 7]]", {"2"}) == "5 7");
    CHECK(sizes_in(R"({"machines": 2, "b": 7})", {"all"}) == "2 7");
    CHECK(sizes_in(R"({"a": [1], "b": [5, 7]})", {"b"}) == "5 7");
    check_refusals({{"[[1, 5], [2, 7]]", "entry 1: cannot tell which value"},
                    {R"([[1, "00:01:00"]])", "cannot tell which value"},
                    {R"({"machines": 2, "b": 7})", "the key 'machines' does not look like the name of a job"},
                    {R"({"id": 2, "size": 7})", "the key 'id'"},
                    {R"({"a": 1, "a": 2})", "occurs twice"},
                    {R"({"a": 1, "b": null})", "entry 2: 'null' is not a number"},
                    {R"({"a": [1], "b": [5, 7]})", "a JSON job list is"}});
}

}  // namespace stretchproof::test
