is_matrix <- function(value) {
  is.matrix(value) || methods::is(value, "Matrix")
}

# Any matrix as a dgCMatrix without stored zeros. `argument` names it in messages.
as_sparse <- function(values, argument) {
  if (is.matrix(values)) {
    if (!is_plain_number(values) && !is.logical(values)) {
      fail("input", argument, " must be a matrix of numbers, but holds ", typeof(values), " values")
    }
    values <- unclass(values)
  }
  # In this order, so that a dense matrix that is nearly symmetric is not rounded to one that is.
  for (class in c("generalMatrix", "CsparseMatrix", "dMatrix")) values <- methods::as(values, class)
  Matrix::drop0(values)
}

# The arrays of a dgCMatrix, row after row.
sparse_rows <- function(sparse) {
  flipped <- Matrix::t(sparse)
  list(offsets = flipped@p, columns = flipped@i, values = flipped@x)
}

# `is_bad` tests the values.
check_entries <- function(sparse, is_bad, argument, rule) {
  entry <- which(is_bad(sparse@x))[1]
  if (is.na(entry)) {
    return(invisible())
  }
  column <- findInterval(entry - 1, sparse@p)
  if (!is.null(colnames(sparse))) column <- quoted(colnames(sparse)[column])
  fail(
    "input", argument, " has ", sparse@x[entry], " in row ", sparse@i[entry] + 1, " and column ",
    column, ", but ", rule
  )
}

# A square dgCMatrix whose columns are in the order of its rows.
as_adjacency <- function(values) {
  if (nrow(values) != ncol(values)) {
    fail(
      "input", "an adjacency matrix must be square, but this one has ", nrow(values), " rows and ",
      ncol(values), " columns. If each row is an edge, pass as.data.frame() of it."
    )
  }
  sparse <- as_sparse(values, "the graph")
  check_entries(sparse, Negate(is.finite), "the graph", "weights must be finite")
  rows <- rownames(sparse)
  columns <- colnames(sparse)
  if (is.null(rows)) rownames(sparse) <- columns
  # read.csv() changes the names of columns, and not those of rows.
  if (is.null(rows) || is.null(columns) || identical(rows, columns) ||
    identical(make.names(rows, unique = TRUE), columns)) {
    return(sparse)
  }
  order <- match(rows, columns)
  if (anyNA(order)) {
    fail("input", "the matrix has a row ", quoted(rows[is.na(order)][1]), ", but no such column")
  }
  sparse[, order]
}
