update_tracker <- function(tracker, add = NULL, remove = NULL, to = NULL,
                           weights = NULL, duplicates = NULL, threads = NULL) {
  record <- tracker_record(tracker)
  # What the arguments leave open is as it was for the first graph.
  if (is.null(weights) && record$reading$no_weights) weights <- NA
  if (is.null(duplicates) && record$reading$duplicates != "auto") {
    duplicates <- record$reading$duplicates
  }
  columns <- record$reading$columns
  if (is.null(weights)) weights <- earlier_weights(if (is.null(to)) add else to, columns)
  add <- with_ends_first(add, columns)
  remove <- with_ends_first(remove, columns)
  to <- with_ends_first(to, columns)
  options <- as_options(list(duplicates = duplicates, threads = threads))
  if (is.null(to)) {
    return(list2DF(update_by_edges(tracker, record, add, remove, weights, options)))
  }
  if (!is.null(add) || !is.null(remove)) {
    fail("option", "`to` is the whole new graph, so it cannot go with `add` or `remove`")
  }
  list2DF(update_to_graph(tracker, record, to, weights, options))
}

# The first table's column of weights, if this one should have it too.
earlier_weights <- function(table, columns) {
  name <- columns$weight_column
  is_file <- is_text(table) || inherits(table, "potts_graph_file")
  if (isTRUE(nzchar(name)) && (is_file || name %in% names(table))) name
}

# By the names that the ends' columns had in the first table.
with_ends_first <- function(table, columns) {
  if (!is.data.frame(table)) {
    return(table)
  }
  ends <- match(tolower(c(columns$source_column, columns$target_column)), tolower(names(table)))
  if (length(ends) < 2 || anyNA(ends)) {
    return(table)
  }
  as.data.frame(table)[union(ends, seq_along(table))]
}

update_by_edges <- function(tracker, record, add, remove, weights, options) {
  added <- read_batch(add, weights, record, "`add`")
  removed <- read_batch(remove, NA, record, "`remove`")
  batch <- list(removed = removed_edges(removed, record$nodes))
  ends <- distinct_ids(added$sources, added$targets)
  newcomers <- ends[is.na(match_ids(ends, record$nodes))]
  if (length(newcomers) > 0) record <- with_nodes(record, newcomers)
  batch$added <- numbered_edges(added, record$nodes)
  batch$new_nodes <- length(newcomers)
  record$notes <- NULL
  naming_nodes(
    record$nodes, .Call(c_update_by_edges, tracker$pointer, batch, record, as_settings(options))
  )
}

read_batch <- function(table, weights, record, argument) {
  if (is.null(table)) {
    return(list(sources = integer(), targets = integer()))
  }
  edges <- read_edge_table(table, weights, argument)
  if (record$reading$bipartite) {
    edges$sources <- sprintf("left_%s", as_text(edges$sources))
    edges$targets <- sprintf("right_%s", as_text(edges$targets))
  }
  edges
}

removed_edges <- function(edges, nodes) {
  numbered <- numbered_edges(edges, nodes)
  row <- which(is.na(numbered$sources) | is.na(numbered$targets))[1]
  if (!is.na(row)) {
    id <- if (is.na(numbered$sources[row])) edges$sources[row] else edges$targets[row]
    fail("input", "`remove` has the node ", quoted(id), " in row ", row, ", which the graph lacks")
  }
  numbered
}

with_nodes <- function(record, newcomers) {
  if (is.factor(record$nodes)) newcomers <- factor(as_text(newcomers))
  record$nodes <- join_ids(record$nodes, newcomers)
  # A graph without names stays so while each node's id is its position.
  record$named <- record$named || !are_positions(record$nodes)
  record
}

update_to_graph <- function(tracker, record, to, weights, options) {
  graph <- build_graph(to, weights, options)
  on.exit(free_graph(graph))
  next_record <- new_record(graph, "`to`")
  next_record$reading <- record$reading
  earlier <- match_ids(graph$nodes, record$nodes)
  if (length(record$nodes) > 0) check_overlap(earlier, graph$nodes, record$nodes, "`to`")
  settings <- as_settings(options)
  .Call(c_update_to_graph, tracker$pointer, graph$pointer, earlier, next_record, settings)
}
