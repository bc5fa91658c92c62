#include "io/output/rows.hpp"

#include <algorithm>

#include "io/pipeline.hpp"
#include "io/table/rows.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

void append_xml(std::string& text, std::string_view name) {
  for (std::string_view rest = name; !rest.empty();) {
    const std::string_view character = rest.substr(0, utf8_length(rest));
    const char c = rest.front();
    if (character.empty() || (is_ascii(c) && c < ' ' && !contains("\t\n\r", character)) ||
        character == "\xef\xbf\xbe" || character == "\xef\xbf\xbf") {
      throw InputError("the name " + excerpt(name) + " has a character that XML cannot hold");
    }
    if (c == '&') {
      text += "&amp;";
    } else if (c == '<' || c == '>') {
      text += c == '<' ? "&lt;" : "&gt;";
    } else if (c == '"' || (is_ascii(c) && c < ' ')) {
      text += c == '"' ? "&quot;" : "&#" + std::to_string(c) + ";";
    } else {
      text += character;
    }
    rest.remove_prefix(character.size());
  }
}

bool needs_quotes(std::string_view name, Quoting quoting) {
  if (name.empty() || trim_all_spaces(name).size() < name.size() || name.front() == '"')
    return true;
  if (name.starts_with("\xef\xbb\xbf")) return true;
  if (is_comment_mark(name.front()) &&
      (quoting != Quoting::tsv || name.size() == 1 || is_blank(name[1]))) {
    return true;
  }
  return std::any_of(name.begin(), name.end(), [&](char c) {
    return c == '\t' || c == '\n' || c == '\r' || (quoting == Quoting::list && c == ';') ||
           (quoting == Quoting::csv && (c == ',' || c == ';' || c == '"'));
  });
}

}  // namespace

void write_by_node(OutputFile& file, NodeId count, std::span<const std::uint64_t> offsets,
                   const NodeFormatter& format) {
  const auto most_nodes =
      static_cast<NodeId>(std::min<std::size_t>(block_size_for(count), 1 << 14));
  constexpr std::uint64_t most_entries = 1 << 16;
  struct Block {
    NodeId begin = 0;
    NodeId end = 0;
    std::string text;
  };
  NodeId next = 0;
  run_pipeline<Block>(
      [&](Block& block) {
        block.begin = next;
        next += std::min(most_nodes, count - next);
        if (!offsets.empty() && block.begin < next) {
          const auto end =
              std::lower_bound(offsets.begin() + block.begin + 1, offsets.begin() + next,
                               offsets[block.begin] + most_entries);
          next = static_cast<NodeId>(end - offsets.begin());
        }
        block.end = next;
        return block.begin < block.end;
      },
      [&](Block& block) {
        block.text.clear();
        for (NodeId node = block.begin; node < block.end; ++node) format(block.text, node);
      },
      [&](Block& block) { file.write(block.text); });
}

void append_quoted(std::string& text, std::string_view field) {
  text += '"';
  for (const char c : field) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

void append_name(std::string& text, std::string_view name, Quoting quoting) {
  if (quoting == Quoting::xml) return append_xml(text, name);
  const bool guarded =
      (quoting == Quoting::csv || quoting == Quoting::list) && needs_formula_guard(name);
  if (needs_quotes(name, quoting))
    return guarded ? append_quoted(text, "'" + std::string(name)) : append_quoted(text, name);
  if (guarded) text += '\'';
  text += name;
}

void append_name(std::string& text, const NodeNames& names, NodeId node, Quoting quoting) {
  const NamesAccess::Storage& stored = NamesAccess::storage(names);
  if (stored.kind == NameKind::text) return append_name(text, stored.text[node], quoting);
  append_number(text,
                stored.kind == NameKind::numbers ? stored.numbers[node] : stored.first + node);
}

char delimiter_for(const OutputFile& file) { return is_csv(file.path()) ? ',' : '\t'; }

void require_node_count(const NodeNames& names, std::size_t count, std::string_view what) {
  if (count != names.size()) {
    throw OptionError(
        fmt::format("there are {} names, but {} has {} nodes", names.size(), what, count));
  }
}

}  // namespace pottsbp::io
