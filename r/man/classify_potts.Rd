\name{classify_potts}
\alias{classify_potts}
\title{Spread Known Labels over a Graph}
\description{
Gives every node one of the classes that some nodes are known to have.
}
\usage{
classify_potts(graph, known, weights = NULL, ..., features = NULL, seed = NULL)
}
\arguments{
\item{graph, weights, features, seed}{As for \code{\link{cluster_potts}}. Edges of weight 0 or less
  are left out.}
\item{known}{The known labels. This is a vector whose names are the nodes, or a vector in the order
  of the nodes with \code{NA} for the unknown ones. It may also be a data frame with the columns
  \code{node} and \code{label}. A further column \code{probability} says how sure each label is,
  and the graph can overrule one that is below 1.}
\item{\dots}{The options \code{threads}, \code{duplicates} and \code{memory_limit} of
  \code{\link{cluster_potts}}.}
}
\value{
A data frame with the columns \code{node}, \code{label} and \code{confidence}. The labels have the
type of the known ones. Without features, a node with no path to a known one gets \code{NA}. If only
one class is known, the confidence says how much a node is like the known ones.

The attribute \code{"summary"} has the figures of the run. Among them is \code{held_out_accuracy}:
the share of known nodes that got their own label when they were left out in turn. The attribute
\code{"notes"} says what was dropped from the graph.
}
\examples{
club <- igraph::make_graph("Zachary")
sides <- classify_potts(club, c("1" = "instructor", "34" = "president"))
head(sides)
table(sides$label)
}
