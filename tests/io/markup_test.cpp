// GEXF, node-link JSON and DIMACS, and which attributes the marked formats take.

#include "io/files.hpp"

namespace pottsbp::io_test {
namespace {

TEST(Gexf, GivesLabelsAndWeights) {
  const std::string nodes = R"(<nodes><node id="0" label="Ann"/><node id="1" label="Bob"><nodes>
      <node id="2" label="Cy"/></nodes></node></nodes>)";
  const auto file = [&](const std::string& attributes, const std::string& edges) {
    return "<?xml version='1.0'?><gexf><graph>" + attributes + nodes + "<edges>" + edges +
           "</edges></graph></gexf>";
  };
  const std::string columns = R"(<attributes class="edge"><attribute id="7" title="count">
      <default>4</default></attribute><attribute id="8" title="cost"/></attributes>)";
  const std::string valued = R"(<edge source="0" target="1"><attvalues><attvalue for="7" value="2"/>
      <attvalue for="8" value="9"/></attvalues></edge><edge source="1" target="2"/>)";
  check_quietly({
      {file("", R"(<edge source="0" target="1"/>)"), "Ann-Bob Cy"},
      {file("", R"(<edge source="0" target="1" weight="2.5"/><edge source="1" target="2"/>)"),
       "Ann-Bob:2.5 Bob-Cy:1"},
      {file(columns, valued), "Ann-Bob:2 Bob-Cy:4"},
      {file("", R"(<edge source="0"/>)"), "!lacks a source or a target"},
      {file("", R"(<edge source="0" target="1" weight="x"/>)"), "!line 2: the weight \"x\""},
      {"<gexf><graph>" + nodes, "!truncated"},
      {"<!DOCTYPE gexf [<!ENTITY a \"b\">]><gexf/>", "!entity"},
  });
  check({file(columns, valued), "Ann-Bob:9 Bob-Cy:1"}, {.weight_column = "cost"});
}

TEST(NodeLink, IsReadAsEachToolWritesIt) {
  check_quietly({
      {R"({"graph": {}, "nodes": [{"id": "b"}, {"id": 7}, {"id": "lone"}],
           "links": [{"source": 7, "target": "b", "weight": 2.5}]})",
       "b-7:2.5 lone"},
      {R"({"edges": [{"source": 0, "target": 1}], "nodes": [{"id": 1}, {"id": 0}]})", "1-0"},
      {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 3}]})",
       "a-b:3"},
      {R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]})", "a-b"},
      {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]})",
       "a-b"},
      {R"({"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1}}, {"data": {"id": "b"}}],
           "edges": [{"data": {"id": "e", "source": "a", "target": "b", "weight": 2}}]}})",
       "a-b:2"},
      {R"({"nodes": ["a", "b"], "edges": [{"from": "a", "to": "b", "style": {"weight": 9}}]})",
       "a-b"},
      {R"({"links": [{"source": "a", "target": "b", "properties": {"weight": 2}}]})", "a-b:2"},
      {R"({"nodes": [{"id": [0, 1]}, {"id": [1, 1]}], "links": [{"source": [0, 1], "target": [1, 1]}]})",
       "(0, 1)-(1, 1)"},
      {R"({"nodes": [{"id": "\"NaN", "age": NaN, "low": -Infinity}], "links": []})", "\"NaN"},
      {R"([{"source": "a", "target": "b"}])", "a-b"},
      {R"({"links": [{"source": "Zo\u00eb", "target": "b", "weight": null}]})", "Zoë-b"},
  });
}

TEST(NodeLink, NamesItsFaults) {
  EXPECT_THAT(
      warnings_of(R"({"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]})"),
      HasSubstr("lacks, such as \"0\""));
  check_all({
      {"{\"links\": [\n{\"source\": 1}]}", "!line 2: the link lacks"},
      {"{\"links\": [\n\n{\"source\": 1,, \"target\": 2}]}", "!line 3: malformed JSON"},
      {R"({"links": [{"source": 1, "target": 2})", "!truncated"},
      {R"({"links": [{"source": 1, "target": 2, "weight": NaN}]})", "!not a finite number"},
      {R"({"links": [[1, 2]]})", "!no object"},
      {R"({"a": ["b"]})", "!no list named"},
      {R"({"nodes": [{"id": 1}, {"id": 1}], "links": []})", "!a second node"},
  });
}

TEST(NodeLink, IsReadAcrossChunksOfOneLine) {
  std::string text = R"({"links": [)";
  for (int node = 0; node < 30'000; ++node) {
    text += R"({"source": "a,)" + std::to_string(node) + R"(", "target": "hub"},)";
  }
  text.back() = ']';
  EXPECT_EQ(read_bytes(text + "}").graph.edge_count(), 30'000U);
}

TEST(Dimacs, IsReadWithItsCountsChecked) {
  check_quietly({
      {"c roads\np sp 3 2\na 1 2 7\nc\na 2 1 7\n", "1-2:14 3"},
      {"p edge 3 2\nn 1 5\ne 1 2\ne 2 3\n", "1-2 2-3"},
      {"p col 2 1\ne 1 2\ne 2 1\n", "1-2"},
      {"p tw 3 2\n1 2\n2 3\n", "1-2 2-3"},
      {"p edge 3 3\ne 1 2\n", "!3 edges are declared"},
      {"p edge 3 1\ne 1 4\n", "!line 2"},
      {"p min 2 1\na 1 2 0 4 2\n", "!--no-weights"},
      {"c x\np q\n", "c-x p-q"},
  });
  EXPECT_THAT(warnings_of("p edge 3 2\ne 1 2\n"), HasSubstr("half as many"));
}

TEST(Pajek, AProjectMayStartWithAnySection) {
  const std::string network = "*vertices 2\n1 a\n2 b\n*edges\n1 2\n";
  check_quietly({
      {"*Partition kinds\n*Vertices 2\n1\n2\n*Network web\n" + network, "a-b"},
      {"*Vector sizes\n*Vertices 2\n0.5\n2\n*Network web\n" + network, "a-b"},
      {"*net web\n" + network, "a-b"},
  });
}

TEST(Attributes, AllWeightsComeFromOne) {
  const std::string nodes = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ";
  check_all({
      {nodes + "edge [ source 1 target 2 value 9 ] edge [ source 2 target 3 weight 2 ] ]",
       "1-2:1 2-3:2"},
      {nodes + "edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 value 9 ] ]",
       "1-2:2 2-3:1"},
  });
}

TEST(Attributes, TheNameOfTheGraphIsNotThatOfItsNodes) {
  check(
      {R"(<graphml><key id="a" for="node" attr.name="name"/><key id="g" for="graph" attr.name="name"/>
      <graph><data key="g">web</data><node id="n0"><data key="a">Ann</data></node></graph></graphml>)",
       "Ann"});
}

TEST(AttributeWeights, MayBeBadInAnAttributeThatIsNotUsed) {
  check_quietly({
      {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 score NAN weight 2 ] ]",
       "1-2:2"},
      {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 Weight \"x\" weight 2 ] ]",
       "1-2:2"},
      {"graph [ node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 score NAN ]\n]",
       R"(!line 2: the weight "NAN")"},
      {R"({"links": [{"source": 1, "target": 2, "score": "inf", "weight": 2}]})", "1-2:2"},
  });
}

}  // namespace
}  // namespace pottsbp::io_test
