#include "io/table/matrix_layout.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "graph/mirror_image.hpp"
#include "io/table/header.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// A square of numbers that is no wider may be the whole of a short edge list.
constexpr std::size_t widest_edge_list = 6;

bool is_cell(std::string_view text) { return is_missing_value(text) || is_number(as_number(text)); }

// One guess at which of the first row and the first column hold names.
class Frame {
 public:
  Frame(Rows rows, bool whole, bool header, bool row_names)
      : body_(rows.subspan(header ? 1 : 0)),
        whole_(whole),
        skip_(row_names ? 1 : 0),
        columns_(body_.empty() ? 0 : body_[0].width - skip_) {
    if (row_names) row_names_ = column_values(body_, 0);
    // R leaves out the corner, and so do blanks.
    if (header && rows[0].width >= columns_ && rows[0].width <= columns_ + skip_) {
      for (std::size_t column = rows[0].width - columns_; column < rows[0].width; ++column)
        column_names_.push_back(rows[0][column]);
    }
    fits_ = columns_ >= 2 && (!header || are_names(column_names_, columns_)) &&
            (!row_names || are_names(row_names_, body_.size())) && read_cells();
    // The first row and column of a bare symmetric matrix agree too, but meet in a number.
    if (header && row_names && rows[0].width > columns_ && is_number(rows[0][0])) fits_ = false;
    names_edges_ = header && find_named_ends(rows[0]).has_value();
  }

  [[nodiscard]] bool fits() const { return fits_; }

  // Only a square shape can show that numbers on one side are names, unless they count up.
  [[nodiscard]] bool takes_cells_for_names() const {
    if (row_names_.empty() == column_names_.empty()) return false;
    const Cells names = row_names_.empty() ? column_names_ : row_names_;
    return is_number(names[0]) && (names.size() <= 2 || !counts_up(names));
  }

  [[nodiscard]] auto rank() const {
    return std::tuple(clear(), square(), symmetric_ && even_diagonal_, names_agree(), symmetric_,
                      even_diagonal_);
  }

  [[nodiscard]] MatrixLayout layout(const Sample& sample, const ReadOptions& options) const {
    std::vector<std::string_view> cells;
    for (const Row& row : body_)
      cells.insert(cells.end(), row.fields.begin() + static_cast<std::ptrdiff_t>(skip_),
                   row.fields.end());
    const bool both = !row_names_.empty() && !column_names_.empty();
    return {.dialect = sample.dialect,
            .first_line = body_[0].line,
            .columns = columns_,
            .column_names = {column_names_.begin(), column_names_.end()},
            .has_row_names = skip_ > 0,
            .by_position = !both || (square() && (names_match_loosely() || looks_square())),
            .decimal = options.decimal.value_or(infer_decimal(cells)),
            .clear = clear()};
  }

 private:
  static bool are_names(Cells names, std::size_t count) {
    const auto is_no_name = [](std::string_view name) { return name.empty() || is_fraction(name); };
    return count_distinct(names) == count && std::ranges::none_of(names, is_no_name);
  }

  [[nodiscard]] double cell(std::size_t row, std::size_t column) const {
    const std::string_view text = body_[row][skip_ + column];
    return is_missing_value(text) ? 0 : parse_real(as_number(text)).value_or(0);
  }

  // One bad cell does not make a matrix something else. The reader will name it.
  bool read_cells() {
    std::size_t faults = 0;
    const auto too_many_faults = [&] {
      return ++faults > std::max<std::size_t>(1, body_.size() / 10);
    };
    for (std::size_t row = 0; row < body_.size(); ++row) {
      if (body_[row].width != skip_ + columns_ && too_many_faults()) return false;
      for (std::size_t column = 0; column < columns_; ++column) {
        const std::string_view text = body_[row][skip_ + column];
        const bool bad = !is_cell(text);
        if (bad && too_many_faults()) return false;
        const double value = cell(row, column);
        zeros_ += value == 0 && !is_missing_value(text) ? 1 : 0;
        linked_ |= value != 0 && row != column;
        binary_ &= value == 0 || value == 1;
        if (column < row && row < columns_) symmetric_ &= same_weight(value, cell(column, row));
        if (column == row) even_diagonal_ &= same_weight(value, cell(0, 0));
      }
    }
    // Words in the first row are names.
    return !column_names_.empty() ||
           std::all_of(body_[0].fields.begin() + static_cast<std::ptrdiff_t>(skip_),
                       body_[0].fields.end(), is_cell);
  }

  [[nodiscard]] bool square() const {
    return whole_ ? body_.size() == columns_ : body_.size() <= columns_;
  }
  [[nodiscard]] bool looks_square() const {
    if (names_agree())
      return symmetric_ && linked_ && counts_up(row_names_) && counts_up(column_names_);
    return symmetric_ || (even_diagonal_ && cell(0, 0) == 0 && !binary_);
  }

  [[nodiscard]] bool names_agree() const {
    return kinship(row_names_, column_names_) >= clear_kinship && !names_match_loosely();
  }

  // R makes "X1" of the column name "1", and "a.b" of "a b".
  [[nodiscard]] bool names_match_loosely() const {
    if (column_names_.size() < row_names_.size()) return false;
    bool changed = false;
    for (std::size_t at = 0; at < row_names_.size(); ++at) {
      const std::string row = name_key(row_names_[at]);
      const std::string column = name_key(column_names_[at]);
      if (column != row && column != "x" + row && column != "v" + row) return false;
      changed |= row_names_[at] != column_names_[at];
    }
    return changed;
  }

  [[nodiscard]] bool clear() const {
    constexpr std::size_t least_side = 3;
    if (columns_ < least_side || body_.size() < least_side) return false;
    const bool both = !row_names_.empty() && !column_names_.empty();
    const bool worded = both && !is_number(row_names_[0]);
    if (worded && (names_agree() || names_match_loosely())) return true;
    if (names_edges_) return false;
    // An edge list has no columns of nothing but zeros and ones, unless it has two nodes.
    if (both && (binary_ || (columns_ > widest_edge_list && 2 * zeros_ > columns_ * body_.size())))
      return true;
    if (!square()) return false;
    return (columns_ > widest_edge_list && (!both || names_agree() || names_match_loosely())) ||
           binary_ ||
           (!both && holds_fractions(body_, skip_) && holds_fractions(body_, skip_ + 1)) ||
           (even_diagonal_ && (symmetric_ || cell(0, 0) == 0)) ||
           (symmetric_ && (columns_ > least_side || !holds_whole_numbers(body_, skip_ + 1)));
  }

  Rows body_;
  bool whole_;
  std::size_t skip_;
  std::size_t columns_;
  std::vector<std::string_view> row_names_;
  std::vector<std::string_view> column_names_;
  std::size_t zeros_ = 0;
  bool fits_ = false;
  bool names_edges_ = false;
  bool linked_ = false;
  bool binary_ = true;
  bool symmetric_ = true;
  bool even_diagonal_ = true;
};

Rows without_title(Rows rows) {
  const std::size_t width = usual_width(rows);
  for (std::size_t index = 0; index + 1 < std::min(rows.size(), max_title_rows); ++index) {
    const Row& row = rows[index];
    if (index == 0 && row.width == 1 && parse_count(row[0]) >= width - 1) continue;  // The size.
    if (is_number(as_number(row[0])) || is_number(as_number(row[1])) ||
        row.fields.size() + 1 >= width)
      return rows.subspan(index);
  }
  return rows;
}

std::vector<Row> without_last_delimiter(Rows rows) {
  std::vector<Row> trimmed(rows.begin(), rows.end());
  if (std::ranges::all_of(rows, [](const Row& row) { return row.fields.size() < row.width; })) {
    for (Row& row : trimmed) --row.width;
  }
  return trimmed;
}

}  // namespace

std::optional<MatrixLayout> infer_matrix_layout(const Sample& sample, const ReadOptions& options) {
  const std::vector<Row> rows = without_last_delimiter(without_title(sample.rows));
  if (rows.size() < 2) return std::nullopt;
  std::optional<Frame> best;
  for (const bool header : {false, true}) {
    if (options.header.value_or(header) != header) continue;
    for (const bool row_names : {false, true}) {
      Frame frame(rows, sample.whole, header, row_names);
      if (options.bipartite && frame.takes_cells_for_names()) continue;
      if (frame.fits() && (!best || frame.rank() > best->rank())) best = std::move(frame);
    }
  }
  return best ? std::optional(best->layout(sample, options)) : std::nullopt;
}

bool is_missing_value(std::string_view cell) {
  return is_one_of(cell,
                   {"", "NA", "NaN", "nan", "-nan", "N/A", "n/a", "#N/A", "null", "NULL", "-"});
}

std::string_view as_number(std::string_view cell) {
  if (cell.size() < 4) return cell;
  return is_one_of(cell, {"True", "TRUE", "true"})      ? "1"
         : is_one_of(cell, {"False", "FALSE", "false"}) ? "0"
                                                        : cell;
}

bool is_ragged_triangle(Rows rows) {
  constexpr std::size_t least_rows = 5;
  if (rows.size() < least_rows) return false;
  const auto length = [&](std::size_t row) { return static_cast<std::ptrdiff_t>(rows[row].width); };
  const std::ptrdiff_t step = length(2) - length(1);
  bool no_list = false;  // A list of neighbours has no repeats and no fractions.
  for (std::size_t row = 2; row < rows.size(); ++row) {
    const std::vector<std::string_view> cells(
        rows[row].fields.begin() + (is_number(rows[row][0]) ? 0 : 1), rows[row].fields.end());
    if (length(row) - length(row - 1) != step || !std::ranges::all_of(cells, is_cell)) return false;
    no_list |= count_distinct(cells) < cells.size() || std::ranges::any_of(cells, is_fraction);
  }
  return std::abs(step) == 1 && no_list;
}

}  // namespace pottsbp::io
