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

# The library knows nodes only by their positions from 0. This puts their ids in its errors.
naming_nodes <- function(nodes, call) {
  tryCatch(call, pottsbp_input_error = function(error) {
    message <- conditionMessage(error)
    pair <- regmatches(message, regexec("nodes ([0-9]+) and ([0-9]+)", message))[[1]]
    if (length(pair) == 0) stop(error)
    ids <- quoted(nodes[as.numeric(pair[-1]) + 1])
    regmatches(message, regexpr(pair[1], message, fixed = TRUE)) <-
      paste("nodes", ids[1], "and", ids[2])
    fail("input", message)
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
