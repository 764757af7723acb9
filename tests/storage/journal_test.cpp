#include "gyroflux/storage/journal.hpp"

#include <gtest/gtest.h>

#include <string>

#include "gyroflux/results/packing.hpp"

namespace gyroflux {
namespace {

constexpr std::int64_t journal_id = 77;

std::string entry_for(int m, std::int64_t id = journal_id) {
  FinishedCase finished{{0, 0, m}, {}};
  CaseResult& result = finished.result;
  result.status = Status::NotConverged;
  result.message = "GFJ3 looks like the start of an entry";
  result.flux().value = m / 3.0;
  result.multipoles = {{m, {1.0 / 7, -2}, missing}};
  return journal_entry(id, packed(std::vector{finished}));
}

/// The m that are found, as digits. Each must be exactly what was written.
std::string replayed(const std::string& bytes) {
  Catalog catalog;
  catalog.journal_id = journal_id;
  replay_journal(bytes, catalog);
  std::string found;
  for (const auto& [id, stored] : catalog.cases) {
    EXPECT_EQ(journal_entry(journal_id, packed(std::vector{FinishedCase{id, stored}})),
              entry_for(id.m));
    found += std::to_string(id.m);
  }
  return found;
}

TEST(Journal, ATailTornAtAnyByteCostsOnlyItsCase) {
  const std::string last = entry_for(2);
  for (std::size_t kept = 0; kept < last.size(); ++kept) {
    EXPECT_EQ(replayed(entry_for(1) + last.substr(0, kept)), "1") << kept;
    EXPECT_EQ(replayed(entry_for(1) + last.substr(0, kept) + entry_for(3)), "13") << kept;
  }
  EXPECT_EQ(replayed(entry_for(1) + last), "12");
}

TEST(Journal, AnyFlippedBitCostsOnlyItsCase) {
  for (std::size_t bit = 0; bit < 8 * entry_for(2).size(); ++bit) {
    std::string damaged = entry_for(2);
    damaged[bit / 8] ^= static_cast<char>(1 << bit % 8);
    EXPECT_EQ(replayed(entry_for(1) + damaged + entry_for(3)), "13") << bit;
  }
}

TEST(Journal, ZerosAfterAMarkerAreNoEntry) {
  EXPECT_EQ(replayed(entry_for(1) + "GFJ3" + std::string(4096, '\0')), "1");
}

TEST(Journal, OnlyATornTailIsNoReasonToKeepTheFile) {
  const auto is_whole = [](const std::string& bytes) {
    Catalog catalog;
    catalog.journal_id = journal_id;
    return replay_journal(bytes, catalog);
  };
  const std::string entry = entry_for(1);
  for (std::size_t kept = 0; kept <= entry.size(); ++kept) {
    EXPECT_TRUE(is_whole(entry + entry.substr(0, kept))) << kept;
  }
  std::string damaged = entry;
  damaged.back() ^= 1;
  EXPECT_FALSE(is_whole(damaged + entry));
  EXPECT_FALSE(is_whole(entry + damaged));
  EXPECT_FALSE(is_whole(entry_for(1, journal_id + 1)));
}

TEST(Journal, EntriesOfAnotherCatalogAreIgnored) {
  EXPECT_EQ(replayed(entry_for(1, journal_id + 1) + entry_for(2)), "2");
}

}  // namespace
}  // namespace gyroflux
