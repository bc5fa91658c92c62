labels_of <- function(tracker) {
  found <- tracked_communities(tracker)
  stats::setNames(found$membership, as.character(found$nodes))
}

new_clique <- function(ids) {
  pairs <- utils::combn(ids, 2)
  data.frame(from = pairs[1, ], to = pairs[2, ])
}

test_that("a tracker starts with the communities of cluster_potts()", {
  graph <- ring_graph(12, 8)
  tracker <- track_potts(graph, seed = 4)
  expect_identical(tracked_communities(tracker)$levels, cluster_potts(graph, seed = 4)$levels)
  expect_identical(nrow(update_tracker(tracker)), 0L)
  expect_output(print(tracker), "96 nodes")
  expect_option_error(track_potts(graph, features = diag(96)), "no features")
})

test_that("a new node joins its neighbours, and all others keep their numbers", {
  ids <- factor(paste0("n", 1:40))
  tracker <- track_potts(with_ids(ring_edges(), ids))
  before <- labels_of(tracker)
  changes <- update_tracker(tracker, add = data.frame(from = "Zo\u00eb", to = ids[13:19]))
  expect_identical(labels_of(tracker), c(before, stats::setNames(before["n13"], "Zo\u00eb")))

  found <- tracked_communities(tracker)
  expect_s3_class(found$nodes, "factor")
  expect_equal(
    as.list(changes[changes$level == found$level, c("community", "change", "size", "joined")]),
    list(community = before[["n13"]], change = "changed", size = 11, joined = 1)
  )
})

test_that("a whole new graph is matched by ids, and no number is used twice", {
  edges <- ring_edges(6, 10)
  tracker <- track_potts(edges)
  before <- labels_of(tracker)
  kept <- edges[edges$from > 10 & edges$to > 10, ]
  changes <- update_tracker(tracker, to = rbind(kept, new_clique(101:110), c(101L, 11L)))
  found <- tracked_communities(tracker)
  expect_identical(found$nodes, c(11:60, 101:110))
  expect_identical(labels_of(tracker)[1:50], before[11:60])
  expect_identical(unique(found$membership[51:60]), 7)
  changes <- changes[changes$level == found$level, ]
  expect_equal(changes$community[match(c("gone", "new"), changes$change)], c(before[["1"]], 7))
  expect_equal(community_table(found)$community, sort(unique(found$membership)))
})

test_that("edges are removed, and weights add up or follow `duplicates`", {
  tracker <- track_potts(cbind(ring_edges(), weight = 2))
  inner_weight <- function() sum(community_table(tracked_communities(tracker))$inner_weight)
  update_tracker(tracker, remove = data.frame(from = c("4", "5"), to = 3))
  expect_equal(inner_weight(), 356)
  update_tracker(tracker, add = data.frame(from = 6, to = 7, calls = 0.5), weights = "calls")
  expect_equal(inner_weight(), 356.5)
  update_tracker(tracker, add = data.frame(from = 6, to = 7, weight = 1), duplicates = "min")
  expect_equal(inner_weight(), 355)
})

test_that("an update that fails names its cause, and changes nothing", {
  tracker <- track_potts(with_ids(ring_edges(), paste0("n", 1:40)))
  before <- as.data.frame(tracked_communities(tracker))
  newcomer <- data.frame(from = "new", to = "n1")
  expect_input_error(
    update_tracker(tracker, newcomer, remove = data.frame(from = "n5", to = "n25")),
    "row 1 of `remove` joins nodes 'n5' and 'n25'"
  )
  expect_input_error(update_tracker(tracker, remove = newcomer), "'new' in row 1")
  expect_input_error(update_tracker(tracker, cbind(newcomer, weight = 2)), "weight")
  expect_input_error(update_tracker(tracker, to = ring_graph()), "no node of `to`")
  expect_option_error(update_tracker(tracker, newcomer, to = newcomer), "cannot go with")
  expect_identical(as.data.frame(tracked_communities(tracker)), before)
})

test_that("a tracker goes through a file, and on from there", {
  tracker <- track_potts(with_ids(ring_edges(), 1:40 * 1e5))
  path <- write_tracker(tracker, tempfile())
  copy <- read_tracker(path)
  expect_identical(tracked_communities(copy)$nodes[1], "100000")
  newcomer <- data.frame(from = 7, to = 3:9 * 1e5)
  expect_identical(update_tracker(copy, newcomer), update_tracker(tracker, newcomer))
  expect_identical(tracked_communities(copy)$levels, tracked_communities(tracker)$levels)

  writeBin(readBin(path, "raw", 100), path)
  expect_input_error(read_tracker(path), basename(path))
  expect_error(write_tracker(tracker, file.path(path, "below")), "below", class = "pottsbp_error")
})

test_that("how the first graph was read holds for its updates, also through a file", {
  pairs <- expand.grid(from = 1:5, to = 1:5)
  path <- write_table(cbind(rbind(pairs, pairs + 5), weight = 2))
  first <- track_potts(graph_file(path, bipartite = TRUE), weights = NA, duplicates = "error")
  for (tracker in list(read_tracker(write_tracker(first, tempfile())), first)) {
    update_tracker(tracker, data.frame(from = 11, to = 1, weight = 2))
    expect_identical(tracked_communities(tracker)$nodes[-(1:20)], "left_11")
    expect_input_error(update_tracker(tracker, pairs[2, ]), "row 1 of `add`.*'left_2'")
  }
})

test_that("a tracker that went through saveRDS() gives an error", {
  path <- tempfile()
  saveRDS(track_potts(ring_graph()), path)
  empty <- readRDS(path)
  expect_input_error(update_tracker(empty, ring_edges()), "write_tracker")
  expect_input_error(update_tracker(empty, to = ring_edges()), "write_tracker")
  expect_input_error(tracked_communities(empty), "write_tracker")
  expect_input_error(write_tracker(empty, path), "write_tracker")
  expect_output(print(empty), "empty")
  expect_input_error(tracked_communities(ring_graph()), "must come from track_potts")
})

test_that("the columns of the first table hold for its updates, also through a file", {
  pairs <- expand.grid(account = 1:5, device = 1:5)
  path <- tempfile(fileext = ".csv")
  utils::write.csv(cbind(rbind(pairs, pairs + 5), logins = 2), path, row.names = FALSE)
  first <- track_potts(graph_file(path, header = TRUE, bipartite = TRUE), weights = "logins")
  for (tracker in list(read_tracker(write_tracker(first, tempfile())), first)) {
    batch <- data.frame(logins = c(1, 9), device = c(1, 6), account = 11)
    expect_no_warning(update_tracker(tracker, batch))
    found <- tracked_communities(tracker)
    expect_identical(found$nodes[-(1:20)], "left_11")
    expect_identical(found$membership[21], found$membership[found$nodes == "right_6"])
  }
})
