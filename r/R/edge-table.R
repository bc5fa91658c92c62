# The ids at the ends of a data frame's edges, and their weights. `argument` names it in messages.
read_edge_table <- function(table, weights, argument) {
  if (!is.data.frame(table) || ncol(table) < 2) {
    fail("input", argument, " must be a data frame with a column for each end of an edge")
  }
  columns <- as.list(table)
  ends <- end_columns(table)
  for (end in ends) {
    check_ids(columns[[end]], paste("the column", quoted(names(columns)[end]), "of", argument))
  }
  values <- edge_weights(weights, columns[-ends], nrow(table))
  numbers <- Filter(is.numeric, columns[-ends])
  if (is.null(weights) && is.null(values) && length(numbers) > 0) {
    warn(
      "the column ", quoted(names(numbers)[1]), " of ", argument, " is not used. ",
      "Name it in `weights`, or give weights = NA."
    )
  }
  list(sources = columns[[ends[1]]], targets = columns[[ends[2]]], weights = values)
}

end_columns <- function(table) {
  for (pair in list(c("from", "to"), c("source", "target"), c("src", "dst"))) {
    ends <- match(pair, tolower(names(table)))
    if (!anyNA(ends)) {
      return(ends)
    }
  }
  if (may_be_adjacency(table)) {
    fail(
      "input", "the data frame looks like an adjacency matrix. If it is one, pass as.matrix() of ",
      "its numbers. If it lists edges, name the columns of their ends 'from' and 'to'."
    )
  }
  if (ncol(table) > 2 && counts_rows(table[[1]])) {
    warn(
      "the column ", quoted(names(table)[1]), " counts the rows, but is read as one end of the ",
      "edges. Name the columns of the ends 'from' and 'to'."
    )
  }
  1:2
}

# Its first column may hold the names of the rows.
may_be_adjacency <- function(table) {
  square <- nrow(table) > 3 && (ncol(table) - nrow(table)) %in% 0:1
  (square && all(vapply(as.list(table)[-1], is.numeric, TRUE))) ||
    identical(rownames(table), names(table))
}

counts_rows <- function(column) {
  is_plain_number(column) && length(column) > 2 && isTRUE(all(diff(column) == 1))
}

# The same edges between positions in `nodes`.
numbered_edges <- function(edges, nodes) {
  edges$sources <- match_ids(edges$sources, nodes)
  edges$targets <- match_ids(edges$targets, nodes)
  edges
}
