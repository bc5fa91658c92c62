graph_file <- function(path, format = NULL, source_column = NULL, target_column = NULL,
                       header = NULL, delimiter = NULL, decimal = NULL, encoding = NULL,
                       member = NULL, bipartite = FALSE) {
  is_letter <- function(value) is_text(value) && nchar(value, "bytes") == 1
  is_column <- function(value) is_text(value) || (is.numeric(value) && length(value) == 1)
  checked <- function(value, is_valid, expected) {
    if (is.null(value) || is_valid(value)) {
      return(value)
    }
    fail("option", "`", substitute(value), "` must be ", expected)
  }
  file <- list(
    path = checked(path, is_text, "the name of one file"),
    format = checked(format, is_text, "the name of a format"),
    source_column = as_text(checked(source_column, is_column, "a name or a number")),
    target_column = as_text(checked(target_column, is_column, "a name or a number")),
    header = checked(header, is_flag, "TRUE or FALSE"),
    delimiter = checked(delimiter, is_letter, "one character"),
    decimal = checked(decimal, is_letter, "one character"),
    encoding = checked(encoding, is_text, "the name of an encoding"),
    member = checked(member, is_text, "the name of a file"),
    bipartite = checked(bipartite, is_flag, "TRUE or FALSE")
  )
  structure(Filter(length, file), class = "potts_graph_file")
}

# As bytes, since the system takes them in no particular encoding.
as_path <- function(path) {
  if (!is_text(path) || !nzchar(path)) fail("option", "`path` must be the name of one file")
  charToRaw(enc2native(path.expand(path)))
}

graph_of_file <- function(file, weights, options) {
  if (ignores_weights(weights)) {
    file$no_weights <- TRUE
  } else if (length(weights) == 1) {
    file$weight_column <- as_text(weights)
  } else if (!is.null(weights)) {
    fail("option", "for a file, `weights` must be NULL, NA, or the name or number of a column")
  }
  graph <- .Call(c_graph_from_file, as_path(file$path), unclass(file), as_settings(options))
  for (doubt in graph$warnings) warn(file$path, ": ", in_r_terms(doubt))
  graph$notes <- in_r_terms(graph$notes)
  c(graph, list(named = TRUE, declared = FALSE))
}
