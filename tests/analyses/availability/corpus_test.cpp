#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

using AvailabilityCorpus = CorpusTest;

TEST_F(AvailabilityCorpus, EachFileGivesAnAnswerOrAReason) {
  for (const char* name : {"date", "date5", "uav_firm", "rtss", "px4_uav"}) {
    EXPECT_TRUE(availability(read_model(corpus / "mcdag" / (std::string(name) + ".xml"))).feasible) << name;
  }
  EXPECT_EQ(availability(read_model(corpus / "mcdag/date5.xml")).outputs.size(), 15);
  EXPECT_TRUE(fails("ninefold availability " + (corpus / "mcdag/date5.xml").string(), 0, {"vtask 'Log1'"}));
  EXPECT_TRUE(fails("ninefold availability " + (corpus / "mcdag/uav.xml").string(), 1,
                    {"'Shar'", "cannot end before 16"}));
  EXPECT_TRUE(fails("ninefold availability " + (corpus / "mcdag/nlevels1.xml").string(), 2,
                    {"3 criticality levels"}));
}

}  // namespace
}  // namespace ninefold::testing
