test_that("cluster_seurat() sets the identities and the confidence", {
  skip_if_not_installed("SeuratObject")
  before <- SeuratObject::pbmc_small
  expect_message(cells <- cluster_seurat(before, random.seed = 3), "Mean confidence")
  found <- cluster_potts(before[["RNA_snn"]], seed = 3)
  clusters <- structure(factor(found$membership - 1), names = colnames(before))
  expect_identical(SeuratObject::Idents(cells), clusters)
  expect_identical(cells$seurat_clusters, clusters)
  expect_identical(cells$pottsbp, clusters)
  expect_identical(cells$pottsbp_confidence, found$confidence)
  expect_identical(SeuratObject::Misc(cells, "pottsbp")$levels, found$levels)
  expect_identical(cells[[]][names(before[[]])], before[[]])
})

test_that("it takes the arguments of FindClusters()", {
  skip_if_not_installed("SeuratObject")
  cells <- SeuratObject::pbmc_small
  ring <- igraph::as_adjacency_matrix(ring_graph(16, 5))
  dimnames(ring) <- list(colnames(cells), colnames(cells))
  ring <- SeuratObject::as.Graph(ring)
  SeuratObject::DefaultAssay(ring) <- "RNA"
  cells[["ring"]] <- ring
  expect_silent(
    named <- cluster_seurat(cells, "ring", cluster.name = "mine", q = 16, verbose = FALSE)
  )
  expect_same_groups(named$mine, ring_cliques(16, 5))
  expect_identical(levels(named), as.character(0:15))

  several <- cluster_seurat(cells, "ring", resolution = c(0.01, 1), verbose = FALSE)
  expect_lt(nlevels(several$pottsbp_res.0.01), nlevels(several$pottsbp_res.1))
  expect_identical(SeuratObject::Idents(several), several$pottsbp_res.1)

  with_pca <- cluster_seurat(cells, features = "pca", verbose = FALSE)
  expect_identical(SeuratObject::Misc(with_pca, "pottsbp")$summary$features, ncol(cells[["pca"]]))

  expect_potts_warning(cluster_seurat(cells, algorithm = 4, verbose = FALSE), "has no effect")
  expect_input_error(cluster_seurat(cells, "other"), "no graph 'other'.*'RNA_snn'")
  expect_input_error(cluster_seurat(cells, features = "umap"), "no such reduction")
  expect_input_error(cluster_potts(cells), "cluster_seurat")
})

test_that("cluster_potts() serves as bluster's cluster.fun", {
  skip_if_not_installed("bluster")
  blobs <- rep(1:3, each = 15)
  points <- matrix(stats::runif(45 * 5), 45) + 100 * blobs
  how <- bluster::NNGraphParam(k = 14, type = "number", cluster.fun = cluster_potts)
  expect_same_groups(bluster::clusterRows(points, how), blobs)
})
