# `kind` is "input", "option", "memory" or "other".
fail <- function(kind, ...) {
  classes <- c(if (kind != "other") paste0("pottsbp_", kind, "_error"), "pottsbp_error")
  stop(errorCondition(paste0(...), class = classes))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "pottsbp_warning"))
}

# The C++ code calls this for each error of the library.
fail_in_library <- function(kind, message) {
  fail(kind, in_r_terms(message))
}

# The library's messages name the command's flags.
in_r_terms <- function(messages) {
  arguments <- c(
    "--no-header" = "graph_file(header = FALSE)",
    "--header" = "graph_file(header = TRUE)",
    "--bipartite" = "graph_file(bipartite = TRUE)",
    "--no-weights" = "weights = NA",
    "--weight-column" = "`weights`",
    "--duplicates (sum|first|min|max|error)" = "duplicates = \"\\1\"",
    "--duplicates" = "`duplicates`",
    "--format ([a-z]+-list|adjacency-matrix)" = "graph_file(format = \"\\1\")",
    "--(source|target)-column ([0-9]+)" = "graph_file(\\1_column = \\2)",
    "--(source|target)-column" = "graph_file(\\1_column = )",
    "--(format|delimiter|decimal|encoding|member)" = "graph_file(\\1 = )"
  )
  for (flag in names(arguments)) {
    # Not where it is a part of a word or a path.
    pattern <- paste0("(?<![\\w/-])", flag, "(?!\\.?[\\w/-])")
    messages <- gsub(pattern, arguments[[flag]], messages, perl = TRUE)
  }
  messages
}

# The library knows nodes and edges by their positions from 0. This puts ids and rows in its errors.
naming_nodes <- function(nodes, call) {
  pattern <- "^(the edge between|(add|remove)e?d edge (\\d+) joins) nodes (\\d+) and (\\d+)(.*)"
  tryCatch(call, pottsbp_input_error = function(error) {
    parts <- regmatches(error$message, regexec(pattern, error$message))[[1]]
    if (length(parts) == 0) stop(error)
    ids <- quoted(nodes[as.numeric(parts[5:6]) + 1])
    row <- as.integer(parts[4]) + 1L
    edge <- if (is.na(row)) parts[2] else sprintf("row %d of `%s` joins", row, parts[3])
    fail("input", edge, " nodes ", ids[1], " and ", ids[2], parts[7])
  })
}

quoted <- function(values) {
  paste0("'", as_text(values), "'")
}

describe_class <- function(value) {
  paste0("of class '", class(value)[1], "'")
}

is_one_value <- function(value) {
  is.atomic(value) && length(value) == 1 && !is.na(value)
}

is_text <- function(value) {
  is.character(value) && is_one_value(value)
}

is_flag <- function(value) {
  isTRUE(value) || isFALSE(value)
}
