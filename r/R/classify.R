classify_potts <- function(graph, known, weights = NULL, ..., features = NULL, seed = NULL) {
  options <- seeded_options(..., seed = seed)
  graph <- build_graph(graph, weights, options)
  on.exit(free_graph(graph))
  given <- node_values(known, "label", graph, "`known`")
  # In the order of first appearance, as the command numbers them.
  classes <- unique(given$values)
  labels <- list(
    nodes = given$positions,
    labels = match_ids(given$values, classes),
    probabilities = known_probabilities(known, given$rows)
  )
  settings <- as_settings(options, graph, features)
  found <- .Call(c_classify_nodes, graph$pointer, labels, settings)
  structure(
    data.frame(node = graph$nodes, label = classes[found$labels], confidence = found$confidence),
    summary = read_summary(found$summary), notes = graph$notes
  )
}

known_probabilities <- function(known, rows) {
  values <- if (is.data.frame(known)) known[["probability"]][rows]
  if (is.null(values)) {
    return(NULL)
  }
  bad <- if (is.numeric(values)) which(is.na(values) | values < 0 | values > 1)[1] else 1
  if (!is.na(bad)) {
    fail(
      "input", "`known` has the probability ", quoted(values[bad]), " in row ", rows[bad],
      ", which is no number from 0 to 1"
    )
  }
  as.double(values)
}
