# Each option as one number or one string, which the library then checks by its name.
as_options <- function(options) {
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("option", "options must have names, as in max_size = 50")
  }
  repeated <- anyDuplicated(names(options))
  if (repeated > 0) fail("option", "`", names(options)[repeated], "` is given more than once")
  options <- Filter(Negate(is.null), options)
  Map(as_option, options, names(options))
}

as_option <- function(value, name) {
  if (name == "group_sizes" && is.numeric(value)) {
    return(paste(sprintf("%.17g", value), collapse = ","))
  }
  if (!is_one_value(value)) fail("option", "`", name, "` must be one value that is not NA")
  if (is.logical(value)) {
    return(tolower(value))
  }
  if (is_plain_number(value)) as.double(value) else as.character(value)
}

# The options of a search. Its seed comes from R's generator, so that set.seed() governs it.
seeded_options <- function(..., seed) {
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  as_options(list(..., seed = seed))
}

# All that the C++ code makes the library's options of.
as_settings <- function(options, graph = NULL, features = NULL, pins = NULL, init = NULL) {
  list(
    options = options,
    features = as_features(features, graph),
    pins = as_assignments(pins, graph, "`pins`"),
    init = as_assignments(init, graph, "`init`", skip_unknown = TRUE)
  )
}

# The library's summary of a run as a list. Its warnings are raised here.
read_summary <- function(json) {
  summary <- jsonlite::parse_json(json, simplifyVector = TRUE, bigint_as_char = TRUE)
  for (field in intersect(c("adjustments", "warnings"), names(summary))) {
    summary[[field]] <- in_r_terms(as.character(summary[[field]]))
  }
  for (message in summary$warnings) warn(message)
  summary
}
