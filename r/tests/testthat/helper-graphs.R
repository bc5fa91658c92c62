# Cliques in a ring, with one edge from each to the next. Any seed finds them.
ring_edges <- function(cliques = 4, size = 10) {
  pairs <- t(utils::combn(size, 2))
  starts <- (seq_len(cliques) - 1) * size
  inner <- do.call(rbind, lapply(starts, function(start) pairs + start))
  ends <- rbind(inner, cbind(starts + 1, (starts + size + 1) %% (cliques * size) + 1))
  data.frame(from = as.integer(ends[, 1]), to = as.integer(ends[, 2]))
}

ring_graph <- function(...) {
  igraph::graph_from_edgelist(as.matrix(ring_edges(...)), directed = FALSE)
}

ring_cliques <- function(cliques = 4, size = 10) {
  rep(seq_len(cliques), each = size)
}

with_ids <- function(edges, ids) {
  data.frame(from = ids[edges$from], to = ids[edges$to])
}

# Groups so faint that the labels depend on the seed, and on the order of the nodes.
faint_graph <- function(nodes = 600) {
  chances <- (matrix(2, 3, 3) + diag(9, 3)) / nodes * 1.5
  igraph::sample_sbm(nodes, chances, rep(nodes / 3, 3))
}

write_table <- function(table) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(table, path, row.names = FALSE, fileEncoding = "UTF-8")
  path
}

expect_same_groups <- function(found, expected) {
  renumbered <- function(labels) match(labels, unique(labels))
  testthat::expect_identical(renumbered(as.vector(found)), renumbered(as.vector(expected)))
}

expect_input_error <- function(call, pattern) {
  testthat::expect_error(call, pattern, class = "pottsbp_input_error")
}

expect_option_error <- function(call, pattern) {
  testthat::expect_error(call, pattern, class = "pottsbp_option_error")
}

expect_potts_warning <- function(call, pattern) {
  testthat::expect_warning(call, pattern, class = "pottsbp_warning")
}
