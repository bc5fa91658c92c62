# The features as sparse rows in the order of the graph's nodes, with NA for a missing value.
as_features <- function(features, graph) {
  if (is.null(features)) {
    return(NULL)
  }
  if (is.atomic(features) && length(dim(features)) <= 1 && !is_text(features)) {
    table <- data.frame(value = unname(features))
    table$node <- names(features)
    features <- table
  }
  if (!is.data.frame(features) && !is_matrix(features)) {
    fail("input", "`features` must be a matrix or a data frame, but is ", describe_class(features))
  }
  rows <- rows_of_nodes(features, graph)
  if (is.data.frame(features)) features <- encode_table(features)
  sparse <- as_sparse(features, "`features`")
  if (ncol(sparse) == 0) fail("input", "`features` has no columns")
  # The library holds them in single precision.
  check_entries(sparse, function(x) abs(x) > 3.4e38, "`features`", "that is too large")
  names <- as.character(colnames(sparse))[seq_len(ncol(sparse))]
  names[is_missing(names)] <- paste("column", which(is_missing(names)))
  c(sparse_rows(sparse[rows, , drop = FALSE]), list(names = names))
}

rows_of_nodes <- function(features, graph) {
  ids <- if (is.data.frame(features)) features[["node"]]
  automatic <- is.data.frame(features) && .row_names_info(features) < 0
  if (is.null(ids) && graph$named && !automatic) ids <- rownames(features)
  positions <- node_positions(ids, nrow(features), graph, "`features`")
  rows <- match(seq_along(graph$nodes), positions)
  if (anyNA(rows)) {
    fail(
      "input", "`features` has no row for the node ", quoted(graph$nodes[is.na(rows)][1]),
      ". If nothing is known of it, give it a row of NA."
    )
  }
  if (anyNA(positions)) {
    warn(
      "`features` has rows for nodes that the graph lacks, such as ",
      quoted(ids[is.na(positions)][1]), ". They are not used."
    )
  }
  rows
}

encode_table <- function(table) {
  columns <- as.list(table)[names(table) != "node"]
  none <- Matrix::sparseMatrix(integer(), integer(), x = numeric(), dims = c(nrow(table), 0))
  do.call(cbind, c(none, unname(Map(encode_column, columns, names(columns)))))
}

# Numbers stay as they are. A category becomes a column of 0 and 1 for each of its values.
encode_column <- function(column, name) {
  if (!is.atomic(column) || !is.null(dim(column)) || is.complex(column)) {
    fail("input", "the feature ", quoted(name), " must be a vector of numbers, text or a factor")
  }
  if (!is.character(column) && !is.factor(column)) {
    load_methods_for(column)
    return(as_sparse(matrix(as.double(column), dimnames = list(NULL, name)), "`features`"))
  }
  known <- which(!is_missing(column))
  values <- unique(as.character(column[known]))
  if (length(known) < length(column)) {
    warn("the missing values of the feature ", quoted(name), " count as none of its categories")
  }
  if (length(values) == length(column)) {
    warn("no value of the feature ", quoted(name), " repeats. If it holds ids, name it 'node'.")
  }
  Matrix::sparseMatrix(
    known, match(column[known], values),
    x = 1, dims = c(length(column), length(values)),
    dimnames = list(NULL, sprintf("%s=%s", name, values))
  )
}
