ignores_weights <- function(weights) {
  is.atomic(weights) && length(weights) == 1 && is.logical(weights) && is.na(weights)
}

# The weight of each edge, or NULL. `columns` is a list of the edges' columns or attributes.
edge_weights <- function(weights, columns, edge_count) {
  if (ignores_weights(weights)) {
    return(NULL)
  }
  if (is.null(weights)) {
    weights <- names(columns)[tolower(names(columns)) == "weight"]
    if (length(weights) == 0) {
      return(NULL)
    }
    weights <- weights[1]
  }
  if (!is_text(weights)) {
    return(checked_weights(weights, edge_count, "`weights`"))
  }
  if (!weights %in% names(columns)) {
    fail("input", "`weights` is ", quoted(weights), ", but the edges have no such column")
  }
  checked_weights(columns[[weights]], edge_count, paste("the column", quoted(weights)))
}

checked_weights <- function(values, edge_count, place) {
  if (!is.numeric(values)) {
    fail("input", place, " must hold numbers to be weights, but is ", describe_class(values))
  }
  if (length(values) != edge_count) {
    fail("input", place, " has length ", length(values), ", but there are ", edge_count, " edges")
  }
  load_methods_for(values)
  values <- as.double(values)
  edge <- which(!is.finite(values))[1]
  if (!is.na(edge)) {
    fail("input", place, " has ", values[edge], " for edge ", edge, ", but weights must be finite")
  }
  values
}
