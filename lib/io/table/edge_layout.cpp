#include "io/table/edge_layout.hpp"

#include <algorithm>
#include <unordered_set>

#include "io/limits.hpp"
#include "io/names/sides.hpp"
#include "io/table/earlier_columns.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/table/review.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// Takes the counts of nodes and edges from the top, where they stand on one line or on two.
std::optional<Row> take_sizes(std::vector<Row>& rows) {
  if (rows.size() < 3) return std::nullopt;
  Row sizes = rows[0];
  const std::ptrdiff_t lines = sizes.width == 1 && rows[1].width == 1 ? 2 : 1;
  if (lines == 2) sizes.fields.push_back(rows[1].fields[0]);
  const auto is_count = [](const std::string& field) { return parse_count(field).has_value(); };
  const bool square = sizes.width == 3 && sizes[0] == sizes[1];
  if ((sizes.width >= 3 && !square) || sizes.width == usual_width(Rows(rows).subspan(1)) ||
      !std::ranges::all_of(sizes.fields, is_count)) {
    return std::nullopt;
  }
  rows.erase(rows.begin(), rows.begin() + lines);
  return sizes;
}

// `uniq -c` puts a count of seven places and one space before each line. Replaces the sample with
// one of counts, sources and targets, if that fits.
bool take_output_of_uniq(const Chunk& head, Sample& sample) {
  constexpr std::size_t places = 7;
  if (!head.text.starts_with("  ")) return false;
  for (std::string_view text = head.text; !text.empty();) {
    const std::string_view line = take_line(text);
    if (line.size() <= places + 1 || !is_digit(line[places - 1]) || line[places] != ' ' ||
        !parse_count(trim(line.substr(0, places))) || contains(line.substr(places), "  ")) {
      return false;
    }
  }
  for (const char mark : {'\0', ',', ';'}) {
    Sample counted = take_sample(head, {' ', false, mark});
    if (!std::ranges::all_of(counted.rows, [](const Row& row) { return row.width == 3; })) continue;
    sample = std::move(counted);
    return true;
  }
  return false;
}

// The Trivial Graph Format lists its nodes above a line "#", and its edges below.
Chunk below_list_of_nodes(const Chunk& head, Reading& reading) {
  const std::size_t mark = head.text.find("\n#\n");
  if (mark == std::string::npos) return head;
  const std::string_view top = std::string_view(head.text).substr(0, mark + 3);
  std::vector<std::string_view> nodes;
  for (std::string_view rest = top; !rest.empty();) {
    if (std::string_view line = take_line(rest); has_content(line))
      nodes.push_back(take_word(line));
  }
  const std::unordered_set<std::string_view> known(nodes.begin(), nodes.end());
  const auto lines = static_cast<std::uint64_t>(std::ranges::count(top, '\n'));
  Chunk below{head.text.substr(top.size()), head.first_line + lines, head.ends_file};
  const std::vector<Row> edges = sample_rows(below, {' '});
  const auto is_known = [&](const Row& row) {
    return known.contains(row[0]) && known.contains(row[1]);
  };
  if (edges.empty() || known.size() < nodes.size() || !std::ranges::all_of(edges, is_known) ||
      kinship_of_shapes(sample_rows({std::string(top)}, {' '}), 0, 1) > 0) {
    return head;
  }
  reading.warn(
      "the {} rows above line {} list nodes and are skipped, with their labels and any node that "
      "has no edge",
      nodes.size(), below.first_line - 1);
  return below;
}

// SNAP and STRING name the columns in the last comment above the data.
void adopt_commented_header(const Chunk& head, Table& table, Reading& reading) {
  std::string_view text = head.text;
  std::string_view comment;
  std::uint64_t comment_line = 0;
  for (std::uint64_t line = head.first_line; line < table.first_line && !text.empty(); ++line) {
    if (const std::string_view content = trim(take_line(text)); !content.empty()) {
      comment = content;
      comment_line = line;
    }
  }
  if (comment.empty() || !is_comment_mark(comment.front())) return;
  comment = trim(comment.substr(std::min(comment.find_first_not_of("#%"), comment.size())));
  for (const char delimiter : {table.dialect.delimiter, ',', ' '}) {
    const auto rows = sample_rows({std::string(comment) + '\n', comment_line}, {delimiter});
    if (rows.empty() || rows[0].fields.size() != table.most_fields) continue;
    const auto ends =
        find_named_ends(rows[0]) ? find_named_ends(rows[0]) : find_paired_ends(rows[0]);
    const ReadOptions& options = reading.options();
    const auto is_named = [&](const std::string& name) {
      return !name.empty() && find_column_name(name, rows[0]);
    };
    const bool named = is_named(options.source_column) || is_named(options.target_column) ||
                       repeats_earlier_header(rows[0], reading);
    const bool in_cells = delimiter != ' ' || contains(comment, "\t");
    if (!ends && !named && in_cells && table.most_fields > 3 && options.source_column.empty()) {
      reading.warn(
          "the comment on line {} seems to name the columns, which start with {} and {}: choose "
          "two with --source-column and --target-column",
          comment_line, excerpt(rows[0][0]), excerpt(rows[0][1]));
    }
    // In "# links from to" only the prose has the width of the table.
    if (!named && (!ends || (ends->first > 0 && delimiter == ' ' && !is_time_name(rows[0][0]))))
      continue;
    table.header = rows[0];
    reading.note("column names from the comment on line {}", comment_line);
    return;
  }
}

// Only rows that could be no edges make a title.
void skip_title_above_commented_header(const Chunk& head, Table& table, Reading& reading) {
  const auto first = std::ranges::find_if(table.data, [&](const Row& row) {
    return row.fields.size() >= table.least_fields && row.fields.size() <= table.most_fields;
  });
  const auto title_rows = static_cast<std::size_t>(first - table.data.begin());
  if (!table.header.fields.empty() || first == table.data.end() || title_rows == 0 ||
      title_rows >= max_title_rows)
    return;
  Table below = table;
  below.data = table.data.subspan(title_rows);
  below.first_line = first->line;
  adopt_commented_header(head, below, reading);
  if (below.header.fields.empty()) return;
  reading.note("title above line {} skipped", below.header.line);
  table = std::move(below);
}

// Whether the file starts as write_graph() starts an edge list.
bool has_own_header(const Chunk& head) {
  return has_own_tsv_header(head) || head.text.starts_with("source,target\n") ||
         head.text.starts_with("source,target,weight\n");
}

bool is_konect(const Chunk& head) {
  std::string_view line = std::string_view(head.text).substr(0, head.text.find('\n'));
  return take_word(line) == "%" && is_one_of(take_word(line), {"sym", "asym", "bip"});
}

bool holds_numbers(const Table& table, std::size_t column) {
  const std::vector<std::string_view> values = column_values(table.data, column);
  const auto numbers = std::count_if(values.begin(), values.end(), is_number);
  return numbers > 0 && 2 * static_cast<std::size_t>(numbers) >= values.size();
}

// As BioGRID's "Score", which most rows lack.
bool has_many_gaps(const Table& table, std::size_t column) {
  const std::size_t gaps = count_rows(table.data, [&](const Row& row) {
    return !row[column].empty() && is_missing_value(row[column]);
  });
  return gaps > 1 && 10 * gaps >= table.data.size();
}

std::optional<std::size_t> weight_by_header(const EdgeLayout& layout, Reading& reading) {
  const Table& table = layout.table;
  std::optional<std::size_t> best;
  WeightName best_rating = WeightName::no;
  for (std::size_t column = 0; column < table.header.fields.size(); ++column) {
    const WeightName rating = rate_weight_name(table.header[column], {});
    if (rating <= best_rating || column == layout.ends.first || column == layout.ends.second)
      continue;
    if (rating == WeightName::possible && has_many_gaps(table, column)) {
      reading.warn("{} has gaps, and is not read as weights (--no-weights confirms that)",
                   describe_column(column, table));
      continue;
    }
    const bool filled = !column_values(table.data, column).empty();
    if (rating == WeightName::certain ? filled : holds_numbers(table, column)) {
      best = column;
      best_rating = rating;
    }
  }
  return best;
}

std::optional<std::size_t> weight_by_values(const EdgeLayout& layout, Reading& reading) {
  const Table& table = layout.table;
  const std::size_t column = std::max(layout.ends.first, layout.ends.second) + 1;
  if (column >= table.most_fields || !holds_numbers(table, column)) return std::nullopt;
  if (!has_times(table.data, column)) return column;
  reading.note("column {0} looks like times, not weights (--weight-column {0} overrides)",
               column + 1);
  return std::nullopt;
}

void choose_weight(EdgeLayout& layout, Reading& reading) {
  const ReadOptions& options = reading.options();
  const Table& table = layout.table;
  if (options.no_weights) return;
  layout.attributes = !table.data.empty() && table.most_fields == 3 &&
                      table.data.front()[2].starts_with('{') &&
                      table.data.front()[2].ends_with('}');
  if (layout.attributes) {
    layout.weight = 2;
    return;
  }
  layout.weight = find_given_column(options.weight_column, "--weight-column", table, reading);
  if (layout.weight == layout.ends.first || layout.weight == layout.ends.second) {
    reading.fail("--weight-column is {}, which holds nodes",
                 describe_column(*layout.weight, table));
  }
  if (!layout.weight) layout.weight = find_earlier_weight(layout, reading);
  if (!layout.weight) {
    layout.weight = weight_by_header(layout, reading);
    if (!layout.weight && has_made_up_names(layout)) {
      layout.weight = weight_by_values(layout, reading);
    }
  }
  if (!layout.weight) return;
  reading.note("weights from {}", describe_column(*layout.weight, table));
  layout.decimal =
      options.decimal.value_or(infer_decimal(column_values(table.data, *layout.weight)));
  if (layout.decimal == ',') reading.note("decimal commas");
}

// `uniq -c` puts its counts first, padded with spaces. Other numbers there may be layers or times.
void choose_leading_counts(const Chunk& head, EdgeLayout& layout, Reading& reading) {
  const Rows rows = layout.table.data;
  const ReadOptions& options = reading.options();
  if (layout.weight || layout.uses(0) || layout.has_earlier_ends || options.no_weights ||
      !options.source_column.empty() || !layout.table.header.fields.empty() ||
      !is_numeric_column(rows, 0) || counts_up(column_values(rows, 0)) || has_times(rows, 0)) {
    return;
  }
  if (head.text.starts_with(' ')) {
    layout.weight = 0;
    reading.note("weights from column 1");
  } else {
    reading.warn(
        "column 1 holds numbers and is not used: give --weight-column 1 if they are weights, or "
        "else --no-weights");
  }
}

void note_unused_columns(const EdgeLayout& layout, Reading& reading) {
  std::string unused;
  for (std::size_t column = 0; column < layout.table.most_fields; ++column) {
    if (layout.uses(column)) continue;
    if (unused.size() > 200) {
      unused += " and more";
      break;
    }
    unused += (unused.empty() ? "" : ", ") + describe_column(column, layout.table);
  }
  if (!unused.empty()) reading.note("not used: {}", unused);
}

// NCOL's weight may be left out of any row, as may KONECT's weight and time.
void allow_optional_fields(const Chunk& head, EdgeLayout& layout, const Reading& reading) {
  Table& table = layout.table;
  const auto is_pair = [](const Row& row) { return row.fields.size() == 2; };
  const bool konect =
      is_konect(head) && std::count_if(table.data.begin(), table.data.end(), is_pair) > 1;
  layout.optional_weight = konect || reading.extension() == "ncol";
  for (std::size_t column = 2; layout.optional_weight && column < (konect ? 4 : 3); ++column) {
    if (column_values(table.data, column).empty()) break;
    table.most_fields = std::max(table.most_fields, column + 1);
  }
}

// Columns that the user chose need no guard against a shifted row.
void relax_fields(EdgeLayout& layout, const Reading& reading) {
  const ReadOptions& options = reading.options();
  const bool chosen = !options.source_column.empty() && !options.target_column.empty();
  Table& table = layout.table;
  if (chosen || options.no_weights || layout.optional_weight) table.least_fields = 2;
  if (options.no_weights) table.most_fields = std::max<std::size_t>(table.most_fields, 3);
  if (chosen) table.most_fields = max_columns;
}

}  // namespace

bool has_own_tsv_header(const Chunk& head) {
  return head.text.starts_with("# source\ttarget\n") ||
         head.text.starts_with("# source\ttarget\tweight\n");
}

// `i,j,x` and `row,col,data` stand for the entries of a sparse matrix.
bool has_made_up_names(const EdgeLayout& layout) {
  const Row& header = layout.table.header;
  const std::string source = name_key(header[layout.ends.first]);
  const std::string third = name_key(header[layout.ends.second + 1]);
  if (header.fields.empty() || is_number(header[layout.ends.first]) || third == "0") return true;
  return (source == "c0" && third == "c2") || (source == "i" && third == "x") ||
         (source == "row" && third == "data") ||
         (is_one_of(source, {"v1", "x1", "col1", "column1", "var1"}) &&
          third == source.substr(0, source.size() - 1) + '3');
}

EdgeLayout infer_edge_layout(const Chunk& whole_head, Reading& reading) {
  const Chunk head = below_list_of_nodes(whole_head, reading);
  const ReadOptions& options = reading.options();
  const bool ours = has_own_tsv_header(head);
  Sample sample =
      ours && !options.delimiter ? take_sample(head, {'\t'}) : sample_table(head, reading);
  const bool counted = options.source_column.empty() && options.target_column.empty() &&
                       !options.delimiter && take_output_of_uniq(head, sample);
  if (!ours && options.source_column.empty() && holds_tuples(sample.rows))
    reading.fail_at(sample.rows[0].line, "each row stands in brackets: remove them");
  if (sample.dialect.delimiter != ' ' || sample.dialect.blank_mark != 0) {
    reading.note("fields separated by {}", describe_dialect(sample.dialect));
  }
  if (sample.dialect.marked_names) reading.note("names may start with # or %");
  warn_of_doubtful_comment(sample, reading);

  EdgeLayout layout;
  if (!options.header && !is_konect(head)) layout.sizes = take_sizes(sample.rows);
  const HeaderRules rules{
      [&](const Row& row) {
        const bool cytoscape = std::count(row.fields.begin(), row.fields.end(), "shared name") > 0;
        return !ours && (cytoscape || find_named_ends(row) || repeats_earlier_header(row, reading));
      },
      [&](const Row& row, Rows below) { return !ours && suggests_edge_header(row, below); }};
  layout.table = find_table(sample, rules, reading);
  if (layout.table.header.fields.empty() && options.header != false) {
    adopt_commented_header(head, layout.table, reading);
    skip_title_above_commented_header(head, layout.table, reading);
  }
  refuse_nodes_in_folder_names(layout.table, reading);
  allow_optional_fields(head, layout, reading);
  const std::optional<ColumnPair> known_ends =
      counted ? ColumnPair{1, 2} : find_earlier_ends(layout.table, reading);
  layout.ends = known_ends ? *known_ends : choose_ends(layout.table, reading);
  layout.has_earlier_ends = known_ends && !counted;
  choose_weight(layout, reading);
  choose_leading_counts(head, layout, reading);
  note_unused_columns(layout, reading);
  relax_fields(layout, reading);

  layout.own_form = has_own_header(head);
  layout.bipartite =
      options.bipartite || head.text.starts_with("% bip ") || head.text.starts_with("%bip ");
  if (layout.bipartite) note_two_sides(reading);
  layout.rows.assign(layout.table.data.begin(), layout.table.data.end());
  layout.table.data = {};
  layout.table.short_row_remedy =
      "see --delimiter and --no-weights; remove the row if it is no data, or give --format "
      "adjacency-list if rows list neighbours";
  layout.table.long_row_remedy =
      "see --delimiter; naming both --source-column and --target-column allows further fields, and "
      "--format adjacency-list reads them as neighbours";
  review_columns(layout, reading);
  return layout;
}

}  // namespace pottsbp::io
