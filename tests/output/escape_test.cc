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

TEST(Escape, NoFieldIsAFormula) {
  EXPECT_EQ(csv_field("=SUM(1,2)"), "\"'=SUM(1,2)\"");
  for (const std::string text : {"=1", "+x", "-x", "@a", " =1"})
    EXPECT_EQ(csv_field(text), "'" + text);
  for (const std::string text : {"", " ", "flux_=1", "x=0"})
    EXPECT_EQ(csv_field(text), text);
}

TEST(Escape, ReplacesBytesThatAreNotUtf8) {
  EXPECT_EQ(json_string("é€😀"), "\"é€😀\"");
  EXPECT_EQ(json_string("entr\351e"), "\"entr\uFFFDe\"");
  EXPECT_EQ(csv_field("a\xC3"), "a\uFFFD");
  for (const std::string bytes : {"\x80", "\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
    std::string replaced;
    for (std::size_t i = 0; i < bytes.size(); ++i)
      replaced += "\uFFFD";
    EXPECT_EQ(json_string(bytes), '"' + replaced + '"');
  }
}

} // namespace emapr
