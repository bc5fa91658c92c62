# No edge joins these cliques, and half of them have no known node. Only features tell their class.
graph <- igraph::disjoint_union(rep(list(igraph::make_full_graph(10)), 40))
igraph::V(graph)$name <- paste0("n", 1:400)
side <- rep(c("odd", "even"), each = 10, times = 20)
known <- stats::setNames(side, igraph::V(graph)$name)[seq(5, 200, by = 5)]
noise <- matrix(sin(1:1600), 400)
measured <- noise + 8 * (side == "odd")
rownames(measured) <- igraph::V(graph)$name

test_that("features reach where the edges do not", {
  expect_equal(sum(is.na(suppressWarnings(classify_potts(graph, known))$label)), 200)
  expect_identical(classify_potts(graph, known, features = measured)$label, side)
})

test_that("features make communities where the edges have none", {
  noise_only <- igraph::sample_gnm(400, 2000)
  found <- suppressWarnings(cluster_potts(noise_only, q = 2, features = measured))
  expect_gt(igraph::compare(found$membership, as.integer(factor(side)), "nmi"), 0.8)
})

test_that("rows go by name where there are names, in any form", {
  classes_with <- function(features) {
    classify_potts(graph, known, features = features, seed = 1)$confidence
  }
  reversed <- measured[400:1, ]
  forms <- list(
    unname(measured), reversed, Matrix::Matrix(reversed, sparse = TRUE), as.data.frame(reversed),
    data.frame(node = factor(rownames(reversed)), unname(reversed))
  )
  for (form in forms) expect_identical(classes_with(form), classes_with(measured))
  expect_identical(classes_with(reversed[, 1]), classes_with(measured[, 1, drop = FALSE]))
})

test_that("text and factors are categories, and NA is a missing number", {
  table <- data.frame(side, again = factor(side), size = replace(measured[, 1], 200, NA))
  expect_potts_warning(found <- classify_potts(graph, known, features = table), "missing values")
  expect_identical(found$label, side)
  expect_identical(attr(found, "summary")$features, 5L)
})

test_that("features that do not fit the graph are reported", {
  with_features <- function(features) classify_potts(graph, known, features = features)
  expect_input_error(with_features(measured[-7, ]), "no row for the node 'n7'")
  expect_input_error(with_features(noise[-7, ]), "covers 399")
  expect_input_error(with_features(data.frame(age = c(1, Inf, 3:400))), "row 2 and column 'age'")
  expect_input_error(with_features(matrix("a", 400)), "matrix of numbers")
  expect_potts_warning(with_features(rbind(measured, stranger = 1)), "'stranger'")
  expect_potts_warning(with_features(data.frame(side, planet = "Earth")), "planet=Earth")
  expect_potts_warning(with_features(cbind(measured, 1)), "column 5")
})
