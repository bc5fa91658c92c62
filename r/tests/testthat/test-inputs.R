test_that("every form of one weighted graph gives the same result", {
  graph <- igraph::add_edges(faint_graph(), rbind(1:600, c(2:600, 1)))
  graph <- igraph::simplify(graph)
  igraph::E(graph)$weight <- sample(1:4, igraph::ecount(graph), replace = TRUE) / 2
  sparse <- igraph::as_adjacency_matrix(graph, attr = "weight")
  edges <- igraph::as_data_frame(graph)
  result_of <- function(input) {
    found <- suppressWarnings(cluster_potts(input, seed = 7))
    list(found$membership, unname(found$confidence))
  }
  forms <- list(
    sparse, as.matrix(sparse), Matrix::triu(sparse), Matrix::forceSymmetric(sparse),
    methods::as(sparse, "TsparseMatrix"), methods::as(sparse, "RsparseMatrix"),
    edges, edges[3:1], write_table(edges)
  )
  for (form in forms) expect_identical(result_of(form), result_of(graph))
})

test_that("pattern and logical matrices and tables of counts are graphs", {
  sparse <- igraph::as_adjacency_matrix(ring_graph())
  counts <- with(ring_edges(), table(factor(from, 1:40), factor(to, 1:40)))
  for (form in list(methods::as(sparse, "nMatrix"), sparse > 0, as.matrix(sparse) > 0, counts)) {
    found <- cluster_potts(form)
    expect_same_groups(found$membership, ring_cliques())
    expect_false(found$summary$weighted)
  }
})

test_that("the columns of a matrix are matched to its rows by name", {
  dense <- as.matrix(igraph::as_adjacency_matrix(ring_graph()))
  dimnames(dense) <- list(1:40, 1:40)
  expect_same_groups(cluster_potts(dense[, 40:1])$membership, ring_cliques())
  expect_identical(cluster_potts(as.matrix(data.frame(dense)))$names, as.character(1:40))
  expect_input_error(cluster_potts(data.frame(dense)), "looks like an adjacency matrix")
  colnames(dense)[3] <- "other"
  expect_input_error(cluster_potts(dense), "a row '3', but no such column")
})

test_that("ids come back as they went in", {
  text <- c("NA", " a", "007", "7", "Zo\u00eb", "\u6771\u4eac", paste0("n", 7:40))
  kinds <- list(
    text, factor(text, levels = c("unused", rev(text))), ordered(text), -20:19, 1:40 * 1e5,
    2^53 - 1:40, as.Date("2020-01-01") + 1:40
  )
  if (requireNamespace("bit64", quietly = TRUE)) {
    kinds <- c(kinds, list(bit64::as.integer64("9007199254740992") + 1:40))
  }
  for (ids in kinds) {
    table <- as.data.frame(cluster_potts(with_ids(ring_edges(), ids)))
    rows <- match(as.character(ids), as.character(table$node))
    expect_identical(table$node[rows], ids)
    expect_same_groups(table$community[rows], ring_cliques())
  }
  expect_identical(cluster_potts(with_ids(ring_edges(), 1:40 * 1e5))$names[1], "100000")
})

test_that("the two columns may differ in type, levels or encoding", {
  edges <- ring_edges()
  latin <- with_ids(edges, paste0("\u00e9", 1:40))
  latin$to <- iconv(latin$to, "UTF-8", "latin1")
  forms <- list(
    data.frame(from = factor(edges$from), to = factor(edges$to)),
    data.frame(from = edges$from * 1e5, to = paste0(edges$to, "00000")),
    latin
  )
  for (form in forms) expect_equal(as.vector(igraph::sizes(cluster_potts(form))), rep(10, 4))
})

test_that("weights follow igraph's conventions", {
  graph <- igraph::make_full_graph(20)
  ends <- igraph::as_edgelist(graph)
  calls <- ifelse((ends[, 1] <= 10) == (ends[, 2] <= 10), 20, 1)
  igraph::E(graph)$calls <- calls
  halves <- rep(1:2, each = 10)
  expect_same_groups(cluster_potts(graph, weights = calls)$membership, halves)
  expect_same_groups(cluster_potts(graph, weights = "calls")$membership, halves)
  igraph::E(graph)$weight <- calls
  expect_same_groups(cluster_potts(graph)$membership, halves)
  expect_length(cluster_potts(graph, weights = NA), 1)
})

test_that("what is dropped or merged is noted, and parallel edges count", {
  parallel <- igraph::add_edges(ring_graph(), c(1, 2, 1, 2))
  found <- cluster_potts(parallel)
  expect_equal(igraph::modularity(found), igraph::modularity(parallel, found$membership))
  expect_identical(found$notes, "repeated edges merged: 2")

  directed <- igraph::graph_from_edgelist(rbind(as.matrix(ring_edges()), c(5, 5)))
  expect_output(print(cluster_potts(directed)), "directions dropped; self-loops dropped: 1")
})

test_that("graphs without edges or nodes have a result", {
  empty <- list(igraph::make_empty_graph(0), matrix(0, 0, 0), ring_edges()[0, ])
  for (form in empty) expect_identical(nrow(as.data.frame(cluster_potts(form))), 0L)
  expect_equal(sort(cluster_potts(matrix(0, 3, 3))$membership), 1:3)
})

test_that("columns that may have been misread give a warning", {
  edges <- stats::setNames(ring_edges(), c("a", "b"))
  expect_potts_warning(cluster_potts(cbind(edges, calls = 2)), "'calls' of the graph is not used")
  expect_no_warning(cluster_potts(cbind(edges, calls = 2), weights = NA))
  numbered <- cbind(X = seq_len(nrow(edges)), edges)
  expect_match(capture_warnings(cluster_potts(numbered)), "'X' counts the rows", all = FALSE)
})

test_that("bad input is an error that names the place", {
  edges <- ring_edges()
  changed <- function(column, value) {
    edges$weight <- 1
    edges[[column]][5] <- value
    edges
  }
  expect_input_error(cluster_potts(changed("to", NA)), "'to' of the graph has no node in row 5")
  expect_input_error(cluster_potts(changed("to", "")), "no node in row 5")
  expect_input_error(cluster_potts(changed("from", 1.5)), "1.5 in row 5")
  expect_input_error(cluster_potts(changed("from", 2^53)), "9007199254740992 in row 5")
  expect_input_error(cluster_potts(changed("weight", NA)), "'weight' has NA for edge 5")
  expect_input_error(cluster_potts(changed("weight", "x")), "'weight' must hold numbers")
  expect_input_error(cluster_potts(edges, weights = "calls"), "'calls'")
  expect_input_error(cluster_potts(edges, weights = 1:3), "length 3, but there are 184 edges")
  expect_input_error(cluster_potts(as.matrix(edges)), "must be square")
  expect_input_error(cluster_potts(matrix(c(0, NA, 1, 0), 2)), "NA in row 2 and column 1")
  expect_input_error(cluster_potts(list(1, 2)), "of class 'list'")
  twice <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "b"))
  expect_input_error(cluster_potts(twice, duplicates = "error"), "nodes 'b' and 'c'")
})

test_that("a file is read with the reader's options, and its messages name R's arguments", {
  ids <- c("Zo\u00eb", "\u6771\u4eac", "007", paste0("n", 4:40))
  path <- tempfile()
  rows <- with(with_ids(ring_edges(), ids), paste("x", from, to, 2, sep = "|"))
  writeLines(enc2utf8(rows), path, useBytes = TRUE)
  file <- graph_file(path, delimiter = "|", header = FALSE, source_column = 2, target_column = 3)
  found <- cluster_potts(file, weights = 4)
  expect_identical(found$nodes, ids)
  expect_true(found$summary$weighted)
  expect_false(cluster_potts(file, weights = NA)$summary$weighted)

  expect_option_error(cluster_potts(graph_file(path, decimal = "x")), "graph_file\\(decimal = \\)")
  expect_option_error(cluster_potts(graph_file(path, format = "pdf")), "graphml")
  expect_option_error(graph_file(path, header = "yes"), "`header` must be TRUE or FALSE")
  expect_error(cluster_potts(file.path(path, "absent.txt")), "absent.txt", class = "pottsbp_error")
})
