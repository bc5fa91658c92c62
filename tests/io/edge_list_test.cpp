#include "io/files.hpp"

namespace pottsbp::io_test {
namespace {

using namespace std::string_view_literals;

TEST(EdgeList, FindsTheDelimiter) {
  check_all({
      {"1 2\n2 3\n", "1-2 2-3"},
      {"  1 \t 2  \n\n2\t3", "1-2 2-3"},
      {"1\t2\n2 3\n", "1-2 2-3"},
      {"1 2\t5\n2 3\t6\n", "1-2:5 2-3:6"},
      {"1, 2\n2 , 3\n,\n", "1-2 2-3"},
      {"a;b;\nb;c;\n", "a-b b-c"},
      {"a|b\nb|c\n", "a-b b-c"},
      {"New York\tSan Jose\nSan Jose\tLos Angeles\n", "New York-San Jose San Jose-Los Angeles"},
      {"Ann Lee,Bob Ray\nBob Ray,Cy Dee\n", "Ann Lee-Bob Ray Bob Ray-Cy Dee"},
      {"Lee, A;Ray, B\nRay, B;Dee, C\n", "Lee, A-Ray, B Ray, B-Dee, C"},
      {"a,x b\nb c\nc d\n", "a,x-b b-c c-d"},
      {"sep=;\na,1;b\nb;c,2\n", "a,1-b b-c,2"},
  });
  check({"a:b\nb:c\n", "a-b b-c"}, {.delimiter = ':'});
}

TEST(EdgeList, KeepsNamesExactly) {
  check_all({
      {"007 7\n7 -7\n+7 7.0\n", "007-7 7--7 +7-7.0"},
      {"NA null\nnull NaN\n", "NA-null null-NaN"},
      {"123456789012345678901 123456789012345678902\n",
       "123456789012345678901-123456789012345678902"},
      {"\"Lee, A\",\" x \"\n\"say \"\"hi\"\"\",\" x \"\n", "Lee, A- x   x -say \"hi\""},
      {"\"a b\" \"c d\"\n\"c d\" 5\"\n", "a b-c d c d-5\""},
      {"\"Weird Al\" Y\tb\nb\tc\n", "\"Weird Al\" Y-b b-c"},
      {"source,target,note\na,b,\"two\nlines\"\nb,c,\n", "a-b b-c"},
      {"José Zoë\nZoë 北京\n", "José-Zoë Zoë-北京"},
      {"# tags\n#a #b\n#b c\n", "#a-#b #b-c"},
      {"Source,Target\n#a,x\n#b,x\n", "#a-x x-#b"},
      {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
  });
}

TEST(EdgeList, DropsStraySpacesWithinQuotes) { check({"a,\" b \"\nb,c\n", "a-b b-c"}); }

TEST(EdgeList, DropsUnicodeSpacesAroundAField) {
  for (const std::string space : {"\u00a0", "\u2003", "\u200b", "\u202f", "\u3000", " \u00a0 "}) {
    for (std::string text : {"source,target,weight\na,b_,2_\n_b,c,_3\n", "_a b_ 2\nb _ c 3_\n",
                             "a\t\"b_\"\t2\nb\t_\"c\"\t3\n"}) {
      while (text.find('_') != std::string::npos) text.replace(text.find('_'), 1, space);
      check_quietly({{text, "a-b:2 b-c:3"}});
    }
  }
  check({"a\tpp\tb\u00a0\nb\tpp\tc\n", "a-b b-c", "input.sif"});
  check({"1 2\u00a0\n2 3\n", "1-2 2-3"});
  check({"voil\u00e0 \u2020\n", "voil\u00e0-\u2020"});  // Both end with the same byte as one does.
}

TEST(EdgeList, NamesANoBreakSpaceWithinAField) {
  check_quietly({{"Ann\u00a0Lee Bo\nBo Cy\n", "Ann\u00a0Lee-Bo Bo-Cy"}});
  EXPECT_THAT(warnings_of("source,target\nAnn\u00a0Lee,Bo\nAnn Lee,Cy\n"),
              HasSubstr(R"("Ann<no-break space>Lee" and "Ann Lee" are different nodes)"));
  check({"1 2\n2\u00a03\n3 1\n1 4\n", R"(!line 2: the row that starts with "2<no-break space>3")"});
}

TEST(EdgeList, SkipsATitleAboveAHeaderInAComment) {
  check_quietly({
      {"My network\t\t\n\t\t\n#node1\tnode2\tscore\na\tb\t2\nb\tc\t3\n", "a-b:2 b-c:3"},
      {"My network\nMade today\n# weight,to,from\n2,b,a\n3,c,b\n4,a,c\n", "a-b:2 a-c:4 b-c:3"},
      {"lonely,\n# a remark\na,b\nb,c\n", "!line 1: the target in column 2 is missing"},
  });
}

TEST(EdgeList, IsNotWhatAMatrixWithOtherColumnsBecomes) {
  for (const std::string_view text :
       {"name,Ann,Bo,Cy,Note\nAnn,0,1,2,x\nBo,1,0,3,y\nCy,2,3,0,z\n",
        "name,Note,Ann,Bo,Cy\nAnn,x,0,1,2\nBo,y,1,0,3\nCy,z,2,3,0\n"}) {
    for (const bool no_weights : {false, true})
      check({text, R"(!matrix with other columns, such as "Note")"}, {.no_weights = no_weights});
  }
}

TEST(EdgeList, WithAGapInItsWeightsIsNoListOfNeighbours) {
  check({"My network\t\t\n#node1\tnode2\tscore\nAAA\tBBB\t\nBBB\tCCC\t0.5\nCCC\tAAA\t0.7\n",
         "!line 3: the weight is missing"});
}

TEST(EdgeList, OrdersNumbersByValueAndOtherNamesByAppearance) {
  check_all({
      {"10 9\n9 100\n", "9-10 9-100"},
      {"4000000000 7\n7 5\n", "5-7 7-4000000000"},
      {"18446744073709551615 4294967296\n1 4294967296\n",
       "1-4294967296 4294967296-18446744073709551615"},
      {"10 9\n9 x\n", "10-9 9-x"},
  });
}

TEST(EdgeList, SkipsCommentsAndTitles) {
  check_all({
      {"# a comment, with a comma\n% another\n1 2 # why\n#3 4\n2 3\n", "1-2 2-3"},
      {"Friends of 2020\n\nSource,Target\na,b\n", "a-b"},
      {"Report,,\nMade,2020,\n,,\nSource,Target,Weight\na,b,2\n", "a-b:2"},
      {"Links from A to B\n1 2\n2 3\n", "1-2 2-3"},
      {"My network\nsource target\n1 2\n2 3\n", "1-2 2-3"},
      {"My network\nu v\n1 2\n2 3\n", "1-2 2-3"},
      {"3 2\n1 2 0.5\n2 3 4\n", "1-2:0.5 2-3:4"},
      {"3 3 2\n1 2\n2 3\n", "1-2 2-3"},
      {"3 9\n1 2 0.5\n2 3 4\n", "!line 1"},
  });
  EXPECT_EQ(read_bytes("11 10\n" + path_rows(10)).graph.node_count(), 11U);
  EXPECT_EQ(read_bytes("11 10\n" + path_rows(10), {.header = false}).graph.node_count(), 12U);
}

TEST(EdgeList, NeverMakesAnEdgeOfAHeader) {
  check_all({
      {"SOURCE , Target \na,b\n", "a-b"},
      {"Weight,Target,Source\n2,b,a\n", "a-b:2"},
      {"Id,From Node,To Node,Type\n0,a,b,x\n", "a-b"},
      {",source,target\n0,a,b\n1,b,c\n", "a-b b-c"},
      {"\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a-b b-c"},
      {"gene1\tgene2\tsource\nTP53\tMDM2\tbiogrid\n", "TP53-MDM2"},
      {"id_1,id_2\n5,6\n", "5-6"},
      {",0,1,2\n0,5,6,0.5\n", "5-6:0.5"},
      {"0,1\na,b\nb,c\nc,d\nd,e\n", "a-b b-c c-d d-e"},
      {"src dst\n--- ---\n5 6\n", "5-6"},
      {"who whom\n1 2\n2 3\n", "1-2 2-3"},
      {"Person,Friend\nAnn,Bob\n", "Ann-Bob"},
      {"who,whom,weight\nAnn,Bob,2\n", "Ann-Bob:2"},
      {"t,i,j\n20,1,2\n40,2,3\n", "1-2 2-3"},
      {"source,target\na,b\nsource,target\nb,c\n", "a-b b-c"},
      {"#node1\tnode2\tx\tcombined_score\na\tb\t7\t0.5\n", "a-b:0.5"},
      {"# source target time\n1 2 5\n", "1-2"},
      {"Target,Weight\na,2\n", "!--source-column"},
      {"source,target\n", "!no edges"},
  });
}

TEST(EdgeList, NeverMakesAHeaderOfAnEdge) {
  check_all({
      {"a b\nc d\n", "a-b c-d"},
      {"node1 node2\nnode3 node4\n", "node1-node2 node3-node4"},
      {"NA 1\n1 2\n", "NA-1 1-2"},
      {"Ann,Bob\nBob,Cy\n", "Ann-Bob Bob-Cy"},
      {"head tail\ntail fin\n", "head-tail tail-fin"},
      {"a b n/a\nc d 2\nd e 3\n", "!line 1"},
  });
}

TEST(EdgeList, AsksAboutAFirstRowThatStandsAlone) {
  const std::string text = "Wer,Wen\na,b\nb,c\nc,d\nd,e\ne,f\nf,g\ng,h\n";
  check({text, "!--no-header"});
  EXPECT_EQ(read_bytes(text, {.header = true}).graph.edge_count(), 7U);
  EXPECT_EQ(read_bytes(text, {.header = false}).graph.edge_count(), 8U);
}

TEST(EdgeList, ObeysColumnOptions) {
  const std::string_view text = "p,q,r,Cost\na,b,c,2\n";
  check({text, "c-a:2"}, {.source_column = "R", .target_column = "1", .weight_column = "cost"});
  check({text, "!none of the columns"}, {.weight_column = "price", .header = true});
  check({"a b 2\nb c\n", "a-b b-c"}, {.no_weights = true});
  check({"a b {'cost': 3}\n", "a-b:3"}, {.weight_column = "cost"});
  check({"a b {'cost': 3}\n", "!no edge has"}, {.weight_column = "price"});
  EXPECT_THROW(read_bytes(text, {.source_column = "1", .target_column = "1"}), OptionError);
}

TEST(EdgeList, ReadsWeightsInEverySpelling) {
  check_all({
      {"a b +1.5e1\nb c -.5\nc d 0\n", "a-b:15 b-c:-0.5 c-d:0"},
      {"a;b;1,5\nb;c;1,250\n", "a-b:1.5 b-c:1.25"},
      {"a b 1,5\nb c 2,25\n", "a-b:1.5 b-c:2.25"},
      {"a;b;1.234,5\nb;c;1.000\nc;d;2\u00a0000,5\n", "a-b:1234.5 b-c:1000 c-d:2000.5"},
      {"a,b,\"1,234.5\"\nb,c,\"1,000\"\n", "a-b:1234.5 b-c:1000"},
      {"a\tb\t1,250\n", "!--decimal"},
      {"a b {'k': 'x y', 'weight': 2}\nb c {}\nc d {'weight': np.float64(0.5)}\n",
       "a-b:2 b-c:1 c-d:0.5"},
      {"a b {}\n", "a-b"},
      {"a b\nb c 2\nc d\n", "a-b:1 b-c:2 c-d:1", "x.ncol"},
      {"a b friend\nb c foe\n", "a-b b-c"},
      {"a,pp,b\nb,pp,c\n", "a-b b-c"},
  });
  check({"a\tb\t1,250\n", "a-b:1.25"}, {.decimal = ','});
  check({"a\tb\t1,250\n", "a-b:1250"}, {.decimal = '.'});
}

TEST(EdgeList, DoesNotTakeTimesForWeights) {
  for (const std::string time :
       {"1247658439", "1247658439000", "1289241911.72", "20200131", "1999"}) {
    const GraphFile file = read_bytes("1 2 " + time + "\n");
    EXPECT_FALSE(file.graph.weighted()) << time;
    EXPECT_THAT(file.report.notes, testing::Contains(HasSubstr("--weight-column 3")));
  }
  check({"source,target,timestamp\n1,2,5\n", "1-2"});
  check({"1 2 1999\n", "1-2:1999"}, {.weight_column = "3"});
  check({"1385982020 454 640\n1385982020 1 939\n1385982040 1 2\n", "!--source-column"});
}

TEST(EdgeList, MergesAndCountsRepeats) {
  const GraphFile file = read_bytes("a b 1\nb a 2\nc c 5\n");
  EXPECT_EQ(spell(file), "a-b:3 c");
  EXPECT_EQ(file.report.edge_records, 3U);
  EXPECT_EQ(file.report.self_loops_dropped, 1U);
  EXPECT_EQ(file.report.duplicates_merged, 1U);
  check({"a b\nb a\n", "a-b"});
  check({"a b 1\nb a 2\n", "a-b:2"}, {.duplicates = Duplicates::max});
  check({"a b\nb c\nb a\n", "!edge 3 of the file repeats the one between \"b\" and \"a\""},
        {.duplicates = Duplicates::error});
}

TEST(EdgeList, KeepsTheSidesOfABipartiteGraphApart) {
  check({"% bip unweighted\n1 1\n1 2\n", "left_1-right_1 left_1-right_2"});
}

TEST(EdgeList, DecodesText) {
  check_all({
      {"\xef\xbb\xbfsource,target\r\na,b\r\n", "a-b"},
      {"1 2\r2 3\r\n3 4\n\x1a", "1-2 2-3 3-4"},
      {"\xff\xfe\xe9\0 \0b\0\r\0\n\0"sv, "é-b"},
      {"\xfe\xff\0\xe9\0 \0b"sv, "é-b"},
      {"a\0 \0b\0"sv, "a-b"},
      {"Jos\xe9 \x80\nJosé b\n", "José-€ José-b"},
      {"a b\n\xc8\xe2\xe0\xed b\n",
       "!line 2: the text is not UTF-8: name its encoding with --encoding"},
      {"a b\nb\0 c\n"sv, "!line 2: a NUL"},
      {"\xff\xfe\x61\0 \0b"sv, "!not valid UTF-16LE"},
  });
  check({"\xc8\xe2\xe0\xed b\n", "Иван-b"}, {.encoding = "windows-1251"});
  check({"chi,anh", "chi-anh"}, {.encoding = "windows-1258"});
  EXPECT_THROW(read_bytes("a b\n", {.encoding = "no-such"}), OptionError);
}

TEST(EdgeList, NamesTheLineOfABadRow) {
  check_all({
      {"1 2\n2 3\n3\n4 5\n", "!line 3"},
      {"1 2\n2 3\n3 4 5 6\n4 5\n", "!line 3"},
      {"1 2 1\n2 3 1\n3 4\n", "!line 3"},
      {"# c\r\n\r\n1 2 1\r\n2 3 nan\r\n", "!line 4: the weight \"nan\" is not a finite"},
      {"1 2 inf\n", "!line 1"},
      {"1 2 1e999\n", "!line 1"},
      {"1 2 1\n2 3 abc\n", "!line 2: the weight \"abc\" is not a number"},
      {"source,target,weight\na,b,\nb,c,1\n", "!line 2: the weight is missing"},
      {"source,target\na,b\nLee, A,b\nb,c\n", "!line 3"},
      {"source,target\na,b\n,c\n", "!line 3: the source"},
      {"a,b\nb,\"c\nc,d\n", "!line 2: a quote is never closed"},
      {"a,b\n\"b,c\nc\",d\n", "!line 2"},
      {"", "!no edges"},
  });
}

TEST(EdgeList, RefusesWhatIsNoEdgeList) {
  check_all({
      {"# a\nb 1\n# b\nc 1\n# c\nd 1\n# d\ne 1\n", "!LGL"},
      {"digraph G {\n a -> b\n}\n", "!DOT"},
      {"<?xml version=\"1.0\"?>\n<svg/>\n", "!svg"},
  });
  EXPECT_THROW(read_graph(Folder().path("missing")), IoError);
}

TEST(EdgeList, ReadsAcrossChunks) {
  constexpr std::uint64_t edges = 60'000;
  for (const char* end : {"\n", "\r\n", "\r", " \n"}) {
    const std::string rows = path_rows(edges, 70'001, end);
    const GraphFile file = read_bytes(rows);
    ASSERT_EQ(file.graph.edge_count(), edges);
    for (NodeId node = 1; node <= edges; ++node) {
      ASSERT_EQ(file.names[node], std::to_string(node * std::uint64_t{70'001}));
      ASSERT_EQ(file.graph.neighbors()[file.graph.offsets()[node]], node - 1);
    }
    check({rows + "bad" + end + rows + "worse", "!line 60001:"});
  }
}

TEST(EdgeList, SwitchesToNamesLate) {
  const GraphFile file = read_bytes(path_rows(60'000) + "x 5\n" + path_rows(60'000));
  EXPECT_EQ(file.graph.edge_count(), 60'001U);
  EXPECT_EQ(file.names.find("x"), 60'001U);
  EXPECT_EQ(file.graph.neighbors().back(), file.names.find("5"));
}

TEST(EdgeList, ReadsQuotedLinesAcrossChunks) {
  const std::string rows = "source,target,note\n" + repeated("a,b,\"x\nc,d,\ne,f,\n\"\n", 40'000);
  check({rows, "a-b"});
  check({rows + "a\n", "!line 160002:"});
}

}  // namespace
}  // namespace pottsbp::io_test
