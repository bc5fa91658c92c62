test_that("Ctrl-C stops a run, and the next one works", {
  graph <- ring_graph()
  started <- tempfile()
  # The paper's schedule makes all of its iterations, so only the signal can end this run.
  child <- parallel::mcparallel({
    outcome <- tryCatch(
      {
        file.create(started)
        cluster_potts(graph, q = 4, schedule = "paper", iterations = 1e15)
      },
      interrupt = function(condition) "interrupted"
    )
    list(outcome, length(cluster_potts(graph)))
  })
  # The run has begun once it has a thread of its own.
  threads <- function() length(dir(file.path("/proc", child$pid, "task")))
  while (!file.exists(started) || threads() == 1) Sys.sleep(0.05)
  tools::pskill(child$pid, tools::SIGINT)
  answer <- parallel::mccollect(child, wait = FALSE, timeout = 300)
  if (is.null(answer)) tools::pskill(child$pid, tools::SIGKILL)
  expect_identical(answer[[1]], list("interrupted", 4L))
})

test_that("forked processes can use threads after their parent has", {
  graph <- faint_graph(30000)
  labels <- function(...) suppressWarnings(cluster_potts(graph, seed = 1, threads = 2))$membership
  expected <- labels()
  expect_identical(parallel::mclapply(1:2, labels, mc.cores = 2), list(expected, expected))
})
