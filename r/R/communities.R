# igraph's "communities" with our fields. It is plain data, and so survives saveRDS().
new_communities <- function(found, graph) {
  summary <- read_summary(found$summary)
  names <- if (graph$named) as_text(graph$nodes)
  levels <- matrix(
    as.integer(unlist(found$levels)), length(graph$nodes), length(found$levels),
    dimnames = list(names, sprintf("level_%d", seq_along(found$levels)))
  )
  fields <- list(
    # igraph's own functions give doubles.
    membership = as.double(found$labels),
    modularity = summary$modularity,
    names = names,
    vcount = length(graph$nodes),
    algorithm = "Potts belief propagation",
    nodes = graph$nodes,
    confidence = structure(found$confidence, names = names),
    levels = levels,
    level = summary[["level"]],
    status = summary$status,
    evidence = summary$evidence,
    table = found$table,
    notes = as.character(graph$notes),
    summary = summary
  )
  structure(Filter(Negate(is.null), fields), class = c("potts_communities", "communities"))
}

community_table <- function(x) {
  if (!inherits(x, "potts_communities")) {
    fail("input", "`x` must be a result of cluster_potts(), but is ", describe_class(x))
  }
  columns <- x$table
  columns$central_members <- lapply(columns$central_members, function(members) x$nodes[members])
  list2DF(columns)
}

print.potts_communities <- function(x, ...) {
  NextMethod()
  cat(sprintf(
    "+ status: %s, evidence: %.1f, mean confidence: %.3f\n",
    x$status, x$evidence, x$summary$mean_confidence
  ))
  if (length(x$notes) > 0) cat("+ notes: ", paste(x$notes, collapse = "; "), "\n", sep = "")
  invisible(x)
}

# igraph's method goes by position, but orders the nodes of a data frame in another way than we do.
plot.potts_communities <- function(x, y, ...) {
  ids <- igraph::vertex_attr(y, "name")
  if (!is.null(x$names) && !is.null(ids) && !identical(x$names, as_text(ids))) {
    order <- match_ids(ids, x$nodes)
    if (anyNA(order)) {
      fail("input", "the graph has the node ", quoted(ids[is.na(order)][1]), ", which `x` lacks")
    }
    x$membership <- x$membership[order]
    x$names <- as.character(ids)
  }
  class(x) <- "communities"
  plot(x, y, ...)
}

as.data.frame.potts_communities <- function(x, ...) {
  data.frame(
    node = x$nodes, community = as.integer(x$membership), confidence = unname(x$confidence)
  )
}
