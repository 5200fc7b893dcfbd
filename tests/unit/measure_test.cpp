// How many samples io-bench takes of benchmarks that stay in doubt.
#include "tools/iobench/measure.h"

#include "tests/unit/catch.h"

using namespace iobench;

TEST_CASE("only benchmarks in doubt get more rounds, and not without end", "[iobench]") {
  const std::vector<Case> cases{{"clear", "", {}, {}}, {"late", "", {}, {}}, {"noisy", "", {}, {}}};
  const Schedule schedule{.warmups = 1, .runs = 3, .quiet = true};
  const Doubts doubts = [](const std::vector<Results>& sides) {
    return sides[0].find("late")->seconds.size() < 6 ? Words{"late", "noisy"} : Words{"noisy"};
  };
  const std::vector<Results> sides = measure({{"true"}, {"true"}}, cases, schedule, doubts);
  REQUIRE(sides.size() == 2);
  for (const Results& side : sides) {
    CHECK(side.find("clear")->seconds.size() == 3);
    CHECK(side.find("late")->seconds.size() == 6);
    CHECK(side.find("noisy")->seconds.size() == 12);
  }
}
