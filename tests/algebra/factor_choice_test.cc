#include <emapr/algebra/factor_choice.h>

#include <gtest/gtest.h>

namespace emapr {
namespace {

/// How many of 2000 solves use a factor with convection, if each kind takes these iterations.
int solves_with_convection(int symmetric, int with_convection) {
  FactorChoice choice;
  int count = 0;
  for (int solve = 0; solve < 2000; ++solve) {
    count += choice.with_convection() ? 1 : 0;
    // The first solve after a renewal is a short one.
    const bool is_fresh = choice.is_due();
    if (is_fresh)
      choice.note_renewal();
    choice.review(!choice.with_convection() ? symmetric : is_fresh ? 3 : with_convection, true, !is_fresh, 30);
  }
  return count;
}

} // namespace

TEST(FactorChoice, SettlesOnTheCheaperFactor) {
  EXPECT_EQ(solves_with_convection(3, 2), 0);
  EXPECT_GT(solves_with_convection(20, 2), 1980);
  EXPECT_LT(solves_with_convection(12, 14), 100);
}

// With one more iteration in each solve and a renewal worth 50, the best period is 10 solves.
TEST(FactorChoice, RenewsAboutAsOftenAsIsBest) {
  FactorChoice choice(true);
  int age = 0;
  while (!choice.is_due()) {
    choice.review(5 + age, true, age > 0, 50);
    ++age;
  }
  EXPECT_NEAR(age, 10, 1);
}

TEST(FactorChoice, NeverRenewsWhatIsFresh) {
  FactorChoice choice(true);
  for (int cycle = 0; cycle < 10; ++cycle)
    choice.review(40, false, false, 20);
  EXPECT_FALSE(choice.is_due());
  choice.review(40, false, true, 20);
  EXPECT_TRUE(choice.is_due());
}

} // namespace emapr
