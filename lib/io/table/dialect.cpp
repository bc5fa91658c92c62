// Which delimiter a table has, and whether its names may start like comments.

#include <algorithm>
#include <optional>

#include "io/table/header.hpp"
#include "io/table/plausibility.hpp"
#include "io/table/sample.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

std::size_t count_split(Rows rows) {
  return count_rows(rows, [](const Row& row) { return row.width >= 2; });
}

// As in `a b 0,5` or `1 2<tab>5`: blanks part the names, and `mark` comes only after them.
bool follows_the_names(char mark, const Row& words) {
  const std::string_view text(&mark, 1);
  if (words[0].starts_with('(') && words[1].ends_with(')')) return true;
  if (mark == '\t') return std::all_of(words.fields.begin(), words.fields.end(), is_number);
  return !contains(words[0], text) && !contains(words[1], text) &&
         (is_number(words[2]) || words[2].starts_with('{'));
}

bool blanks_fit_better(Rows words, const Sample& marked) {
  const Rows rows = marked.rows;
  const char mark = marked.dialect.delimiter;
  const std::size_t split = count_split(rows);
  if (split == 0) return true;
  for (std::size_t index = 0; index < std::min(rows.size(), max_title_rows); ++index) {
    if (find_named_ends(rows[index]) && index + split >= rows.size()) return false;
  }
  const std::size_t width = usual_width(words);
  const std::size_t regular = count_rows(words, [&](const Row& row) { return row.width == width; });
  if (regular > split && (mark == '\t' || 3 * split < 2 * rows.size())) return true;
  const auto after_names = [&](const Row& row) { return follows_the_names(mark, row); };
  if (10 * count_rows(words, after_names) < 8 * words.size()) return false;
  // Tabs around an empty cell are meant.
  return mark != '\t' || regular == words.size();
}

// Excel's first line `sep=;`.
std::optional<char> declared_delimiter(std::string_view text) {
  std::string_view line = take_line(text);
  if (line.starts_with('"')) line = line.substr(1, line.size() - 2);
  if (line.size() == 5 && lowercase(line).starts_with("sep=")) return line.back();
  return std::nullopt;
}

bool is_too_wide(const Sample& sample) {
  return sample.fault == RowSplitter::Fault::too_many_columns;
}

Sample split_most_rows(const Chunk& head, bool marked_names) {
  const auto splits = [](const Sample& sample) {
    return count_split(sample.rows) + (is_too_wide(sample) ? 1 : 0);
  };
  Sample best = take_sample(head, {'\t', marked_names});
  for (const char delimiter : {';', ',', '|'}) {
    if (head.text.find(delimiter) == std::string::npos) continue;
    Sample other = take_sample(head, {delimiter, marked_names});
    if (splits(other) > splits(best)) best = std::move(other);
  }
  if (is_too_wide(best)) return best;
  Sample words = take_sample(head, {' ', marked_names});
  return blanks_fit_better(words.rows, best) ? std::move(words) : std::move(best);
}

bool most_hold(Rows rows, std::size_t column, std::string_view part) {
  return 10 * count_rows(rows, [&](const Row& row) { return contains(row[column], part); }) >=
         8 * rows.size();
}

bool needs_no_other_reading(Rows rows) {
  if (rows.empty()) return true;
  if (std::ranges::all_of(rows, [](const Row& row) { return row.fields.back().ends_with(';'); }))
    return false;
  const auto is_header = [](const Row& row) {
    return find_named_ends(row) || (is_node_word(row[0]) && is_node_word(row[1]));
  };
  return (holds_whole_numbers(rows, 0) && holds_whole_numbers(rows, 1)) ||
         kinship_of_shapes(rows, 0, 1) > 0 || share_words(rows, 0, 2) || share_words(rows, 1, 2) ||
         std::ranges::any_of(rows.first(std::min(rows.size(), max_title_rows)), is_header);
}

enum class EdgeRows : std::uint8_t { no, with_words, with_numbers };

// Whether rows of one width start with two kindred names, and what follows those.
EdgeRows rate_as_edges(Rows rows) {
  const std::size_t width = usual_width(rows);
  const std::size_t regular =
      count_rows(rows, [&](const Row& row) { return row.fields.size() == width; });
  if (10 * regular < 9 * rows.size() || kinship_of_shapes(rows, 0, 1) < clear_kinship)
    return EdgeRows::no;
  const Rows below_header = rows.subspan(rows.size() > 2 ? 1 : 0);
  for (std::size_t column = 2; column < width; ++column) {
    if (!is_numeric_column(below_header, column)) return EdgeRows::with_words;
  }
  return EdgeRows::with_numbers;
}

// Whether `other` would cut into pieces what `first` rightly has as names, such as `Ann Lee` in
// both columns, `1:100`, or a list of numbers.
bool cuts_names(const Sample& first, const Sample& other) {
  constexpr std::size_t most_fields_with_a_mark = 4;
  const Dialect& dialect = other.dialect;
  const std::string_view delimiter(&dialect.delimiter, 1);
  if (most_hold(first.rows, 0, delimiter) && most_hold(first.rows, 1, delimiter)) return true;
  const auto ends_at_colon = [](const Row& row) {
    return row[0].ends_with(':') || row.fields.size() == 1;
  };
  return dialect.blank_mark != 0 &&
         (usual_width(other.rows) > most_fields_with_a_mark ||
          (dialect.blank_mark == ':' && !std::ranges::all_of(first.rows, ends_at_colon)));
}

// A delimiter can split every row and yet belong to the names.
Sample most_plausible(const Chunk& head, Sample first) {
  if (first.fault != RowSplitter::Fault::none || needs_no_other_reading(first.rows)) return first;
  std::optional<Sample> best;
  // Names hold bars far more often than they hold the other delimiters.
  EdgeRows highest = first.dialect.delimiter == '|' ? EdgeRows::no : EdgeRows::with_words;
  for (const std::string_view marks : {" ", "\t", ";", ",", "|", " ;", " ,", " :"}) {
    if (marks == std::string_view(&first.dialect.delimiter, 1) ||
        !contains(head.text, marks.substr(marks.size() - 1)))
      continue;
    Sample other = take_sample(
        head, {marks[0], first.dialect.marked_names, marks.size() > 1 ? marks[1] : '\0'});
    if (const EdgeRows rating = rate_as_edges(other.rows);
        rating > highest && !cuts_names(first, other)) {
      highest = rating;
      best = std::move(other);
    }
  }
  return best ? std::move(*best) : std::move(first);
}

// A row that someone has commented out starts with a number, or with a name that others have.
bool is_commented_out(const Row& row, Rows rows) {
  return is_number(row[0].substr(1)) || recurs(row[0].substr(1), row, rows);
}

// Whether rows such as `#tag,user` are data: such names are targets too, or fill a table.
bool has_marked_names(Rows rows) {
  if (rows.empty()) return false;
  const std::size_t width = usual_width(rows);
  const auto marked_in = [&](std::size_t column) {
    return count_rows(
        rows, [&](const Row& row) { return row.width == width && is_marked_name(row[column]); });
  };
  const bool below_header = find_named_ends(rows.front()) && !is_marked_name(rows.front()[0]);
  if (marked_in(1) > 0 || (below_header && 2 * marked_in(0) >= rows.size())) return true;
  // As comments, they would leave nothing but a header.
  const Rows below = rows.subspan(1);
  const auto is_marked = [&](const Row& row) {
    return row.width == width && is_marked_name(row[0]);
  };
  return below.size() > 1 && std::ranges::all_of(below, is_marked) &&
         !std::ranges::all_of(below, [&](const Row& row) { return is_commented_out(row, rows); });
}

std::optional<Row> find_doubtful_comment(Rows rows) {
  const std::size_t width = usual_width(rows);
  const auto first_row =
      std::ranges::find_if(rows, [](const Row& row) { return !is_marked_name(row[0]); });
  const auto found = std::find_if(first_row, rows.end(), [&](const Row& row) {
    return row.width == width && is_marked_name(row[0]) && !is_commented_out(row, rows) &&
           !find_named_ends(row) && !find_paired_ends(row);
  });
  return found == rows.end() ? std::nullopt : std::optional(*found);
}

}  // namespace

bool is_marked_name(std::string_view name) {
  return name.size() > 1 && is_comment_mark(name[0]) &&
         (is_letter(name[1]) || is_digit(name[1]) || !is_ascii(name[1]));
}

void warn_of_doubtful_comment(const Sample& sample, Reading& reading) {
  if (!sample.doubtful_comment) return;
  reading.warn(
      "rows such as line {} are skipped as comments: if {} is a node, put such names in double "
      "quotes",
      sample.doubtful_comment->line, excerpt((*sample.doubtful_comment)[0]));
}

Sample sample_table(const Chunk& head, const Reading& reading, Content content) {
  const std::optional<char> declared = declared_delimiter(head.text);
  const std::optional<char> given =
      reading.options().delimiter ? reading.options().delimiter : declared;
  const auto sample_with = [&](bool marked_names) {
    Sample sample =
        given ? take_sample(head, {*given, marked_names}) : split_most_rows(head, marked_names);
    if (!given && content == Content::edges) sample = most_plausible(head, std::move(sample));
    if (declared && !sample.rows.empty()) sample.rows.erase(sample.rows.begin());
    return sample;
  };
  if (head.text.find_first_of("#%") == std::string::npos) return sample_with(false);
  Sample marked = sample_with(true);
  if (content == Content::marked_names || has_marked_names(marked.rows)) return marked;
  Sample sample = sample_with(false);
  sample.doubtful_comment = find_doubtful_comment(marked.rows);
  return sample;
}

}  // namespace pottsbp::io
