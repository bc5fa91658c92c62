// The parallel arrays, sums and sorts against serial loops.
#include <gmock/gmock.h>

#include <numeric>

#include "machine/by_key.hpp"
#include "machine/page_pool.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

TEST(Array, FillsAndCopiesAsAVectorDoes) {
  Workers(4, Numa::off).execute([] {
    for (const std::size_t size : {0, 5, 70'000, 700'001}) {
      Array<std::uint32_t> array(size, 7);
      std::vector<std::uint32_t> wanted(size, 7);
      array.resize(size / 2);
      wanted.resize(size / 2);
      array.resize(2 * size);
      wanted.resize(2 * size);
      EXPECT_TRUE(to_vector(array) == wanted) << size;
      std::iota(wanted.begin(), wanted.end(), 0);
      array = wanted;
      EXPECT_TRUE(to_vector(Array(array)) == wanted) << size;
    }
  });
}

TEST(ByKey, CountsAndListsAsASerialLoopDoes) {
  Workers(4, Numa::off).execute([] {
    for (const std::size_t keys : {1, 50, 5000, 300'000}) {
      Random random(keys);
      // Key 0 has a third of the items.
      std::vector<std::uint32_t> key_at(200'000);
      for (auto& key : key_at)
        key = random.below(3) == 0 ? 0 : static_cast<std::uint32_t>(random.below(keys));
      const auto key_of = [&](std::size_t index) { return key_at[index]; };
      std::vector<std::vector<std::uint32_t>> wanted(keys);
      for (std::uint32_t index = 0; index < key_at.size(); ++index)
        wanted[key_at[index]].push_back(index);

      const auto lists = list_indices(0, key_at.size(), keys, {}, key_of);
      constexpr std::uint64_t amount = std::uint64_t{1} << 33;
      const auto sums = count_by_key<std::uint64_t>(key_at.size(), keys, {}, key_of,
                                                    [](std::size_t /*index*/) { return amount; });
      for (std::size_t key = 0; key < keys; ++key) {
        ASSERT_TRUE(std::ranges::equal(lists.of(key), wanted[key])) << key << " of " << keys;
        ASSERT_EQ(sums[key], amount * wanted[key].size()) << key << " of " << keys;
      }
    }
  });
}

TEST(PagePool, ServesReleasedBlocksAgainAndHoldsNoMoreThanTheyDid) {
  const Workers workers(1, Numa::off);
  const PagePool pool(workers);
  const std::byte* first = nullptr;
  {
    const Buffer<std::byte> block(4 * huge_page);
    first = block.data();
  }
  EXPECT_EQ(pool.idle_bytes(), 4 * huge_page);
  {
    const Buffer<std::byte> one(huge_page);
    const Buffer<std::byte> other(3 * huge_page);
    EXPECT_EQ(other.data(), first);
    EXPECT_EQ(one.data(), first + 3 * huge_page);
  }
  { const Buffer<std::byte> larger(5 * huge_page); }
  EXPECT_EQ(pool.idle_bytes(), 5 * huge_page);
}

}  // namespace
}  // namespace pottsbp
