#include "pottsbp/report.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <random>

namespace pottsbp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr std::size_t size_limit = 2'000'000;

// A made-up run, so that each figure on the page is known beforehand.
struct MadeUpRun {
  Graph graph;
  NodeNames names;
  Options options;
  Result result;

  MadeUpRun(Graph edges, const std::vector<CommunityId>& labels)
      : graph(std::move(edges)), names(NodeNames::numbered(graph.node_count())) {
    result.status = Status::converged;
    result.marginals.offsets = {0};
    for (NodeId node = 0; node < labels.size(); ++node) {
      result.labels.push_back(labels[node]);
      result.confidence.push_back(0);
      result.marginals.offsets.push_back(2 * node + 2);
      result.marginals.communities.push_back(labels[node]);
      result.marginals.communities.push_back(labels[node] == labels[0] ? labels.back() : labels[0]);
      result.marginals.probabilities.resize(2 * node + 2);
      set_confidence(node, 0.99F);
    }
  }

  void set_confidence(std::size_t node, float confidence) {
    result.confidence[node] = confidence;
    result.marginals.probabilities[2 * node] = confidence;
    result.marginals.probabilities[2 * node + 1] = 1 - confidence;
  }

  [[nodiscard]] std::string page(std::string_view title = "test") const {
    return report_html(graph, names, options, result, title);
  }
};

// A triangle and a clique of four, joined by one edge.
MadeUpRun two_cliques(CommunityId small = 1, CommunityId large = 0) {
  const std::vector<Edge> edges{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4},
                                {3, 5}, {3, 6}, {4, 5}, {4, 6}, {5, 6}};
  return {Graph::from_edges(7, edges), {small, small, small, large, large, large, large}};
}

// Node i is in group i % groups, and so are the ends of nine in ten of its edges.
MadeUpRun planted(NodeId nodes, CommunityId groups, NodeId edges_per_node) {
  std::mt19937 random(nodes + groups);
  std::vector<Edge> edges;
  std::vector<CommunityId> labels;
  for (NodeId node = 0; node < nodes; ++node) {
    labels.push_back(node % groups);
    for (NodeId i = 0; i < edges_per_node; ++i) {
      const auto any = static_cast<NodeId>(random() % nodes);
      const NodeId mate = any / groups * groups + node % groups;
      edges.push_back({node, random() % 10 != 0 && mate < nodes ? mate : any});
    }
  }
  return {Graph::from_edges(nodes, edges), labels};
}

std::vector<std::string> all_between(const std::string& text, const std::string& open,
                                     const std::string& close) {
  std::vector<std::string> found;
  for (auto at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
    at += open.size();
    found.push_back(text.substr(at, text.find(close, at) - at));
  }
  return found;
}

std::string section_of(const std::string& page, const std::string& id) {
  return all_between(page, "<section id='" + id + "'>", "</section>").at(0);
}

// Each row after the header, with its cells' text separated by spaces.
std::vector<std::string> rows_of(const std::string& table) {
  std::vector<std::string> rows;
  for (const std::string& row : all_between(table, "<tr>", "</tr>")) {
    std::string text;
    for (const std::string& piece : all_between(row, ">", "<")) {
      if (!piece.empty()) text += (text.empty() ? "" : " ") + piece;
    }
    rows.push_back(text);
  }
  rows.erase(rows.begin());
  return rows;
}

struct DrawnDisc {
  double x, y, radius;
};

std::vector<DrawnDisc> discs_of(const std::string& page) {
  std::vector<DrawnDisc> discs;
  for (const std::string& circle : all_between(section_of(page, "drawing"), "<circle", ">")) {
    const auto number = [&](const std::string& name) {
      return std::stod(all_between(circle, " " + name + "='", "'").at(0));
    };
    discs.push_back({number("cx"), number("cy"), number("r")});
  }
  return discs;
}

double distance(const DrawnDisc& a, const DrawnDisc& b) { return std::hypot(a.x - b.x, a.y - b.y); }

std::string headline(const MadeUpRun& run) {
  return all_between(run.page(), "<h1>", "</h1>").at(0);
}

TEST(Report, OpensWithAVerdictThatFollowsTheStatus) {
  MadeUpRun run = two_cliques();
  EXPECT_EQ(headline(run), "Found 2 communities");
  EXPECT_LT(run.page().find("<h1>"), run.page().find("<section"));
  run.result.status = Status::not_converged;
  EXPECT_THAT(headline(run), HasSubstr("did not settle"));
  run.result.status = Status::no_structure;
  EXPECT_THAT(headline(run), HasSubstr("no better than chance"));

  MadeUpRun whole = two_cliques(0, 0);
  whole.result.status = Status::no_structure;
  EXPECT_EQ(headline(whole), "No communities found");
  EXPECT_THAT(whole.page(), Not(HasSubstr("mean confidence")));
  whole.options.q = 1;
  EXPECT_EQ(headline(whole), "One community, as asked");
}

TEST(Report, CountsEdgesInsideAndBetweenCommunities) {
  const std::string page = two_cliques().page();
  // 13 and 7 of the 20 ends: (13² + 7²) / 20² = 54.5%.
  EXPECT_THAT(page, HasSubstr("90% of the edges lie inside a community, against 55%"));
  EXPECT_THAT(
      rows_of(section_of(page, "sizes")),
      ElementsAre(testing::StartsWith("0 4 57% 92% 99"), testing::StartsWith("1 3 43% 86% 99")));
  EXPECT_THAT(all_between(section_of(page, "sizes"), "<bdi>", "<"), ElementsAre("3", "2"));
  EXPECT_THAT(all_between(section_of(page, "density"), "<title>", "</title>"),
              ElementsAre("0 and 0: 6 edges, density 1", "0 and 1: 1 edge, density 0.0833",
                          "1 and 0: 1 edge, density 0.0833", "1 and 1: 3 edges, density 1"));
}

TEST(Report, ShowsConfidenceAndTheLeastCertainNodesFirst) {
  MadeUpRun run = two_cliques();
  run.set_confidence(3, 0.72F);
  run.set_confidence(2, 0.56F);
  run.set_confidence(0, 1);
  const std::string page = run.page();
  const auto rows = rows_of(section_of(page, "least-certain"));
  EXPECT_EQ(rows.at(0), "2 3 1 56% 0 44%");
  EXPECT_EQ(rows.at(1), "3 4 0 72% 1 28%");
  EXPECT_THAT(all_between(section_of(page, "confidence"), "<title>", "</title>"),
              ElementsAre("55% to 60%: 1 node", "70% to 75%: 1 node", "95% to 100%: 5 nodes"));
  EXPECT_THAT(page, HasSubstr("90% or more for 5 of 7 nodes"));
}

TEST(Report, KeepsCommunityNumbersWithGaps) {
  const auto rows = rows_of(section_of(two_cliques(5, 4'000'000'000).page(), "sizes"));
  EXPECT_THAT(rows, ElementsAre(testing::StartsWith("4000000000 4 "), testing::StartsWith("5 3 ")));
}

TEST(Report, SaysThatItLeavesOutEdgesThatDoNotAttract) {
  const std::vector<Edge> edges{{0, 1}, {2, 3}, {1, 2}, {0, 3}};
  const std::vector<double> weights{1, 2, -1, 0};
  const std::string page = MadeUpRun(Graph::from_edges(4, edges, weights), {0, 0, 1, 1}).page();
  EXPECT_THAT(page, HasSubstr("100% of the edges lie inside"));
  EXPECT_THAT(page, HasSubstr("leave out 2 edges of zero or negative weight"));
}

TEST(Report, NamesTitlesAndWarningsStayText) {
  MadeUpRun run = two_cliques();
  run.names = NodeNames(std::vector<std::string>{"<script>a()</script>", "'\"><img src=x>", "&lt;",
                                                 "</title>", "Zoë 東京 🙂", "{}", "a\x01z"});
  run.result.warnings = {"<script>b()"};
  run.result.adjustments = {"<img>"};
  const std::string page = run.page("</title><script>\xFF\xED\xA0\x80\xC3");
  EXPECT_THAT(page, Not(HasSubstr("<script")));
  EXPECT_THAT(page, Not(HasSubstr("<img")));
  EXPECT_THAT(page, HasSubstr("&lt;script&gt;\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD</title>"));
  EXPECT_THAT(all_between(section_of(page, "least-certain"), "<bdi>", "</bdi>"),
              ElementsAre("&lt;script&gt;a()&lt;/script&gt;", "&#39;&#34;&gt;&lt;img src=x&gt;",
                          "&amp;lt;", "&lt;/title&gt;", "Zoë 東京 🙂", "{}", "a\uFFFDz"));
}

TEST(Report, DrawsNodesNearTheirOwnCommunityWithoutOverlap) {
  constexpr NodeId groups = 5;
  const auto discs = discs_of(planted(150, groups, 5).page());
  ASSERT_EQ(discs.size(), 150U);
  int at_home = 0;
  for (std::size_t a = 0; a < discs.size(); ++a) {
    std::size_t nearest = a == 0 ? 1 : 0;
    for (std::size_t b = 0; b < discs.size(); ++b) {
      if (a == b) continue;
      EXPECT_GE(distance(discs[a], discs[b]), discs[a].radius + discs[b].radius);
      if (distance(discs[a], discs[b]) < distance(discs[a], discs[nearest])) nearest = b;
    }
    at_home += nearest % groups == a % groups ? 1 : 0;
  }
  EXPECT_GE(at_home, 145);
}

TEST(Report, AMillionNodesInThousandsOfCommunitiesStaySmall) {
  MadeUpRun run = planted(1'000'000, 5000, 1);
  run.result.statistics.residuals.assign(1'000'000, 0.01);
  const std::string page = run.page();
  EXPECT_LT(page.size(), size_limit);
  EXPECT_THAT(page, HasSubstr("Found 5,000 communities"));
  EXPECT_THAT(page, HasSubstr("the largest 300 of 5,000, with 6.0% of the nodes"));
  EXPECT_EQ(discs_of(page).size(), 300U);
}

TEST(Report, TheLargestDrawingOfNodesWithTheLongestNamesStaysSmall) {
  MadeUpRun run = planted(1500, 750, 100);
  std::vector<std::string> names;
  for (NodeId node = 0; node < 1500; ++node) {
    names.push_back(std::string(2000, '&') + std::to_string(node));
    run.set_confidence(node, 0.6F);
  }
  run.names = NodeNames(names);
  const std::string page = run.page();
  EXPECT_LT(page.size(), size_limit);
  EXPECT_EQ(discs_of(page).size(), 1500U);
}

TEST(Report, DegenerateRunsGiveOnlyFiniteNumbers) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::vector<Edge> one_edge{{0, 1}};
  for (MadeUpRun run : {MadeUpRun(Graph(), {}), MadeUpRun(Graph::from_edges(1, {}), {0}),
                        MadeUpRun(Graph::from_edges(3, {}), {0, 1, 2}),
                        MadeUpRun(Graph::from_edges(2, one_edge), {0, 1}), planted(2000, 1, 2),
                        planted(2000, 2000, 0)}) {
    run.options.tolerance = 0;
    run.result.statistics.residuals = {infinity, std::nan(""), 0};
    const std::string page = run.page();
    EXPECT_THAT(page, Not(testing::ContainsRegex("[^a-z](nan|inf)[^a-z]")));
    EXPECT_THAT(page, testing::EndsWith("</html>\n"));
  }
}

TEST(Report, ListsTheLevelsAndDrawsTheFinerGroups) {
  for (const NodeId nodes : {120, 3000}) {
    MadeUpRun run = planted(nodes, 3, 5);
    EXPECT_THAT(run.page(), Not(HasSubstr("id='levels'")));
    Hierarchy& hierarchy = run.result.hierarchy;
    for (NodeId node = 0; node < nodes; ++node) hierarchy.finest_groups.push_back(node % 6);
    hierarchy.levels = {{{0, 1, 2, 0, 1, 2}, 3, 0.561}, {{0, 1, 2, 3, 4, 5}, 6, 0.282}};
    hierarchy.level = 1;
    const std::string page = run.page();
    EXPECT_THAT(page, HasSubstr("1 (shown)</td><td>3</td><td>0.561"));
    EXPECT_THAT(page, HasSubstr(">2</td><td>6</td><td>0.282"));
    EXPECT_THAT(page, HasSubstr(nodes == 120 ? "class='outlines'" : "class='finer'"));
  }
}

TEST(Report, RefusesArgumentsOfAnotherGraph) {
  MadeUpRun run = two_cliques();
  run.result.labels.pop_back();
  EXPECT_THROW((void)run.page(), OptionError);
  run = two_cliques();
  run.names = NodeNames::numbered(8);
  EXPECT_THROW((void)run.page(), OptionError);
}

TEST(Report, StopsWhenAsked) {
  MadeUpRun run = two_cliques();
  const std::stop_source source;
  run.options.stop = source.get_token();
  source.request_stop();
  EXPECT_THROW((void)run.page(), Cancelled);
}

}  // namespace
}  // namespace pottsbp
