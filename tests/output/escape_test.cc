#include <emapr/output/escape.h>

#include <gtest/gtest.h>

namespace emapr {

TEST(Escape, KeepsTextWholeInCsv) {
  EXPECT_EQ(csv_field("flux_inlet 2"), "flux_inlet 2");
  EXPECT_EQ(csv_field(R"(flux_a, 6" pipe)"), R"("flux_a, 6"" pipe")");
}

TEST(Escape, KeepsTextWholeInJson) {
  EXPECT_EQ(json_string("é\"\\\n"), R"("é\"\\\u000a")");
}

} // namespace emapr
