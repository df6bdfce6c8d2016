#include "report/chart.hpp"

#include <cmath>

#include "report/svg.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("names stay text in a chart") {
    CHECK(escape_xml("<a b=\"c\">&\x01\xff\xc3\xa9\xc3") == "&lt;a b=&quot;c&quot;&gt;&amp;??\xc3\xa9?");
    const Chart chart{.title = "<t>", .panels = {{.x = {"<x>"}, .series = {{.label = "<s>", .points = {{0, 0}}}}}}};
    for (const char* name : {"t", "x", "s"}) CHECK(contains(chart.svg(), std::string("&lt;") + name + "&gt;"));
}

TEST_CASE("a chart places its points and breaks its lines") {
    const ChartPanel panel{
        .x = {"", 0, 2}, .y = {"", 0, 1}, .series = {{.points = {{0, 0}, {1, 1}, {NAN, 0}, {2, 0}}}}};
    const std::string svg = Chart{.panels = {panel, {}}}.svg();
    CHECK(contains(svg, "d=\"M80.00 372.00L388.00 12.00M696.00 372.00\""));
    CHECK(contains(svg, ">1.8</text>"));
    CHECK_FALSE(contains(svg, "nan"));
}

}  // namespace stretchproof::test
