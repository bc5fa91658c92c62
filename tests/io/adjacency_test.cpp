#include <fmt/format.h>

#include "io/files.hpp"

namespace pottsbp::io_test {
namespace {

// A ring in which each node also has a chord or two, so that degrees differ.
Graph ring_with_chords(NodeId nodes) {
  std::vector<Edge> edges;
  for (NodeId node = 0; node < nodes; ++node) {
    edges.push_back({node, (node + 1) % nodes});
    if (node % 3 != 0) edges.push_back({node, node * node % nodes});
  }
  return Graph::from_edges(nodes, edges);
}

std::span<const NodeId> row_of(const Graph& graph, NodeId node) {
  return graph.neighbors().subspan(graph.offsets()[node],
                                   graph.offsets()[node + 1] - graph.offsets()[node]);
}

double weight_between(NodeId one, NodeId other) { return ((one + other) % 7) / 4.0 - 0.6; }

// `name` is a pattern for a node's name, with {0} for its number from 0 and {1} for that from 1.
void expect_same_edges(const GraphFile& file, const Graph& graph, std::string_view name,
                       bool weighted = false) {
  ASSERT_EQ(file.graph.node_count(), graph.node_count());
  ASSERT_EQ(file.graph.edge_count(), graph.edge_count());
  ASSERT_EQ(file.graph.weighted(), weighted);
  EXPECT_THAT(file.report.warnings, testing::IsEmpty());
  const auto find = [&](NodeId node) {
    return file.names.find(fmt::format(fmt::runtime(name), node, node + 1)).value_or(0);
  };
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const auto row = row_of(file.graph, find(node));
    for (const NodeId other : row_of(graph, node)) {
      const auto found = std::ranges::find(row, find(other));
      ASSERT_NE(found, row.end()) << node << ' ' << other;
      if (!weighted) continue;
      ASSERT_NEAR(file.graph.weights()[&*found - file.graph.neighbors().data()],
                  weight_between(node, other), 1e-9);
    }
  }
}

struct MatrixStyle {
  std::string_view corner;  // With its delimiter.
  std::string_view column_name;
  std::string_view row_name;
  std::string_view delimiter;
  std::string_view node_name;
};

std::string matrix_text(const Graph& graph, const MatrixStyle& style, bool weighted) {
  const NodeId nodes = graph.node_count();
  const auto name = [](std::string_view pattern, NodeId node) {
    return fmt::format(fmt::runtime(pattern), node, node + 1);
  };
  std::string text(style.corner);
  for (NodeId node = 0; node < nodes && !style.column_name.empty(); ++node)
    text.append(name(style.column_name, node)).append(node + 1 < nodes ? style.delimiter : "\n");
  for (NodeId node = 0; node < nodes; ++node) {
    if (!style.row_name.empty()) text.append(name(style.row_name, node)).append(style.delimiter);
    for (NodeId other = 0; other < nodes; ++other) {
      const bool linked = std::ranges::binary_search(row_of(graph, node), other);
      const double cell = !weighted       ? static_cast<double>(linked)
                          : other == node ? 1
                          : linked        ? weight_between(node, other)
                                          : 0;
      text.append(fmt::format("{}", cell)).append(other + 1 < nodes ? style.delimiter : "\n");
    }
  }
  return text;
}

TEST(AdjacencyMatrix, IsReadWithAnyNamesAtAnySize) {
  for (const NodeId nodes : {4U, 9U, 60U, 520U}) {
    const Graph graph = ring_with_chords(nodes);
    for (const MatrixStyle& style :
         std::initializer_list<MatrixStyle>{{"", "", "", " ", "{1}"},
                                            {",", "n{0}", "n{0}", ",", "n{0}"},
                                            {",", "{0}", "{0}", ",", "{0}"},
                                            {"id\t", "a {0}", "a {0}", "\t", "a {0}"},
                                            {"", "\"X{1}\"", "\"{1}\"", " ", "{1}"},
                                            {"\"\",", "\"V{1}\"", "\"g{0}\"", ",", "g{0}"},
                                            {"", "n{0}", "", ";", "n{0}"},
                                            {"", "{0}", "", ",", "{0}"},
                                            {"", "", "n{0}", ",", "n{0}"},
                                            {"", "", "{0}", "\t", "{0}"}}) {
      for (const bool weighted : {false, true}) {
        const std::string text = matrix_text(graph, style, weighted);
        SCOPED_TRACE(fmt::format("{} nodes: {}", nodes, text.substr(0, 100)));
        expect_same_edges(read_bytes(text), graph, style.node_name, weighted);
      }
    }
  }
}

TEST(AdjacencyMatrix, FollowsTheRulesForCells) {
  check_quietly({
      {",a,b,c\na,1,0.5,0\nb,0.5000001,1,-2\nc,0,-2,1\n", "a-b:0.5 b-c:-2"},
      {",a,b,c\na,7,1,0\nb,0,0,1\nc,0,0,0\n", "a-b b-c"},
      {",a,b,c\na,0,2,0\nb,3,0,0\nc,0,0,0\n", "a-b:5 c"},
      {",a,b,c\na,,,\nb,2,,\nc,NA,3,\n", "a-b:2 b-c:3"},
      {",a,b,c\nc,0,3,0\na,0,2,0\nb,2,0,3\n", "a-b:2 b-c:3"},
      {",b,c,d\na,2,0,0\nb,0,3,0\nc,0,0,4\n", "b-c:3 b-a:2 c-d:4"},
      {"Friends\n\n;a;b;c\na;0;0,5;0\nb;0,5;0;1,25\nc;0;1,25;0\n", "a-b:0.5 b-c:1.25"},
      {"0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "1-2 3"},
      {"0.5 0.25 0\n0 0.5 0.5\n0 0 1\n", "1-2:0.25 2-3:0.5"},
      {"a,b,c,\n0,1,0,\n1,0,1,\n0,1,0,\n", "a-b b-c"},
      {",a,b,c\na,0,#DIV/0!,0\nb,1,0,1\nc,0,1,0\n", "!line 2: the weight \"#DIV/0!\""},
      {",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n", "a-b b-c"},
      {",0,1,2\n1,0,2,0\n2,2,0,3\n3,0,3,0\n", "1-2:2 2-3:3"},
      {"3\n0 2 0\n2 0 3\n0 3 0\n", "1-2:2 2-3:3"},
      {"0\n6 0\n1 5 0\n8 7 8 0\n1 1 2 4 0\n", "!triangular matrix"},
      {",x,y,z\na,1,0,0\nb,1,1,0\nc,0,0,1\nd,0,0,1\n", "x-a x-b y-b z-c z-d"},
  });
  check({",a,b,c\na,0,2,0\nb,3,0,0\nc,0,0,0\n", "a-b:3 c"}, {.duplicates = Duplicates::max});
  check({",a,b,c\na,0,2,0\nb,2,0,0\nc,0,0,0\n", "a-b c"}, {.no_weights = true});
  check({"1 0 1\n0 1 0\n", "right_1-left_1 right_2-left_2 right_3-left_1"},
        {.format = Format::adjacency_matrix, .bipartite = true});
}

TEST(AdjacencyMatrix, NamesItsFaults) {
  const std::string text = matrix_text(ring_with_chords(520), {"", "", "", " ", ""}, false);
  const std::size_t row = 2 * std::size_t{520};
  check_all({
      {text.substr(0, text.size() - row), "!520 columns but 519 rows"},
      {text + text.substr(0, row), "!line 521"},
      {text.substr(0, text.size() - 10), "!line 520: the row has 515 cells"},
      {std::string(text).replace(3 * row, 1, "x"), "!line 4: the weight \"x\""},
  });
  check({"a b\nc d\n", "!expected a matrix"}, {.format = Format::adjacency_matrix});
}

TEST(AdjacencyMatrix, IsDoubtedWhereItIsNotQuiteOne) {
  EXPECT_THAT(warnings_of(",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\nTotal,2,3,1\n"),
              HasSubstr("holds the sums"));
  EXPECT_THAT(warnings_of("A,B,C,D\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n0,1,0,1\n"),
              HasSubstr("--format adjacency-matrix"));
}

TEST(AdjacencyMatrix, IsNoShortEdgeList) {
  check_quietly({
      {"1 2 5\n2 3 4\n1 3 2\n", "1-2:5 1-3:2 2-3:4"},
      {"1 2 3\n2 3 1\n3 1 2\n", "1-2:3 1-3:2 2-3:1"},
      {"source,target,weight\n0,1,1\n1,0,1\n1,2,1\n", "0-1:2 1-2:1"},
      {",0,1,2\n0,5,6,0.5\n1,6,7,2\n2,7,8,1\n", "5-6:0.5 6-7:2 7-8:1"},
      {"1 2 1 7\n2 3 1 8\n3 4 1 9\n4 1 2 9\n", "1-2:1 1-4:2 2-3:1 3-4:1"},
  });
}

struct ListStyle {
  std::string_view header;
  std::string_view row;  // With {0} for the node and {1} for its neighbours.
  std::string_view name;
  std::string_view separator;
  std::string_view quote{};
};

TEST(AdjacencyList, IsReadInAnyStyleAtAnySize) {
  for (const NodeId nodes : {12U, 200U, 30'000U}) {
    const Graph graph = ring_with_chords(nodes);
    for (const ListStyle& style :
         std::initializer_list<ListStyle>{{"", "{0} {1}\n", "{0}", " "},
                                          {"# made by networkx\n", "{0} {1}\n", "n{0}", " "},
                                          {"node,neighbours\n", "{0},{1}\n", "{0}", ","},
                                          {"", "{0}\t{1}\n", "{0}", ","},
                                          {"", "{0}\t{1}\n", "New {0}", ";"},
                                          {"", "{0} {1}\n", "{0}", ","},
                                          {"", "{0}: {1}\n", "{0}", " "},
                                          {"", "{0}: {1}\n", "u{0}", ", "},
                                          {"", "{0}\t[{1}]\n", "{0}", ", "},
                                          {"user_id,friends\n", "{0},\"{1}\"\n", "u{0}", ", "},
                                          {"id,links\n", "{0},\"[{1}]\"\n", "u {0}", ", ", "'"}}) {
      const auto name = [&](NodeId node) { return fmt::format(fmt::runtime(style.name), node); };
      std::string text(style.header);
      for (NodeId node = 0; node < nodes; ++node) {
        std::string list;
        for (const NodeId other : row_of(graph, node))
          list += fmt::format("{0}{1}{2}{1}", list.empty() ? "" : style.separator, style.quote,
                              name(other));
        text += fmt::format(fmt::runtime(style.row), name(node), list);
      }
      SCOPED_TRACE(fmt::format("{} nodes: {}", nodes, text.substr(0, 60)));
      expect_same_edges(read_bytes(text), graph, style.name);
    }
  }
}

TEST(AdjacencyList, HasSeveralShapes) {
  check_quietly({
      {"1 2 3 4\n2 3\n3 4\n4\n5\n", "1-2 1-3 1-4 2-3 3-4 5"},
      {",0,1,2\n5,6,7.0,8.0\n6,5,,\n7,5,8.0,\n8,5,7.0,\n", "5-6 5-7 5-8 7-8"},
      {",node,links\n0,a,\"['b', 'c']\"\n1,b,['a']\n2,c,[]\n", "a-b a-c"},
      {"a,b,c,d\nb,a,NA,NA\nc,a,d,NA\nd,a,c,NA\n", "a-b a-c a-d c-d"},
      {"a -> b c d\nb -> c d\nc -> d\nd ->\n", "a-b a-c a-d b-c b-d c-d"},
      {"5 3 6 7 8\n6 1 5\n7 2 5 8\n8 2 5 7\n", "5-6 5-7 5-8 7-8"},
      {"source,target\na,b|c\nb,a\nc,a\n", "a-b a-c"},
      {"id,array_agg\na,\"{b,c}\"\nb,{a}\nc,{}\n", "a-b a-c"},
      {"a b c\nb\nc\n", "a-b a-c"},
      {"1 2\n2 3\n3\n", "1-2 2-3", "path.adjlist"},
      {"0 1 2 3\n1 0 2 3\n2 0 1 3\n3 0 1 4\n4 3 0 1\n", "0-1 0-2 0-3 0-4 1-2 1-3 1-4 2-3 3-4"},
  });
  const std::string_view multiline = "a 2\nb {'weight': 2}\nc {}\nb 0\nd 0\n";
  check({multiline, "a-b:2 a-c:1 d"});
  EXPECT_THAT(warnings_of(multiline), HasSubstr("multiline"));
  EXPECT_EQ(warnings_of(multiline, {.format = Format::adjacency_list}), "");
  check({"1 2\n2 3\n3\n", "1-2 2-3"}, {.format = Format::adjacency_list});
  check({"1 1 2\n2 1\n", "left_1-right_1 left_1-right_2 right_1-left_2"},
        {.format = Format::adjacency_list, .bipartite = true});
  check({"id,age,friends\na,30,b;c\nb,40,a\n", "a-b a-c"}, {.format = Format::adjacency_list,
                                                            .source_column = "id",
                                                            .target_column = "friends",
                                                            .delimiter = ','});
  EXPECT_THAT(warnings_of("a b:0.5 c:2\nb a:0.5\n", {.format = Format::adjacency_list}),
              HasSubstr("unlike any node"));
  std::string hub = "0";
  for (int leaf = 1; leaf <= 70'000; ++leaf) hub += ' ' + std::to_string(leaf);
  EXPECT_EQ(read_bytes(hub, {.format = Format::adjacency_list}).graph.edge_count(), 70'000U);
}

TEST(AdjacencyList, IsNoEdgeListWithFaultsOrAttributes) {
  check_all({
      {"1 2\n2 3\n3\n", "!--format adjacency-list"},
      {"1 2 0.5\n2 3\n3 4 1 9\n4 1\n", "!line"},
      {"1 2:3 3:1\n2 1:3\n3 1:1 2:2 4:1\n4 3:1\n", "!line"},
      {"0,1,5,71\n1,2,3,72\n2,3,1,73\n3,4,3,74\n4,5,2,75\n5,0,4,76\n",
       "0-1:5 0-5:4 1-2:3 2-3:1 3-4:3 4-5:2"},
      {"source,target,note,more\na,b\nb,c,x\nc,a,y,z\n", "a-b a-c b-c"},
  });
}

}  // namespace
}  // namespace pottsbp::io_test
