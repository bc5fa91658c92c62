\name{graph_file}
\alias{graph_file}
\title{Say How to Read a Graph File}
\description{
The functions of this package take the path of a file, and infer its format and layout from its
content. Where that fails, pass \code{graph_file(path, ...)} in place of the path. Whatever you
leave out is still inferred.
}
\usage{
graph_file(path, format = NULL, source_column = NULL, target_column = NULL,
           header = NULL, delimiter = NULL, decimal = NULL, encoding = NULL,
           member = NULL, bipartite = FALSE)
}
\arguments{
\item{path}{A file, which may be compressed or an archive, or a folder with the parts of an edge list.}
\item{format}{\code{"edge-list"}, \code{"adjacency-list"}, \code{"adjacency-matrix"},
  \code{"matrix-market"}, \code{"metis"}, \code{"pajek"}, \code{"gml"}, \code{"graphml"},
  \code{"gexf"}, \code{"node-link"}, \code{"dimacs"}, \code{"sif"} or \code{"binary"}.}
\item{source_column, target_column}{The columns with the ends of the edges: a name in the header, or
  a number from 1. The argument \code{weights} of \code{\link{cluster_potts}} chooses the column of
  the weights in the same way.}
\item{header}{Whether the first row names the columns.}
\item{delimiter}{One character. A space stands for any run of spaces and tabs.}
\item{decimal}{The decimal mark of the weights: \code{"."} or \code{","}.}
\item{encoding}{The encoding of the text, such as \code{"windows-1250"}.}
\item{member}{The file to read from a zip or tar archive that holds several.}
\item{bipartite}{Whether sources and targets are different nodes even where their ids are the same.
  The ids then get the prefixes \code{left_} and \code{right_}.}
}
\value{A description of the file, which is not read until it is used.}
\examples{
path <- tempfile(fileext = ".txt")
edges <- igraph::as_edgelist(igraph::make_graph("Zachary"))
writeLines(paste("1977", edges[, 1], edges[, 2], sep = "|"), path)

club <- graph_file(path, delimiter = "|", source_column = 2, target_column = 3)
igraph::sizes(cluster_potts(club, weights = NA))
}
