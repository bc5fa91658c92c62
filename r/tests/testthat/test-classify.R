test_that("known labels spread, and keep their type", {
  classes <- factor(c("d", "c", "b", "a"), levels = c("a", "b", "c", "d", "unused"))
  known <- classes[ring_cliques()]
  known[-c(5, 15, 25, 35)] <- NA
  found <- classify_potts(ring_graph(), known)
  expect_identical(found$node, 1:40)
  expect_identical(found$label, classes[ring_cliques()])
  expect_identical(attr(found, "summary")$known_nodes, 4L)

  by_name <- classify_potts(ring_edges(), c("35" = 0.5, "25" = 7, "15" = 0, "5" = -1))
  expect_identical(by_name$label, c(-1, 0, 7, 0.5)[ring_cliques()])
})

test_that("an empty label is an unknown one", {
  found <- classify_potts(ring_graph(), c("5" = "a", "6" = "", "25" = "b"))
  expect_identical(found$label[6], "a")
})

test_that("a node that no known one can reach gets NA", {
  graph <- igraph::add_vertices(ring_graph(), 1)
  found <- suppressWarnings(classify_potts(graph, c("5" = "a", "25" = "b")))
  expect_identical(is.na(found$label), 1:41 == 41)
  expect_identical(found$confidence[41], 0)
})

test_that("a label with a low probability is overruled", {
  known <- data.frame(node = 1:40, label = letters[ring_cliques()], probability = 1)
  known[5, c("label", "probability")] <- list("c", 0.3)
  expect_identical(classify_potts(ring_graph(), known)$label[5], "a")
  expect_identical(classify_potts(ring_graph(), known[1:2])$label[5], "c")
  known$probability[7] <- 2
  expect_input_error(classify_potts(ring_graph(), known), "'2' in row 7")
})

test_that("labels that do not fit the graph are an error", {
  graph <- ring_graph()
  expect_input_error(classify_potts(graph, c("a", "b")), "all 40 of them, but it covers 2")
  expect_input_error(classify_potts(graph, c("1" = "a", "41" = "b")), "'41'")
  expect_input_error(classify_potts(graph, c(x = "a")), "no node of `known` is in the graph")
  expect_input_error(classify_potts(graph, rep(NA, 40)), "label")
  expect_option_error(classify_potts(graph, c("1" = "a"), q = 2), "not of classify")
})
