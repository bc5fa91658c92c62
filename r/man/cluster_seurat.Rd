\name{cluster_seurat}
\alias{cluster_seurat}
\title{Cluster the Cells of a Seurat Object}
\description{
Takes the place of Seurat's \code{FindClusters}. Call it after \code{FindNeighbors}.
}
\usage{
cluster_seurat(object, graph.name = NULL, cluster.name = "pottsbp",
               resolution = NULL, ..., features = NULL,
               random.seed = NULL, verbose = TRUE)
}
\arguments{
\item{object}{A Seurat object.}
\item{graph.name}{The graph to use. By default it is the default assay's graph of shared
  neighbours, such as \code{"RNA_snn"}.}
\item{cluster.name}{The column of the metadata that gets the clusters.}
\item{resolution}{Above 1 gives smaller clusters than the default, and below 1 larger ones. It is
  relative to the default, so a value that you used with \code{FindClusters} does not carry over.
  With several values, each gets a column such as \code{pottsbp_res.2}, and the last one sets the
  identities.}
\item{\dots}{Other arguments of \code{\link{cluster_potts}}, such as \code{q} or \code{min_size}.
  Those that choose and tune the algorithm of \code{FindClusters} have no effect, and give a
  warning.}
\item{features}{The name of a reduction, such as \code{"pca"}, or features as for
  \code{\link{cluster_potts}}. They are of use when the graph says something else than they do, as
  a graph of the cells' places in a tissue does.}
\item{random.seed}{The seed. By default, \code{\link{set.seed}} governs it.}
\item{verbose}{Whether to report the number of clusters.}
}
\value{
The object with new identities, numbered from 0 as in Seurat. They are also in the columns
\code{seurat_clusters} and \code{pottsbp} of the metadata, and \code{pottsbp_confidence} has each
cell's confidence. \code{Misc(object, "pottsbp")} is the whole result of \code{\link{cluster_potts}},
whose numbers start at 1. \code{cluster.name} replaces \code{pottsbp} in these names.

There is a warning if the clusters are no better than chance.
}
\examples{
if (requireNamespace("SeuratObject", quietly = TRUE)) {
  set.seed(1)
  cells <- cluster_seurat(SeuratObject::pbmc_small)
  print(table(SeuratObject::Idents(cells)))
  print(summary(cells$pottsbp_confidence))
}
}
