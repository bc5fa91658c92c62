\name{community_table}
\alias{community_table}
\title{Describe Each Community}
\description{
Gives a row of figures for each community of a result. For another level of the hierarchy, give
\code{level} to \code{\link{cluster_potts}}.
}
\usage{
community_table(x)
}
\arguments{
\item{x}{A result of \code{\link{cluster_potts}} or \code{\link{tracked_communities}}.}
}
\value{
A data frame with these columns. An edge without a weight counts as 1.
\item{community, size}{The community's number, and how many members it has.}
\item{inner_weight, cut_weight}{The weight of the edges between its members, and of those that
  leave it.}
\item{density}{The share of its pairs of members that have an edge.}
\item{conductance}{The cut weight, divided by the weight at its members or at all other nodes,
  whichever is less. It is low for a community that stands apart.}
\item{mean_confidence}{The mean of \code{x$confidence} over its members.}
\item{parent}{The community that holds it at the next coarser level, or \code{NA} at level 1.}
\item{central_members}{A list with the ids of up to five members: those with the most weight to the
  other members, the highest first.}
}
\examples{
community_table(cluster_potts(igraph::make_graph("Zachary")))
}
