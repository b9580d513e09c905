#include "host/output/model_hash.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

TEST(ModelHash, StaysTheSameFromVersionToVersion) {
  // Sweep stores are keyed by it. If a change to the model writer breaks this, stores need a migration.
  std::string hashes;
  for (const ModelKind kind :
       {ModelKind::schedule, ModelKind::asil, ModelKind::fpga, ModelKind::availability, ModelKind::periodic})
    hashes += output::model_hash(generate({.kind = kind, .tasks = 8})).substr(0, 8);
  EXPECT_EQ(hashes, "7d99591bd640a7bf14ff114da54c4ec22bdfb495");
}

}  // namespace
}  // namespace ninefold::testing
