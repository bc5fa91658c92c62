#include "io/table/edge_rows.hpp"

#include <limits>

#include "io/names/sides.hpp"
#include "io/pipeline.hpp"
#include "io/table/number_rows.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// The value of `key` in a dictionary such as `{'weight': np.float64(2.0), 'kind': 'x'}`.
std::optional<std::string_view> find_attribute(std::string_view dictionary, std::string_view key) {
  for (std::size_t at = 1; (at = dictionary.find(key, at)) != std::string_view::npos; ++at) {
    const char quote = dictionary[at - 1];
    std::string_view value = dictionary.substr(at + key.size());
    if ((quote != '\'' && quote != '"') || !value.starts_with(quote)) continue;
    value = trim(value.substr(1));
    if (!value.starts_with(':')) continue;
    value = trim(value.substr(1, value.find_first_of(",}") - 1));
    if (value.ends_with(')')) value = value.substr(0, value.size() - 1).substr(value.find('(') + 1);
    if (value.size() > 2 && value.starts_with(quote)) value = value.substr(1, value.size() - 2);
    return value;
  }
  return std::nullopt;
}

class BatchParser {
 public:
  BatchParser(const Chunk& chunk, const EdgeLayout& layout, const Reading& reading,
              EdgeBatch& batch)
      : rows_(chunk.text, chunk.first_line, layout.table.dialect),
        layout_(layout),
        reading_(reading),
        batch_(batch) {}

  void parse() {
    const bool fast = allows_fast_path();
    std::uint64_t comments_above = 0;
    while (true) {
      if (fast && batch_.tags.empty() && rows_.next_line() >= layout_.table.first_line) scan_fast();
      if (!rows_.next()) break;
      if (rows_.line() <= layout_.table.first_line) comments_above = rows_.comment_count();
      if (is_data_row(rows_, layout_.table, reading_)) add_row();
    }
    rows_.report_fault(reading_);
    batch_.comments_among_rows = rows_.comment_count() - comments_above;
  }

 private:
  [[nodiscard]] bool allows_fast_path() const {
    const std::size_t fields = layout_.weight ? 3 : 2;
    const Table& table = layout_.table;
    return layout_.ends.first == 0 && layout_.ends.second == 1 && layout_.weight.value_or(2) == 2 &&
           table.least_fields <= fields && !layout_.attributes && !layout_.bipartite &&
           layout_.decimal != ',' && contains(" \t,;|", {&table.dialect.delimiter, 1});
  }

  void scan_fast() {
    const std::size_t before = batch_.numbered.size();
    const char* end = scan_number_rows(rows_.rest(), layout_.table.dialect.delimiter,
                                       batch_.numbered, layout_.weight ? &batch_.weights : nullptr);
    rows_.skip_lines(end, batch_.numbered.size() - before);
  }

  void add_row() {
    const auto [source, target] = ends();
    if (layout_.weight) batch_.weights.push_back(weight());
    if (layout_.bipartite) {
      batch_.add_name(std::string(left_prefix).append(source));
      batch_.add_name(std::string(right_prefix).append(target));
    } else if (!batch_.tags.empty() || !add_numbers(source, target)) {
      batch_.add_name(source);
      batch_.add_name(target);
    }
  }

  [[nodiscard]] NamePair ends() const {
    const std::string_view first = name_in(layout_.ends.first, "source");
    if (layout_.ends.first != layout_.ends.second) {
      return {first, name_in(layout_.ends.second, "target")};
    }
    if (const auto both = split_interaction(first)) return *both;
    reading_.fail_at(rows_.line(), "expected SOURCE (INTERACTION) TARGET, found {}: export SIF",
                     excerpt(first));
  }

  [[nodiscard]] std::string_view name_in(std::size_t column, std::string_view role) const {
    const std::string_view name = rows_.field(column);
    if (name.empty()) {
      reading_.fail_at(rows_.line(), "the {} in {} is missing", role,
                       describe_column(column, layout_.table));
    }
    // Two stray quotes would swallow the rows between them.
    if (rows_.next_line() > rows_.line() + 1 && contains(name, "\n") &&
        contains(name, {&layout_.table.dialect.delimiter, 1})) {
      reading_.fail_at(rows_.line(), "the quoted name {} runs over several rows", excerpt(name));
    }
    const bool guarded = layout_.own_form && layout_.table.dialect.delimiter == ',';
    return guarded ? without_formula_guard(name) : name;
  }

  bool add_numbers(std::string_view source, std::string_view target) {
    constexpr std::uint64_t too_large = std::uint64_t{std::numeric_limits<NodeId>::max()} + 1;
    const std::uint64_t from = parse_plain_number(source).value_or(too_large);
    const std::uint64_t to = parse_plain_number(target).value_or(too_large);
    if (from >= too_large || to >= too_large) return false;
    batch_.numbered.push_back({static_cast<NodeId>(from), static_cast<NodeId>(to)});
    return true;
  }

  double weight() {
    std::optional<std::string_view> text = rows_.field(*layout_.weight);
    if (layout_.attributes && text->starts_with('{')) {
      text = weight_in_dictionary(*text, reading_.options());
    } else if (layout_.optional_weight && text->empty()) {
      text.reset();
    }
    batch_.missing_weights += text ? 0 : 1;
    return text ? read_weight(*text, layout_.decimal, reading_, rows_.line()) : 1;
  }

  RowSplitter rows_;
  const EdgeLayout& layout_;
  const Reading& reading_;
  EdgeBatch& batch_;
};

}  // namespace

std::optional<std::string_view> weight_in_dictionary(std::string_view dictionary,
                                                     const ReadOptions& options) {
  if (options.no_weights) return std::nullopt;
  const std::string& key = options.weight_column;
  return find_attribute(dictionary, key.empty() || key == "3" ? "weight" : std::string_view(key));
}

void read_edge_rows(TextReader& text, const EdgeLayout& layout, const Reading& reading,
                    const std::function<void(std::span<const EdgeBatch>)>& consume) {
  RowChunks chunks(text, layout.table.dialect);
  const auto produce = [&](EdgeBatch& batch) { return chunks.next(batch.chunk); };
  const auto parse = [&](EdgeBatch& batch) {
    batch.clear_ends();
    batch.weights.clear();
    batch.missing_weights = 0;
    BatchParser(batch.chunk, layout, reading, batch).parse();
  };
  const std::size_t slots = wave_slot_count();
  if (text.read_ahead(slots)) return run_in_waves<EdgeBatch>(slots, produce, parse, consume);
  // A stream is unpacked while its earlier chunks are parsed.
  run_pipeline<EdgeBatch>(produce, parse, [&](const EdgeBatch& batch) { consume({&batch, 1}); });
}

}  // namespace pottsbp::io
