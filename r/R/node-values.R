# The position in the graph of each of `count` values, or NA for a node that the graph lacks.
# `ids` names their nodes, or is NULL if they come in the order of the graph.
node_positions <- function(ids, count, graph, argument) {
  if (is.null(ids)) {
    return(positions_in_order(count, graph, argument))
  }
  check_ids(ids, argument)
  check_distinct(ids, argument)
  if (count == length(graph$nodes) && identical(ids, graph$nodes)) {
    return(seq_len(count))
  }
  check_distinct(graph$nodes, paste(argument, "goes by names, but the graph"))
  positions <- match_ids(ids, graph$nodes)
  if (!graph$named && count == length(graph$nodes) && all(is.na(positions))) {
    return(seq_len(count))
  }
  check_overlap(positions, ids, graph$nodes, argument)
  positions
}

# Ids that all miss the graph's are most likely spelled in another way.
check_overlap <- function(positions, ids, nodes, argument) {
  if (length(ids) > 0 && all(is.na(positions))) {
    fail(
      "input", "no node of ", argument, " is in the graph. They are like ", quoted(ids[1]),
      ", and those of the graph are like ", quoted(nodes[1]), "."
    )
  }
}

positions_in_order <- function(count, graph, argument) {
  if (count != length(graph$nodes)) {
    fail(
      "input", argument, " names no nodes, so it must cover all ", length(graph$nodes),
      " of them, but it covers ", count
    )
  }
  if (!graph$declared && !are_positions(graph$nodes)) {
    fail("input", argument, " must name its nodes, because a list of edges gives them no order")
  }
  seq_len(count)
}

# Takes a vector, a result, or a data frame with the columns "node" and `column`. Returns the values
# that are there, their nodes' positions, and the rows in which they stood.
node_values <- function(given, column, graph, argument, skip_unknown = FALSE) {
  if (inherits(given, "communities")) given <- unclass(igraph::membership(given))
  if (is.data.frame(given) && all(c("node", column) %in% names(given))) {
    ids <- given[["node"]]
    values <- given[[column]]
  } else if (is.atomic(given) && length(dim(given)) <= 1) {
    ids <- names(given)
    values <- unname(given)
  } else {
    fail(
      "input", argument, " must be a vector, or a data frame with the columns 'node' and ",
      quoted(column)
    )
  }
  positions <- node_positions(ids, length(values), graph, argument)
  unknown <- is.na(positions) & !is_missing(values)
  if (any(unknown) && !skip_unknown) {
    fail("input", argument, " has the node ", quoted(ids[unknown][1]), ", which the graph lacks")
  }
  rows <- which(!is.na(positions) & !is_missing(values))
  list(positions = positions[rows], values = values[rows], rows = rows)
}

# Pins or a warm start, for the C++ code.
as_assignments <- function(given, graph, argument, skip_unknown = FALSE) {
  if (is.null(given)) {
    return(NULL)
  }
  found <- node_values(given, "community", graph, argument, skip_unknown)
  numbers <- unclass(found$values)
  if (!is_plain_number(found$values)) {
    fail("input", argument, " must hold numbers, but is ", describe_class(found$values))
  }
  bad <- which(numbers < 1 | numbers != trunc(numbers) | numbers > .Machine$integer.max)[1]
  if (!is.na(bad)) {
    fail(
      "input", argument, " has ", numbers[bad], " for the node ",
      quoted(graph$nodes[found$positions[bad]]), ", but communities are numbered 1, 2, 3, ..."
    )
  }
  list(nodes = found$positions, communities = as.integer(numbers))
}
