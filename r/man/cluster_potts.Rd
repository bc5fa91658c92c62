\name{cluster_potts}
\alias{cluster_potts}
\alias{pottsbp}
\alias{pottsbp-package}
\title{Find the Communities of a Graph}
\description{
Finds communities by belief propagation on a Potts model. It chooses their number, gives a
confidence for each node, and says so when the graph has no communities.
}
\usage{
cluster_potts(graph, weights = NULL, q = NULL, resolution = NULL, ...,
              features = NULL, pins = NULL, init = NULL,
              seed = NULL, deterministic = TRUE)
}
\arguments{
\item{graph}{An igraph graph, a dense or sparse adjacency matrix, a data frame of edges, the path of
  a file, or a \code{\link{graph_file}}. See \sQuote{Graphs} below.}
\item{weights}{\code{NULL} uses the attribute or column \code{weight} if there is one, and \code{NA}
  ignores weights. You can also name another attribute or column, or give a number for each edge.}
\item{q}{The number of communities. By default it is the number that the evidence supports.}
\item{resolution}{Above 1 gives smaller communities than the default, and below 1 larger ones. It
  is relative to the default, so a value that you used with Leiden does not carry over.}
\item{\dots}{Other options of the command \command{pottsbp detect}, with underscores for hyphens. See
  \sQuote{Options} below.}
\item{features}{What else is known of the nodes: a matrix or data frame with a row for each. Numbers
  need no scaling, and may be \code{NA}. A column of text or a factor is a category.}
\item{pins}{The community numbers of some nodes, which are held fixed. If you know classes rather
  than community numbers, use \code{\link{classify_potts}}.}
\item{init}{Community numbers to start from, or an earlier result. The numbers are kept. Nodes that
  the graph no longer has are skipped.}
\item{seed}{A whole number. By default it is drawn from \R's generator, so that \code{\link{set.seed}}
  governs it.}
\item{deterministic}{Whether a seed gives the same result on any number of threads. \code{FALSE} can
  be faster.}
}
\value{
An igraph \code{\link[igraph]{communities}} object, on which \code{membership}, \code{sizes},
\code{modularity} and \code{plot} work. Communities are numbered from 1, largest first, unless
\code{pins} or \code{init} give the numbers. \code{as.data.frame} gives the columns \code{node},
\code{community} and \code{confidence}. The object also has these fields:
\item{status}{\code{"converged"}, \code{"not_converged"} if the search had not settled, or
  \code{"no_structure"} if the communities are no better than chance. Check it first: with a given
  \code{q}, even a random graph is split.}
\item{evidence}{The natural logarithm of how much better the communities explain the graph than no
  communities do. Above 0, it speaks for them.}
\item{nodes}{The nodes' ids, of the type that they had in \code{graph}. The next two fields and the
  membership are in this order.}
\item{confidence}{The probability of each node's community. On real graphs, use it to rank nodes,
  and not as an error rate.}
\item{levels, level}{A matrix with each node's community at each level of the hierarchy, coarsest
  first, and the number of the column that is the membership.}
\item{notes}{What was dropped from the input, or inferred about it.}
\item{summary}{All figures of the run, with its seed.}
}
\section{Graphs}{
Directions and self-loops are dropped. Repeats of an edge without weights count once, and the weights
of repeats add up. The option \code{duplicates} chooses another rule.
\describe{
\item{An igraph graph}{Its parallel edges count as a weight, as they do in igraph's modularity.}
\item{A matrix}{It is square, and larger entries mean closer nodes. An entry on one side of the
  diagonal, or equal entries on both, are one edge. Unequal ones are repeats. Zero is no edge.}
\item{A data frame}{The ends of the edges are in the columns \code{from} and \code{to},
  \code{source} and \code{target}, or \code{src} and \code{dst}, or else in the first two. Ids may
  be whole numbers, text, factors or \code{integer64}. If the two columns differ in type, the ids
  come back as text. Nodes are in numeric order if all ids are whole numbers from 0, and otherwise
  in order of appearance. That is not the order of \code{graph_from_data_frame}, so match by name.}
\item{A file}{It is read as the command reads it, and its ids come back as text.}
}
}
\section{Values for nodes}{
\code{pins} and \code{init} are vectors whose names are the nodes, or data frames with the columns
\code{node} and \code{community}. \code{NA} stands for no value. The rows of \code{features} are
matched to the nodes by a column \code{node}, or by their row names if the graph has names.

Values without names must be in the order of the nodes, with one for each. A data frame of edges or
a file has no such order, unless its ids are 1, 2, 3 and so on.
}
\section{Options}{
These are the most useful. \command{pottsbp detect --help} and the project's manual have all of them.
\describe{
\item{\code{max_size}, \code{min_size}}{Split larger communities, and join smaller ones to their
  neighbours.}
\item{\code{max_q}}{The most communities to consider.}
\item{\code{level}}{The level that becomes the membership: a number, \code{"coarsest"} or
  \code{"finest"}.}
\item{\code{restarts}}{Further starts to try. The one with the most evidence is kept.}
\item{\code{duplicates}}{What becomes of a repeated edge: \code{"sum"}, \code{"first"},
  \code{"min"}, \code{"max"} or \code{"error"}.}
\item{\code{threads}}{By default, all cores are used.}
\item{\code{memory_limit}}{Refuses a run that needs more, such as \code{"16G"}.}
}
}
\section{Conditions}{
Warnings have the class \code{pottsbp_warning}, and errors the class \code{pottsbp_error}. Most errors
are also a \code{pottsbp_input_error}, a \code{pottsbp_option_error} or a \code{pottsbp_memory_error}.
Ctrl-C stops a run.
}
\seealso{
\code{\link{community_table}} describes the communities, \code{\link{cluster_seurat}} clusters cells,
and \code{\link{track_potts}} follows a graph that changes.
}
\examples{
club <- igraph::make_graph("Zachary")
set.seed(1)
found <- cluster_potts(club)
found$status
igraph::sizes(found)
plot(found, club)

# The members who are hardest to place
members <- as.data.frame(found)
head(members[order(members$confidence), ])

# With the two leaders held apart
igraph::membership(cluster_potts(club, q = 2, pins = c("1" = 1, "34" = 2)))
}
