#include "io/files.hpp"

namespace pottsbp::io_test {
namespace {

std::string spell_labels(std::string_view text, const ReadOptions& options = {}) {
  const LabelFile file = read_labels(Folder().write("labels", text), options);
  std::string spelled;
  for (NodeId node = 0; node < file.nodes.size(); ++node) {
    if (node > 0) spelled += ' ';
    spelled += file.nodes[node] + "=" + file.label_names[file.labels[node]];
  }
  return spelled;
}

std::string spell_assignments(const std::vector<Assignment>& assignments) {
  std::string spelled;
  for (const auto& [node, community] : assignments) {
    spelled += std::to_string(node) + "=" + std::to_string(community) + " ";
  }
  return spelled;
}

TEST(Labels, AreReadFromAnyTable) {
  EXPECT_EQ(spell_labels("node\tcommunity\tconfidence\n#a\t1\t0.5\nb c\t0\t1\n"), "#a=1 b c=0");
  EXPECT_EQ(spell_labels("node,community,confidence\n'=a,1,0.5\n-5,0,1\n"), "=a=1 -5=0");
  EXPECT_EQ(spell_labels("\"Level 1\";\"Node\"\n0;'@a\n1;b\n", {.label_column = "1"}), "@a=0 b=1");
  EXPECT_EQ(spell_labels("node\tcommunity\n'=a\t1\n"), "'=a=1");
  EXPECT_EQ(spell_labels("# c\n1 left\n2 right\n1 left\n"), "1=left 2=right");
  EXPECT_EQ(spell_labels("Ann red\nBob blue\n"), "Ann=red Bob=blue");
  EXPECT_EQ(spell_labels("Ann 0\nBob 1\n"), "Ann=0 Bob=1");
  EXPECT_EQ(spell_labels("\xef\xbb\xbfTitle\r\nGROUP;Node\r\nx;a\r\n"), "a=x");
  EXPECT_EQ(spell_labels("Id,Label,modularity_class\n1,Ann,4\n"), "1=4");
  EXPECT_EQ(spell_labels("who,party\n1,left\n2,right\n"), "1=left 2=right");
}

std::vector<std::string> label_warnings(std::string_view text) {
  return read_labels(Folder().write("labels", text)).warnings;
}

TEST(Labels, AreNeverSilentlyAColumnOfNames) {
  const std::string_view gephi = "Id,Label,Party\n1,a,D\n2,b,D\n3,c,R\n";
  EXPECT_EQ(spell_labels(gephi), "1=D 2=D 3=R");
  EXPECT_THAT(label_warnings(gephi), testing::ElementsAre(HasSubstr("--label-column")));
  EXPECT_THAT(label_warnings("1 a\n2 b\n3 c\n"),
              testing::ElementsAre(HasSubstr("a different label")));
  EXPECT_THAT(label_warnings("node,community\n1,0\n2,1\n3,2\n"), testing::IsEmpty());
  const std::string_view wide = "Id,Label,Party,State\n1,a,D,NY\n2,b,D,TX\n3,c,R,TX\n";
  EXPECT_THAT(error_of([&] { spell_labels(wide); }), HasSubstr("column 3 (\"Party\") or column 4"));
  EXPECT_EQ(spell_labels(wide, {.label_column = "state"}), "1=NY 2=TX 3=TX");
  EXPECT_EQ(spell_labels(wide, {.label_column = "2"}), "1=a 2=b 3=c");
  EXPECT_THAT(error_of([&] { spell_labels(wide, {.label_column = "Age"}); }),
              HasSubstr("none of the columns"));
}

TEST(Labels, AreNeverSilentlyOneOfSeveralColumns) {
  const std::string_view firms = "name,region,sector\na,north,oil\nb,north,gas\nc,south,gas\n";
  EXPECT_EQ(spell_labels(firms), "a=north b=north c=south");
  EXPECT_THAT(label_warnings(firms),
              testing::ElementsAre(HasSubstr("may be in column 3 (\"sector\")")));
  EXPECT_THAT(label_warnings("node,level_1,level_2\na,0,0\nb,0,0\nc,0,1\nd,1,2\n"),
              testing::ElementsAre(HasSubstr("level_2")));
  EXPECT_THAT(label_warnings("a 0 1\nb 0 2\nc 1 2\n"), testing::ElementsAre(HasSubstr("column 3")));
  EXPECT_THAT(label_warnings("a 0 0.5\nb 0 0.5\nc 1 1\n"), testing::IsEmpty());
  EXPECT_THAT(label_warnings("name,cluster,sector\na,0,oil\nb,0,gas\nc,1,gas\n"),
              testing::IsEmpty());
}

TEST(Labels, TakeTheNodesFromTheGivenColumnAndDoubtRowNumbers) {
  const std::string_view staff = "id,employee,team\n1,7,a\n2,9,a\n3,8,b\n";
  const std::string name = "staff";
  const Folder folder;
  EXPECT_THAT(read_labels(folder.write(name, staff), {.label_column = "team"}).warnings,
              testing::ElementsAre(HasSubstr("may be in column 2 (\"employee\")")));
  const ReadOptions given{.source_column = "employee", .label_column = "team"};
  EXPECT_EQ(spell_labels(staff, given), "7=a 9=a 8=b");
  EXPECT_THAT(read_labels(folder.path(name), given).warnings, testing::IsEmpty());
  EXPECT_EQ(spell_labels("node,community,confidence\na,1,0.5\n", given), "a=1");
  EXPECT_THAT(read_labels(folder.write(name, "node,site\n1,a\n2,a\n"), given).warnings,
              testing::ElementsAre(HasSubstr("no column \"team\"")));
}

TEST(Labels, OfNamesThatStartLikeCommentsAreNeverSilentlyLost) {
  const Folder folder;
  const std::string path = folder.write("rows", "#a,1\nb,0\n# why\n#c,2\nd,0\n");
  const NodeNames tags(std::vector<std::string>{"#a", "b", "#c", "d"});
  EXPECT_EQ(spell_assignments(read_pins(path, tags)), "0=1 1=0 2=2 3=0 ");
  EXPECT_EQ(spell_assignments(read_warm_start(path, tags).assignments), "0=1 1=0 2=2 3=0 ");
  EXPECT_THAT(read_labels(path).warnings, testing::ElementsAre(HasSubstr("line 4")));
  const NodeNames plain(std::vector<std::string>{"a", "b", "c", "d"});
  EXPECT_EQ(spell_assignments(read_pins(path, plain)), "1=0 3=0 ");
}

TEST(Labels, SurviveAnIndexAndDoubtLooseWords) {
  EXPECT_EQ(spell_labels(",0\n7,1\n8,1\n"), "7=1 8=1");
  EXPECT_EQ(spell_labels("0,14,1\n1,19,0\n2,3,0\n", {.label_column = "3"}), "14=1 19=0 3=0");
  EXPECT_THAT(label_warnings("1 Mr. Hi\n2 Mr. John\n"),
              testing::ElementsAre(HasSubstr("second word")));
}

TEST(Labels, NeedNoColumnWhereThereIsNoChoice) {
  for (const char* column : {"3", "Party"}) {
    EXPECT_EQ(spell_labels("node,community,confidence\na,1,0.5\n", {.label_column = column}),
              "a=1");
    EXPECT_EQ(spell_labels("a 1\n", {.label_column = column}), "a=1");
  }
}

TEST(Labels, AreReadFromGraphml) {
  const GraphFile path = read_bytes("a b&c\nb&c d\n");
  Result result;
  result.labels = {4, 4, 0};
  result.confidence = {1, 1, 1};
  const std::string own = written(
      "x.graphml", [&](OutputFile& file) { write_labels(file, path.graph, path.names, result); });
  EXPECT_EQ(spell_labels(own), "a=4 b&c=4 d=0");
  EXPECT_EQ(spell_labels(own, {.label_column = "Party"}), "a=4 b&c=4 d=0");
  const std::string_view other = R"(<graphml><key id="k" for="node" attr.name="Party"/><graph>
      <node id="a"><data key="k">D</data></node><node id="b"/></graph></graphml>)";
  EXPECT_THAT(error_of([&] { spell_labels(other); }), HasSubstr("--label-column"));
  EXPECT_EQ(spell_labels(other, {.label_column = "party"}), "a=D");
}

TEST(Labels, FaultsNameTheLine) {
  EXPECT_THAT(error_of([] { spell_labels("1 a\n2 b\n1 b\n"); }), HasSubstr("line 3"));
  EXPECT_THAT(error_of([] { spell_labels("1 a\n2\n"); }), HasSubstr("line 2"));
  EXPECT_THAT(error_of([] { spell_labels("node,community\n"); }), HasSubstr("no rows"));
}

TEST(Pins, KeepTheirNumbersAndNeedKnownNodes) {
  const Folder folder;
  const NodeNames names = NodeNames::numbered(3, 1);
  const auto pins = [&](std::string_view text) {
    return read_pins(folder.write("pins", text), names);
  };
  EXPECT_EQ(spell_assignments(pins("3 7\n1 0\n")), "2=7 0=0 ");
  EXPECT_THAT(error_of([&] { pins("1 0\n\n01 1\n"); }),
              HasSubstr("line 3: the graph has no node \"01\""));
  EXPECT_THAT(error_of([&] { pins("1 0\n2 -1\n"); }), HasSubstr("line 2: the community \"-1\""));
}

TEST(WarmStarts, SkipUnknownNodes) {
  const Folder folder;
  const NodeNames names(std::vector<std::string>{"a", "b"});
  const auto start = [&](std::string_view text) {
    return read_warm_start(folder.write("init", text), names);
  };
  EXPECT_EQ(spell_assignments(start("b 4\ngone 1\n").assignments), "1=4 ");
  EXPECT_EQ(start("b 4\ngone 1\n").unknown_nodes, 1U);
  EXPECT_EQ(spell_assignments(start("b red\na blue\n").assignments), "1=0 0=1 ");
  EXPECT_THAT(error_of([&] { start("a 4\ngone 4\nb NaN\n"); }), HasSubstr("line 3"));
  EXPECT_THAT(start("a 2147483647\nb 2147483647\n").warnings,
              testing::ElementsAre(HasSubstr("numbered anew")));
  EXPECT_THROW(start("gone 1\n"), InputError);
}

TEST(Names, AreFoundOnlyAsWritten) {
  const NodeNames sparse = read_bytes("5 90\n").names;
  EXPECT_EQ(sparse.find("90"), 1U);
  for (const char* absent : {"6", "05", "91", "", "5.0"}) EXPECT_FALSE(sparse.find(absent));
  EXPECT_FALSE(NodeNames::numbered(2, 1).find("0"));
  EXPECT_FALSE(NodeNames().find("0"));
  EXPECT_THROW(NodeNames(std::vector<std::string>{"a", "a"}), InputError);
}

}  // namespace
}  // namespace pottsbp::io_test
