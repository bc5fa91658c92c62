// A table is read so that it makes a plausible graph, or else a warning names a flag that works.

#include <fmt/format.h>

#include "io/files.hpp"
#include "machine/random.hpp"

namespace pottsbp::io_test {
namespace {

// Random edges, with {0} for the row's number, {1} and {2} for the ends, {3} for a small count and
// {4} for one of three layers.
std::string random_rows(std::string_view pattern, NodeId nodes) {
  Random random(nodes);
  std::string text;
  for (NodeId row = 0; row < 4 * nodes; ++row) {
    const auto source = random.below(nodes);
    const auto target = (source + 1 + random.below(nodes - 1)) % nodes;
    text += fmt::format(fmt::runtime(pattern), row, source + 10, target + 10, 1 + random.below(5),
                        1 + row * 3 / (4 * nodes));
  }
  return text;
}

void expect_like(const GraphFile& file, const GraphFile& plain) {
  EXPECT_EQ(file.graph.node_count(), plain.graph.node_count());
  EXPECT_EQ(file.graph.edge_count(), plain.graph.edge_count());
  EXPECT_THAT(file.report.warnings, testing::IsEmpty());
}

constexpr std::array<NodeId, 3> sizes{12, 300, 20'000};

TEST(Plausibility, ChoosesTheDelimiterAtAnySize) {
  for (const NodeId nodes : sizes) {
    const GraphFile plain = read_bytes(random_rows("{1} {2}\n", nodes));
    for (const std::string_view pattern :
         {"u{1} u{2}\t{3}\n", "hs|P{1} hs|P{2} 0.{3}\n", "{1},{2}\t{3}\n", "{1} {2} {3};\n",
          "{1}\t{2}\t{3};\n", "{1}: {2} {3}\n", "{1}\t{2};\n", "{1} {2},\n", "New {1}\tNew {2};\n",
          "{1},{2}.0\n", "{1}.0\t{2}\t{3}\n", "<e/{1}> <knows> <e/{2}> .\n"}) {
      SCOPED_TRACE(fmt::format("{} with {} nodes", pattern, nodes));
      const GraphFile file = read_bytes(random_rows(pattern, nodes));
      expect_like(file, plain);
      EXPECT_EQ(file.graph.weighted(), pattern.find("{3}") != std::string_view::npos);
    }
  }
}

TEST(Plausibility, LeavesDelimitersWithinNames) {
  check_all({
      {"Ann Lee\t4\nBob Ray\t4\n", "Ann Lee-4 4-Bob Ray"},
      {"Room 12\t4\nRoom 13\t4\n", "Room 12-4 4-Room 13"},
      {"1:100:A\tx\n1:200:C\tx\n", "1:100:A-x x-1:200:C"},
      {"1:100\t5\n1:200\t5\n", "1:100-5 5-1:200"},
      {"Li Yang\tYang Wei\t2\nWei Li\tLi Li\t3\n", "Li Yang-Yang Wei:2 Wei Li-Li Li:3"},
      {"hs|P1\ths|P2\n", "hs|P1-hs|P2"},
      {"1 1.0\n1.0 1.1\n", "1-1.0 1.0-1.1"},
  });
  EXPECT_THAT(warnings_of("1 1.0\n1.0 1.1\n"), HasSubstr("are different nodes"));
}

TEST(Plausibility, FindsNamesAfterCountsAndDates) {
  check_quietly({
      {"  3 ann bob\n  1 bob cy\n 12 ann cy\n  1 cy dee\n",
       "ann-bob:3 ann-cy:12 bob-cy:1 cy-dee:1"},
      {"2020-01-05,ann,bob\n2020-01-06,bob,cy\n2020-01-06,cy,dee\n", "ann-bob bob-cy cy-dee"},
  });
  const std::string_view unpadded = "3,ann,bob\n1,bob,cy\n2,cy,dee\n";
  EXPECT_THAT(warnings_of(unpadded), HasSubstr("--weight-column 1"));
  check_quietly({{unpadded, "ann-bob:3 bob-cy:1 cy-dee:2"}}, {.weight_column = "1"});
}

TEST(Plausibility, DoubtsLayersAndRowNumbersAtAnySize) {
  for (const NodeId nodes : sizes) {
    SCOPED_TRACE(nodes);
    const GraphFile plain = read_bytes(random_rows("{1} {2}\n", nodes));
    const std::string layered = random_rows("{4} {1} {2} 1\n", nodes);
    EXPECT_THAT(warnings_of(layered), HasSubstr("--source-column 2 --target-column 3"));
    expect_like(read_bytes(layered, {.source_column = "2", .target_column = "3"}), plain);
    EXPECT_THAT(warnings_of(random_rows("{1} {4} {2} {4} 1\n", nodes)),
                HasSubstr("--source-column 1 --target-column 3"));
    std::string message;
    const std::string error =
        error_of([&] { message = warnings_of(random_rows("{0} {1} {2}\n", nodes)); });
    EXPECT_THAT(message + error, HasSubstr("--source-column 2 --target-column 3"));
  }
}

TEST(Plausibility, DoubtsKeysAndTimesInAnyOrder) {
  for (const std::string_view pattern : {"{3}{0:04},{1},{2}\n", "17{3}{4}{0:06} {1} {2}\n"}) {
    EXPECT_THAT(warnings_of(random_rows(pattern, 2000)),
                HasSubstr("--source-column 2 --target-column 3"))
        << pattern;
  }
  EXPECT_THAT(warnings_of("from,to,a,b\n" + random_rows("{3},{3},{1},{2}\n", 30)),
              HasSubstr("the same node at both ends"));
}

TEST(Plausibility, KnowsTheOutputOfUniq) {
  check_quietly({
      {"      3 1 2\n     12 2 3\n", "1-2:3 2-3:12"},
      {"      3 a,b\n     12 b,c\n", "a-b:3 b-c:12"},
      {"      1      2      5\n      2      3      6\n", "1-2:5 2-3:6"},
  });
}

TEST(Plausibility, DoubtsNamesOfTwoWords) {
  EXPECT_THAT(warnings_of("Ann Lee Bob Ray\nBob Ray Cy Dee\nCy Dee Ann Lee\n"),
              HasSubstr("two words"));
}

TEST(Plausibility, IsQuietAboutOrdinaryLists) {
  for (const NodeId nodes : sizes) {
    for (const std::string_view pattern :
         {"{1} {2}\n", "{1} {2} {3}\n", "{1} {2} {3}\n{2} {1} {3}\n", "{1},{2},{3},16000{0:05}\n",
          "u{1}\tu{2}\tfriend\n", "{1} {2} {0}\n", "{1} 100000{2}\n", "hub u{1}\n"}) {
      EXPECT_EQ(warnings_of(random_rows(pattern, nodes)), "") << pattern << nodes;
    }
    EXPECT_EQ(warnings_of("actor,movie\n" + random_rows("a{1},m{2}\n", nodes)), "");
    EXPECT_EQ(warnings_of("user_id,friend_id\n" + random_rows("{1},{2}\n", nodes)), "");
  }
}

TEST(Plausibility, DoubtsEndsThatShareNoNames) {
  const std::string kinds = random_rows("paper{0},u{1},u{2}\n", 30);
  EXPECT_THAT(warnings_of(kinds), HasSubstr("columns 2 and 3 do: give --source-column 2"));
  EXPECT_EQ(warnings_of(kinds, {.source_column = "1", .target_column = "2"}), "");
  const std::string_view lists = "user,age,friends\na,30,b;c\nb,40,a;c\nc,50,a;b\n";
  EXPECT_THAT(warnings_of(lists), HasSubstr("adjacency-list --source-column 1 --target-column 3"));
  check_quietly({{lists, "a-b a-c b-c"}},
                {.format = Format::adjacency_list, .source_column = "1", .target_column = "3"});
  EXPECT_THAT(warnings_of("user,items\na,x;y\nb,y;z\nc,x;z\n"),
              HasSubstr("--format adjacency-list"));
  const std::string_view halves = "ann bob\t0.5\ncy dee\t0.25\neve fay\t2\n";
  EXPECT_THAT(warnings_of(halves), HasSubstr("--delimiter ' '"));
  check({halves, "ann-bob:0.5 cy-dee:0.25 eve-fay:2"}, {.delimiter = ' '});
}

TEST(Plausibility, DoubtsAWideTableOfNumbers) {
  EXPECT_THAT(warnings_of(random_rows("{1} {2} {3} 0.{0} {4} {3} 7\n", 30)),
              HasSubstr("4 of the 7 columns"));
  EXPECT_EQ(
      warnings_of("source target a b c d e\n" + random_rows("{1} {2} {3} 0.{0} {4} {3} 7\n", 30)),
      "");
}

TEST(Plausibility, DoubtsColumnsThatNumberDifferentThings) {
  const std::string_view ratings = "userId,movieId,rating\n1,1,4\n1,2,3\n2,1,5\n";
  EXPECT_THAT(warnings_of(ratings), HasSubstr("--bipartite"));
  check_quietly({{ratings, "left_1-right_1:4 left_1-right_2:3 right_1-left_2:5"}},
                {.bipartite = true});
  check({"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 1\n",
         "row_1-column_1 row_2 column_2"},
        {.bipartite = true});
  check({"graph [ node [ id 1 ] ]", "!does not apply to gml"}, {.bipartite = true});
}

TEST(Plausibility, DoubtsAFirstRowThatNumbersTheColumns) {
  const std::string_view text = "0,1\n101,102\n102,103\n";
  EXPECT_THAT(warnings_of(text), HasSubstr("--header"));
  check_quietly({{text, "101-102 102-103"}}, {.header = true});
  EXPECT_THAT(warnings_of("0,1,2\n1,2,7\n1,3,4\n"), HasSubstr("--header"));
  check_quietly({{"0,1\n1,2\n", "0-1 1-2"}, {"0,1\n2,3\n", "0-1 2-3"}});
}

TEST(Plausibility, DoubtsAFirstRowThatIsCutOffAtAnySize) {
  const std::string_view tiny = "foo,bar\na,b\nb,c\nc,a\n";
  EXPECT_THAT(warnings_of(tiny), HasSubstr("--header"));
  check_quietly({{tiny, "a-b a-c b-c"}}, {.header = true});
  check({"foo,bar\n" + random_rows("u{1},u{2}\n", 30), "!--header"});
}

TEST(Plausibility, PassesOverAKeyBeforeColumnsThatShareNames) {
  for (const NodeId nodes : {12, 300}) {
    const GraphFile plain = read_bytes(random_rows("{1} {2}\n", nodes));
    expect_like(read_bytes("txn_id,date,payer,payee,amount\n" +
                           random_rows("t{0},2026-01-0{3},u{1},u{2},{3}\n", nodes)),
                plain);
    expect_like(read_bytes("GameID,home,away\n" + random_rows("9{0:05},{1},{2}\n", nodes)), plain);
  }
  check({"patient_id,doctor,ward\np1,ann,east\np2,ann,west\n", "p1-ann ann-p2"}, {.header = true});
  check({"user_id,born,lives\nu1,rome,oslo\nu2,oslo,rome\n", "u1-rome u2-oslo"}, {.header = true});
}

TEST(Plausibility, TakesAColonForAListOfNeighboursUnlessTheyDoNotFit) {
  check_quietly({
      {"1: 2 3\n2: 1 3\n3: 1 2\n", "1-2 1-3 2-3"},
      {"1: 2 5\n2: 1 3\n3: 2 4\n4: 3 5\n5: 1 4\n", "1-2 1-5 2-3 3-4 4-5"},
      {"1: 2 3\n2: 3\n4:\n", "1-2 1-3 2-3 4"},
      {"a: b c\nb: a c\nc: a b\n", "a-b a-c b-c"},
      {"2: 1 3\n3: 1 2\n4: 2 2\n", "1-2:3 1-3:2 2-4:2"},
  });
}

TEST(Plausibility, WarnsOfOptionsThatAFormatHasNoUseFor) {
  const GraphFile file = read_bytes("a b 2\n");
  const auto as = [&](const std::string& name) {
    return written(name, [&](OutputFile& output) { write_graph(output, file.graph, file.names); });
  };
  EXPECT_THAT(warnings_of(as("g.pbp"), {.source_column = "1", .weight_column = "calls"}),
              HasSubstr("--source-column and --weight-column have no effect"));
  EXPECT_THAT(warnings_of(as("g.pbp"), {.duplicates = Duplicates::sum}),
              HasSubstr("--duplicates has no effect"));
  EXPECT_THAT(warnings_of(as("g.mtx"), {.weight_column = "4"}), HasSubstr("--weight-column"));
  EXPECT_THAT(warnings_of(as("g.graphml"), {.target_column = "2"}), HasSubstr("--target-column"));
  EXPECT_EQ(warnings_of(as("g.graphml"), {.weight_column = "weight"}), "");
  EXPECT_EQ(warnings_of(as("g.pbp"), {.no_weights = true}), "");
}

TEST(Plausibility, NeverSilentlyTakesSourcesForComments) {
  for (const NodeId nodes : sizes) {
    const std::uint64_t rows = 4 * std::uint64_t{nodes};
    const std::string tagged = random_rows("#t{1},u{2}\n", nodes);
    EXPECT_EQ(read_bytes(tagged).report.edge_records, rows);
    EXPECT_EQ(read_bytes("hashtag,user\n" + tagged, {.header = true}).report.edge_records, rows);
    EXPECT_THAT(warnings_of(random_rows("u{1},u{2}\n#t{1},u{2}\n", nodes)),
                HasSubstr("line 2 are skipped as comments"));
    EXPECT_EQ(warnings_of(random_rows("{1} {2}\n#{2} {1}\n", nodes)), "");
  }
  check_quietly({{"1 2\n#2 3\n#3 4\n", "1-2"},
                 {"a b\n#b c\nb d\n", "a-b b-d"},
                 {"a,b\n\"#b\",a\nb,d\n", "a-b a-#b b-d"}});
}

TEST(Plausibility, KnowsTheHeadersOfDataFrames) {
  check_quietly({
      {",,0\nann,bob,0.5\nbob,cy,2\n", "ann-bob:0.5 bob-cy:2"},
      {"level_0,level_1,0\nann,bob,0.5\nbob,cy,2\n", "ann-bob:0.5 bob-cy:2"},
      {"V1\tV2\tkind\nV9HVZ4\tO75925\tx\nO75925\tP1\tx\n", "V9HVZ4-O75925 O75925-P1"},
      {"row,column,cor,p\nann,bob,-0.9,0.01\n", "ann-bob:-0.9"},
      {"a.name,b.name,r.weight\nann,bob,3\n", "ann-bob:3"},
      {"source,target,source_weight\nann,bob,3\n", "ann-bob"},
      {"source,target\n1,2.0\n2,3.0\n", "1-2 2-3"},
      {"user,friend,type\n1,2,friend\n2,3,foe\n", "1-2 2-3"},
      {"_c0,_c1,_c2\n1,2,7\n", "1-2:7"},
      {"n.name, m.name\n\"Ann\", \"Bob\"\n", "Ann-Bob"},
      {"layer,u,v\n1,5,6\n", "5-6"},
  });
}

TEST(Plausibility, ReadsWhatSurroundsTheEdges) {
  check_quietly({
      {"4\n3\n0 1\n1 2\n2 3\n", "0-1 1-2 2-3"},
      {"4\n9\n0 1\n1 2\n2 3\n", "!does not count the 3 edges"},
      {"0 0 1 2 3 3\n1 2 2 3 4 5\n", "0-1 0-2 1-2 2-3 3-4 3-5"},
      {"%%MatrixMarket matrix coordinate pattern general\n% 12 12 2020\n1 2 1\n1 2\n",
       "row_1-column_2 column_1"},
      {"1\t2\tretweet\n2\t3\tretweet\t#a\n1\t3\tretweet\n", "!--source-column and --target-column"},
  });
  const std::string_view trivial = "1 Ann Lee\n2 Bob\n3 Cy\n#\n1 2\n2 3\n";
  check({trivial, "1-2 2-3"});
  EXPECT_THAT(warnings_of(trivial), HasSubstr("list nodes"));
  check_quietly({{"1 2\n2 3\n3 1\n#\n1 3\n", "1-2 1-3 2-3"}});
  EXPECT_EQ(
      read_bytes(repeated("7 ", 100'000) + "\n" + repeated("8 ", 100'000)).report.edge_records,
      100'000U);
}

}  // namespace
}  // namespace pottsbp::io_test
