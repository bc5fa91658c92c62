\name{track_potts}
\alias{track_potts}
\alias{update_tracker}
\alias{tracked_communities}
\alias{write_tracker}
\alias{read_tracker}
\title{Follow the Communities of a Graph That Changes}
\description{
\code{track_potts} finds the communities of a graph, and keeps both in a tracker.
\code{update_tracker} then adds and removes edges, and looks again only near them. A community keeps
its number, and no number is ever given to another one of its level.
}
\usage{
track_potts(graph, weights = NULL, ..., init = NULL,
            seed = NULL, deterministic = TRUE)

update_tracker(tracker, add = NULL, remove = NULL, to = NULL,
               weights = NULL, duplicates = NULL, threads = NULL)

tracked_communities(tracker)

write_tracker(tracker, path)

read_tracker(path)
}
\arguments{
\item{graph, init, seed, deterministic, \dots}{As for \code{\link{cluster_potts}}. Options such as
  \code{max_size} also hold for the updates. A tracker takes no features or pins.}
\item{weights}{As for \code{\link{cluster_potts}}. In an update, it applies to \code{add} or \code{to}.
  By default it is the column that the first table had its weights in. An added edge without a weight counts as 1.}
\item{tracker}{What \code{track_potts} or \code{read_tracker} returned.}
\item{add}{A data frame of edges to add. They may bring new nodes.}
\item{remove}{A data frame of edges to remove, each of which must be in the graph. Their nodes stay.
  Edges are removed before others are added.}
\item{to}{A whole new graph of any kind, in place of \code{add} and \code{remove}. Its nodes are
  matched to the present ones by their ids, and nodes that it lacks are dropped.}
\item{duplicates}{What becomes of an added edge that the graph has already. By default it follows
  the same rule as the repeats in the first graph. See \code{\link{cluster_potts}}.}
\item{threads}{By default, a large update uses all cores.}
\item{path}{The name of a file.}
}
\details{
Unlike most \R objects, a tracker is changed in place, and a copy of it is the same tracker. An update
that fails leaves it as it was. One that Ctrl-C stops is made either whole or not at all.

If the first graph was read with \code{weights = NA}, so are the updates. If it was a bipartite
\code{\link{graph_file}}, give the ids in \code{add} and \code{remove} without their prefixes.

A tracker does not survive \code{\link{saveRDS}} or a saved workspace. Use \code{write_tracker}, whose
file is that of the command's \command{--save} and \command{update}. The file holds ids as text, so
they are text after \code{read_tracker}. Updates may still give them as numbers or factors.
}
\value{
\code{track_potts} and \code{read_tracker} return a tracker, and \code{write_tracker} returns
\code{path} invisibly.

\code{tracked_communities} returns the present communities, in the form that
\code{\link{cluster_potts}} gives. Their numbers may have gaps. igraph's \code{length} then gives the
largest number, so count them with \code{length(sizes(x))}.

\code{update_tracker} returns a data frame with a row for each community that changed:
\item{level, community}{Which one it is.}
\item{change}{\code{"new"}, \code{"gone"}, \code{"merged"}, \code{"split"} or \code{"changed"}.}
\item{size, joined, left}{Its size after the update, and how many nodes joined and left it.}
\item{others}{A list with the communities that it came from, went to, took in or gave off.}
}
\examples{
tracker <- track_potts(igraph::make_graph("Zachary"))
update_tracker(tracker, add = data.frame(from = 35, to = c(1, 2, 4)))
tail(as.data.frame(tracked_communities(tracker)))

path <- tempfile()
write_tracker(tracker, path)
read_tracker(path)
}
