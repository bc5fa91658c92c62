cluster_potts <- function(graph, weights = NULL, q = NULL, resolution = NULL, ...,
                          features = NULL, pins = NULL, init = NULL,
                          seed = NULL, deterministic = TRUE) {
  options <- seeded_options(
    q = q, resolution = resolution, ..., seed = seed, deterministic = deterministic
  )
  graph <- build_graph(graph, weights, options)
  on.exit(free_graph(graph))
  settings <- list(
    options = options,
    features = as_features(features, graph),
    pins = as_assignments(pins, graph, "`pins`"),
    init = as_assignments(init, graph, "`init`", skip_unknown = TRUE)
  )
  new_communities(.Call(c_find_communities, graph$pointer, settings), graph)
}
