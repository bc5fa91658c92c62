# The arguments with dots have the names that they have in Seurat's FindClusters().
# nolint start: object_name_linter.
cluster_seurat <- function(object, graph.name = NULL, cluster.name = "pottsbp", resolution = NULL,
                           ..., features = NULL, random.seed = NULL, verbose = TRUE) {
  # nolint end
  if (!inherits(object, "Seurat")) {
    fail("input", "`object` must be a Seurat object, but is ", describe_class(object))
  }
  if (!is_text(cluster.name) || !nzchar(cluster.name)) {
    fail("option", "`cluster.name` must be the name of one column")
  }
  graph <- neighbor_graph(object, graph.name)
  features <- cell_features(object, features)
  search <- function(...) cluster_potts(graph, ..., features = features)
  options <- c(without_louvain_options(list(...)), seed = random.seed)
  columns <- paste0(cluster.name, if (length(resolution) > 1) paste0("_res.", resolution))
  for (run in seq_along(columns)) {
    found <- do.call(search, c(options, resolution = unname(resolution[run])))
    object <- store_clusters(object, found, columns[run])
    report_clusters(found, verbose)
  }
  object
}

without_louvain_options <- function(options) {
  idle <- intersect(
    names(options), c("algorithm", "modularity.fxn", "n.start", "n.iter", "group.singletons")
  )
  for (name in idle) warn("`", name, "` belongs to FindClusters(), and has no effect here")
  options[idle] <- NULL
  options
}

neighbor_graph <- function(object, name) {
  if (is.null(name)) name <- paste0(SeuratObject::DefaultAssay(object), "_snn")
  present <- SeuratObject::Graphs(object)
  if (!is_text(name) || !name %in% present) {
    others <- if (length(present) > 0) paste(", or set `graph.name` to", toString(quoted(present)))
    fail("input", "the object has no graph ", quoted(name[1]), ". Run FindNeighbors()", others, ".")
  }
  object[[name]]
}

cell_features <- function(object, features) {
  if (!is_text(features)) {
    return(features)
  }
  if (!features %in% SeuratObject::Reductions(object)) {
    fail("input", "`features` is ", quoted(features), ", but the object has no such reduction")
  }
  SeuratObject::Embeddings(object, reduction = features)
}

store_clusters <- function(object, found, column) {
  # Seurat numbers its clusters from 0. A cell that the graph lacks gets NA.
  rows <- match(colnames(object), found$names)
  clusters <- structure(factor(as.integer(found$membership) - 1L)[rows], names = colnames(object))
  object[[column]] <- clusters
  object[[paste0(column, "_confidence")]] <- unname(found$confidence[rows])
  object[["seurat_clusters"]] <- clusters
  SeuratObject::Idents(object) <- clusters
  object@misc[[column]] <- found
  object
}

report_clusters <- function(found, verbose) {
  if (found$status == "no_structure") {
    warn("the status is 'no_structure': these clusters are no better than chance")
  }
  if (isTRUE(verbose)) {
    message(sprintf(
      "Clusters: %d. Mean confidence: %.3f.",
      found$summary$communities, found$summary$mean_confidence
    ))
  }
}
