# Runs the command that POTTSBP_COMMAND names, and reads the table that it prints.
command_table <- function(...) {
  command <- Sys.getenv("POTTSBP_COMMAND")
  testthat::skip_if(command == "", "POTTSBP_COMMAND is not set")
  utils::read.delim(text = system2(command, c(..., "--quiet"), stdout = TRUE, stderr = FALSE))
}

expect_labels_of_command <- function(labels, path, seed) {
  expected <- command_table("detect", path, "--seed", seed, "--deterministic")
  testthat::expect_equal(as.vector(labels), expected$community)
}

test_that("an igraph graph gets the command's labels", {
  path <- tempfile(fileext = ".graphml")
  for (graph in list(igraph::make_graph("Zachary"), faint_graph())) {
    igraph::write_graph(graph, path, "graphml")
    found <- suppressWarnings(cluster_potts(graph, seed = 5))
    expect_labels_of_command(found$membership - 1, path, 5)
  }
})

test_that("a data frame gets the command's labels, whatever its ids", {
  edges <- igraph::as_data_frame(faint_graph())
  edges <- edges[sample(nrow(edges)), ]
  for (ids in list(sample(600), sample(600) - 9L, factor(sample(600), 600:1), paste0("n", 1:600))) {
    table <- with_ids(edges, ids)
    found <- suppressWarnings(cluster_potts(table, seed = 5))
    expect_labels_of_command(found$membership - 1, write_table(table), 5)
  }
})

test_that("Seurat's cells get the command's labels", {
  skip_if_not_installed("SeuratObject")
  path <- tempfile(fileext = ".mtx")
  Matrix::writeMM(SeuratObject::pbmc_small[["RNA_snn"]], path)
  cells <- cluster_seurat(SeuratObject::pbmc_small, random.seed = 5, verbose = FALSE)
  expect_labels_of_command(as.integer(as.character(SeuratObject::Idents(cells))), path, 5)
})

test_that("known labels and features give the command's classes", {
  edges <- igraph::as_data_frame(faint_graph())
  nodes <- sort(unique(unlist(edges)))
  group <- (nodes - 1) %/% 200
  known <- data.frame(node = nodes, label = c("c", "a", "b")[group + 1])[nodes %% 20 == 0, ]
  features <- data.frame(node = nodes, x = round(group + stats::rnorm(length(nodes)), 2))
  expected <- command_table(
    "classify", write_table(edges), "--known", write_table(known),
    "--features", write_table(features), "--seed", 5
  )
  found <- classify_potts(edges, known, features = features, seed = 5)
  expect_identical(found$label, expected$label)
})

test_that("the command updates a tracker's file as R does", {
  tracker <- track_potts(ring_edges())
  state <- write_tracker(tracker, tempfile())
  added <- data.frame(from = 41, to = 13:19)
  expected <- command_table("update", state, "--add", write_table(added))
  update_tracker(tracker, added)
  found <- tracked_communities(tracker)
  expect_equal(found$nodes, expected$node)
  expect_equal(found$membership - 1, expected$community)
})
