# Node ids may be numbers, text, factors or integer64. Across types they are compared as text.

is_plain_number <- function(values) {
  is.numeric(values) && !inherits(values, "integer64")
}

# After readRDS(), bit64 may not be loaded, and its integers would pass for tiny doubles.
load_methods_for <- function(values) {
  if (inherits(values, "integer64")) loadNamespace("bit64")
}

# read.csv() gives "" for an empty cell in a column of text.
is_missing <- function(values) {
  if (is.character(values) || is.factor(values)) values %in% c("", NA) else is.na(values)
}

# As a file would spell them: as.character() gives "1e+05" for a double.
as_text <- function(ids) {
  if (!is.double(ids) || !is_plain_number(ids)) {
    return(as.character(ids))
  }
  whole <- !is.na(ids) & ids == trunc(ids)
  text <- sprintf("%.0f", ids + 0)
  text[!whole] <- as.character(ids[!whole])
  text
}

match_ids <- function(ids, nodes) {
  if (is_plain_number(ids) && is_plain_number(nodes)) {
    return(match(ids, nodes))
  }
  match(as_text(ids), as_text(nodes))
}

are_positions <- function(ids) {
  identical(match_ids(seq_along(ids), ids), seq_along(ids))
}

# Keeps the type that both have, and otherwise gives text.
join_ids <- function(first, second) {
  if (length(first) == 0 || length(second) == 0) {
    return(if (length(second) == 0) first else second)
  }
  alike <- identical(class(first), class(second)) ||
    (is_plain_number(first) && is_plain_number(second))
  if (alike) c(first, second) else c(as_text(first), as_text(second))
}

# `place` says where the ids stand, as in "the column 'from'".
check_ids <- function(ids, place) {
  if (!is.atomic(ids) || !is.null(dim(ids)) || is.complex(ids)) {
    fail("input", place, " must hold numbers, text or a factor, but is ", describe_class(ids))
  }
  load_methods_for(ids)
  absent <- is_missing(ids)
  if (any(absent)) fail("input", place, " has no node in row ", which(absent)[1])
  if (is.double(ids) && is_plain_number(ids)) check_exact(ids, place)
}

check_exact <- function(ids, place) {
  row <- which(ids != trunc(ids) | abs(ids) >= 2^53)[1]
  if (is.na(row)) {
    return(invisible())
  }
  fail(
    "input", place, " has ", as_text(ids[row]), " in row ", row, ". A number that names a node ",
    "must be whole and below 2^53, or two nodes may have been rounded to one. Read the ids as text."
  )
}

# The distinct ids in the order that the command gives the nodes of an edge list, so that both find
# the same labels: by value if all are whole numbers from 0, and otherwise by first appearance.
distinct_ids <- function(sources, targets) {
  rows <- seq_along(sources)
  ids <- unique(join_ids(sources, targets)[c(rbind(rows, rows + length(rows)))])
  if (is_plain_number(ids)) {
    return(if (all(ids >= 0)) sort(ids) else ids)
  }
  text <- as_text(ids)
  if (!all(grepl("^(0|[1-9][0-9]{0,18})$", text, useBytes = TRUE))) {
    return(ids)
  }
  ids[order(nchar(text), text, method = "radix")]
}

check_distinct <- function(ids, place) {
  repeated <- anyDuplicated(ids)
  if (repeated > 0) fail("input", place, " has the node ", quoted(ids[repeated]), " more than once")
}
