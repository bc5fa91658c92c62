# Turns any kind of input into the library's graph. The result is a list of:
#   pointer   the graph, which the caller gives to free_graph()
#   nodes     each node's id
#   named     whether those came with the input, and are not just 1, 2, ...
#   declared  whether the input lists its nodes, so that the user knows their order
#   reading   the choices that also hold for changes to the graph: no_weights, duplicates,
#             bipartite, and the columns of a table
#   notes     what was dropped or inferred
build_graph <- function(input, weights, options) {
  if (is_text(input)) input <- graph_file(input)
  build <- if (inherits(input, "igraph")) {
    graph_of_igraph
  } else if (is_matrix(input)) {
    graph_of_matrix
  } else if (is.data.frame(input)) {
    graph_of_edge_table
  } else if (inherits(input, "potts_graph_file")) {
    graph_of_file
  } else {
    fail(
      "input", "the graph must be an igraph graph, a matrix, a data frame of edges or one path, ",
      "but is ", describe_class(input), if (inherits(input, "Seurat")) ". Use cluster_seurat()."
    )
  }
  options <- options[names(options) %in% c("threads", "duplicates")]
  if (is.null(options$duplicates)) options$duplicates <- default_duplicates(input)
  graph <- build(input, weights, options)
  graph$reading <- list(
    no_weights = ignores_weights(weights), duplicates = options$duplicates,
    bipartite = inherits(input, "potts_graph_file") && isTRUE(input$bipartite),
    columns = graph$columns
  )
  graph$notes <- c(
    as.character(graph$notes),
    if (graph$self_loops > 0) paste("self-loops dropped:", as_text(graph$self_loops)),
    if (graph$repeats > 0) paste("repeated edges merged:", as_text(graph$repeats))
  )
  graph
}

# Parallel edges count as a weight, as they do in igraph's modularity.
default_duplicates <- function(input) {
  if (inherits(input, "igraph") && igraph::any_multiple(input)) "sum" else "auto"
}

# The garbage collector does not know how large a graph is, and would be in no hurry.
free_graph <- function(graph) {
  .Call(c_free_graph, graph$pointer)
}

declared_nodes <- function(ids, count) {
  if (is.null(ids)) {
    return(list(nodes = seq_len(count), named = FALSE, declared = TRUE))
  }
  if (!is.atomic(ids)) fail("input", "the names of the nodes must be numbers or text, not a list")
  list(nodes = ids, named = TRUE, declared = TRUE)
}

graph_of_edges <- function(edges, nodes, options) {
  naming_nodes(nodes, .Call(c_graph_from_edges, length(nodes), edges, as_settings(options)))
}

graph_of_igraph <- function(input, weights, options) {
  ends <- igraph::as_edgelist(input, names = FALSE)
  edges <- list(
    sources = as.integer(ends[, 1]), targets = as.integer(ends[, 2]),
    weights = edge_weights(weights, igraph::edge_attr(input), nrow(ends))
  )
  about <- declared_nodes(igraph::vertex_attr(input, "name"), igraph::vcount(input))
  about$notes <- if (igraph::is_directed(input)) "directions dropped"
  c(graph_of_edges(edges, about$nodes, options), about)
}

graph_of_matrix <- function(input, weights, options) {
  if (!is.null(weights) && !ignores_weights(weights)) {
    fail("option", "a matrix holds its own weights, so `weights` must be NULL or NA")
  }
  sparse <- as_adjacency(input)
  rows <- sparse_rows(sparse)
  if (ignores_weights(weights) || all(rows$values == 1)) rows$values <- NULL
  about <- declared_nodes(rownames(sparse), nrow(sparse))
  c(naming_nodes(about$nodes, .Call(c_graph_from_rows, rows, as_settings(options))), about)
}

graph_of_edge_table <- function(input, weights, options) {
  edges <- read_edge_table(input, weights, "the graph")
  nodes <- distinct_ids(edges$sources, edges$targets)
  graph <- graph_of_edges(numbered_edges(edges, nodes), nodes, options)
  columns <- list(weight_column = if (is_text(weights)) weights else "")
  c(graph, list(nodes = nodes, named = TRUE, declared = FALSE, columns = columns))
}
