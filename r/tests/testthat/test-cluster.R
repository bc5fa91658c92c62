test_that("igraph's functions work on the result", {
  graph <- ring_graph()
  found <- cluster_potts(graph)
  expect_s3_class(found, "communities")
  expect_same_groups(igraph::membership(found), ring_cliques())
  expect_equal(c(igraph::sizes(found)), c("1" = 10, "2" = 10, "3" = 10, "4" = 10))
  expect_length(found, 4)
  expect_equal(igraph::modularity(found), igraph::modularity(graph, igraph::membership(found)))
  expect_equal(sum(igraph::crossing(found, graph)), 4)
  expect_output(print(found), "groups: 4.*status: converged")
})

test_that("confidence, levels, status and evidence come with it", {
  found <- cluster_potts(ring_graph(24, 8))
  expect_identical(found$status, "converged")
  expect_gt(found$evidence, 0)
  expect_true(all(found$confidence > 0.9 & found$confidence <= 1))
  expect_equal(found$levels[, found$level], found$membership)
  expect_equal(unname(apply(found$levels, 2, max)), found$summary$levels$communities)
  expect_identical(unserialize(serialize(found, NULL)), found)
  expect_identical(cluster_potts(igraph::make_full_graph(30))$status, "no_structure")
})

test_that("plot() colours the nodes by name when the graph has them in another order", {
  edges <- ring_edges()[184:1, ]
  graph <- igraph::graph_from_data_frame(edges, directed = FALSE)
  drawn <- new.env()
  # A shape of our own sees the colours that igraph draws with.
  igraph::add_shape("spy", plot = function(coords, v = NULL, params) {
    drawn$colours <- params("vertex", "color")
  })
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plot(cluster_potts(edges), graph, vertex.shape = "spy")
  expect_same_groups(drawn$colours, ring_cliques()[as.integer(igraph::V(graph)$name)])
})

test_that("set.seed() governs the seed, and a given seed leaves R's generator alone", {
  graph <- faint_graph()
  after_seed <- function(seed, threads) {
    set.seed(seed)
    suppressWarnings(cluster_potts(graph, threads = threads))
  }
  first <- after_seed(1, threads = 1)
  expect_identical(as.data.frame(after_seed(1, threads = 2)), as.data.frame(first))
  expect_false(after_seed(2, threads = 1)$summary$seed == first$summary$seed)

  state <- .Random.seed
  again <- suppressWarnings(cluster_potts(graph, seed = first$summary$seed))
  expect_identical(as.data.frame(again), as.data.frame(first))
  expect_identical(.Random.seed, state)
})

test_that("options reach the library by their names", {
  graph <- ring_graph()
  expect_length(cluster_potts(graph, q = 2), 2)
  expect_lte(max(igraph::sizes(suppressWarnings(cluster_potts(graph, max_size = 6)))), 6)
  expect_identical(cluster_potts(graph, method = "mean-field")$summary$method, "mean-field")
  expect_same_groups(cluster_potts(graph, group_sizes = rep(0.25, 4))$membership, ring_cliques())
})

test_that("errors and warnings of the library are conditions", {
  graph <- ring_graph()
  expect_option_error(cluster_potts(graph, max_sise = 5), "max_sise")
  expect_option_error(cluster_potts(graph, q = 2.5), "^q: ")
  expect_option_error(cluster_potts(graph, q = NA), "`q` must be one value")
  expect_option_error(cluster_potts(graph, q = 2, resolution = 2), "cannot go with q")
  expect_option_error(cluster_potts(graph, NULL, NULL, NULL, 5), "must have names")
  expect_error(cluster_potts(graph, memory_limit = 1), class = "pottsbp_memory_error")
  expect_potts_warning(cluster_potts(graph, level = 99), "level")
})

test_that("pins and warm starts count from 1, and go by name", {
  edges <- with_ids(ring_edges(), paste0("n", 1:40))
  pinned <- cluster_potts(edges, q = 4, pins = c(n35 = 1, n25 = 2, n15 = 3, n5 = 4))
  expect_equal(c(igraph::membership(pinned))[paste0("n", 1:40)], 5 - ring_cliques(),
    ignore_attr = TRUE
  )
  expect_identical(cluster_potts(edges, init = pinned)$membership, pinned$membership)
  expect_identical(cluster_potts(edges, init = as.data.frame(pinned))$membership, pinned$membership)

  expect_input_error(cluster_potts(edges, pins = c(n1 = 1, n99 = 2)), "'n99', which the graph")
  expect_input_error(cluster_potts(edges, pins = c(n1 = 0)), "0 for the node 'n1'")
  expect_input_error(cluster_potts(edges, pins = c(n1 = 1, n1 = 2)), "'n1' more than once")
  expect_input_error(cluster_potts(edges, init = ring_cliques()), "must name its nodes")
})
