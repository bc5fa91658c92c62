cluster_potts <- function(graph, weights = NULL, q = NULL, resolution = NULL, ...,
                          features = NULL, pins = NULL, init = NULL,
                          seed = NULL, deterministic = TRUE) {
  options <- seeded_options(
    q = q, resolution = resolution, ..., seed = seed, deterministic = deterministic
  )
  graph <- build_graph(graph, weights, options)
  on.exit(free_graph(graph))
  settings <- as_settings(options, graph, features, pins, init)
  new_communities(.Call(c_find_communities, graph$pointer, settings), graph)
}
