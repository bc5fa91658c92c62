track_potts <- function(graph, weights = NULL, ..., init = NULL,
                        seed = NULL, deterministic = TRUE) {
  if (any(c("features", "pins") %in% ...names())) {
    fail("option", "a tracker takes no features or pins")
  }
  options <- seeded_options(..., seed = seed, deterministic = deterministic)
  graph <- build_graph(graph, weights, options)
  on.exit(free_graph(graph))
  settings <- as_settings(options, graph, init = init)
  started <- .Call(c_start_tracker, graph$pointer, new_record(graph, "the graph"), settings)
  # For its warnings.
  read_summary(started$summary)
  new_tracker(started$pointer)
}

new_tracker <- function(pointer) {
  structure(list(pointer = pointer), class = "potts_tracker")
}

# What a tracker keeps of build_graph()'s list. Updates find the nodes by their ids.
new_record <- function(graph, argument) {
  check_ids(graph$nodes, argument)
  check_distinct(graph$nodes, argument)
  graph[c("nodes", "named", "reading", "notes")]
}

# Every use of a tracker begins here, so that the C++ code gets only live ones.
tracker_record <- function(tracker) {
  if (!inherits(tracker, "potts_tracker")) {
    fail("input", "`tracker` must come from track_potts(), but is ", describe_class(tracker))
  }
  record <- .Call(c_tracker_record, tracker$pointer)
  if (is.null(record)) {
    fail(
      "input", "this tracker is empty, because saveRDS(), save() and parallel workers cannot copy ",
      "one. Use write_tracker() and read_tracker()."
    )
  }
  record
}

tracked_communities <- function(tracker) {
  record <- tracker_record(tracker)
  new_communities(.Call(c_tracked_result, tracker$pointer, as_settings(list())), record)
}

write_tracker <- function(tracker, path) {
  record <- tracker_record(tracker)
  settings <- as_settings(record$reading["duplicates"])
  names <- as_text(record$nodes)
  reading <- c(record$reading, record$reading$columns)
  .Call(c_write_tracker, tracker$pointer, names, as_path(path), reading, settings)
  invisible(path)
}

read_tracker <- function(path) {
  new_tracker(.Call(c_read_tracker, as_path(path), as_settings(list())))
}

print.potts_tracker <- function(x, ...) {
  record <- .Call(c_tracker_record, x$pointer)
  if (is.null(record)) {
    cat("An empty pottsbp tracker: see ?write_tracker for how to save one\n")
  } else {
    cat("A pottsbp tracker of", length(record$nodes), "nodes\n")
  }
  invisible(x)
}
