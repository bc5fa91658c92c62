/* The C interface of pottsbp, in C99. Link with pottsbp::c, or with pkg-config's pottsbp-c.
 *
 * A program that is built against one release runs with every later one: functions, option names
 * and codes are only added, and pottsbp_progress grows only at its end.
 *
 * Errors. A function that can fail returns a code, and has a last argument `error`, which may be
 * NULL. On failure *error is a new object for the caller to free, any handle that the function was
 * to make is NULL, and nothing else has changed. On success *error is NULL.
 *
 * Memory. Arrays and strings that are passed in are copied. Those that are returned belong to
 * their handle. Handles do not depend on each other, and may be freed in any order. The functions
 * that free a handle or read from one also take NULL, for which they give 0, NULL or "".
 *
 * Threads. Any number of threads may use one handle through `const` pointers at once.
 */
#ifndef POTTSBP_POTTSBP_H
#define POTTSBP_POTTSBP_H

#include <stdint.h>

#ifndef POTTSBP_API
#define POTTSBP_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pottsbp_error pottsbp_error;
typedef struct pottsbp_options pottsbp_options;
typedef struct pottsbp_stop pottsbp_stop;
typedef struct pottsbp_graph pottsbp_graph;
typedef struct pottsbp_result pottsbp_result;

/** The release of the library that is running, such as "0.2.0". */
POTTSBP_API const char* pottsbp_version(void);

/* Errors */

typedef enum pottsbp_code {
  POTTSBP_OK = 0,
  POTTSBP_ERROR_OPTION = 1,    /**< An option is unknown or out of range, or two contradict. */
  POTTSBP_ERROR_INPUT = 2,     /**< The edges or weights are malformed or past a limit. */
  POTTSBP_ERROR_MEMORY = 3,    /**< The work needs more memory than it may use. */
  POTTSBP_ERROR_CANCELLED = 4, /**< A stop was requested, or the progress function ended the run. */
  POTTSBP_ERROR_ARGUMENT = 5,  /**< A pointer that is needed is NULL. */
  POTTSBP_ERROR_OTHER = 6
} pottsbp_code;

/** The cause and the place, for people. *error is NULL if there was no memory even for this. */
POTTSBP_API const char* pottsbp_error_message(const pottsbp_error* error);
POTTSBP_API void pottsbp_error_free(pottsbp_error* error);

/* Options. Wherever a function takes `const pottsbp_options*`, NULL stands for the defaults. */

POTTSBP_API pottsbp_code pottsbp_options_new(pottsbp_options** options, pottsbp_error** error);
POTTSBP_API void pottsbp_options_free(pottsbp_options* options);

/** Sets "duplicates", or an option by the command's flag with underscores: "q" or "max_size".
 *  Values are spelled as for the command, in any locale: "4", "mean-field", "finest", "16G" or
 *  "1,1,2". A switch is "true" or "false". NULL restores the default. Whether the options suit each
 *  other and the graph is checked when they are used. */
POTTSBP_API pottsbp_code pottsbp_options_set(pottsbp_options* options, const char* name,
                                             const char* value, pottsbp_error** error);
/** The same for a number, or for a switch as 0 or 1. Give a seed from 2^53 on as text. */
POTTSBP_API pottsbp_code pottsbp_options_set_number(pottsbp_options* options, const char* name,
                                                    double value, pottsbp_error** error);

/** Holds nodes[i] in communities[i], for each i below `count`. This replaces earlier pins. */
POTTSBP_API pottsbp_code pottsbp_options_set_pins(pottsbp_options* options, uint64_t count,
                                                  const uint32_t* nodes,
                                                  const uint32_t* communities,
                                                  pottsbp_error** error);
/** The same for a warm start, whose community numbers are kept. */
POTTSBP_API pottsbp_code pottsbp_options_set_init(pottsbp_options* options, uint64_t count,
                                                  const uint32_t* nodes,
                                                  const uint32_t* communities,
                                                  pottsbp_error** error);

/* Progress and cancelling */

typedef struct pottsbp_progress {
  const char* phase; /**< A few words for people; not a stable name. */
  uint32_t q;
  uint32_t sweep; /**< Within this phase, which makes at most `max_sweeps`. */
  uint32_t max_sweeps;
  double residual; /**< Falls toward the tolerance as the phase converges. */
} pottsbp_progress;

/** Is called between sweeps, by one thread of a run at a time. It returns 0 to go on, and anything
 *  else to cancel. `progress` lasts until it returns. It must not leave by longjmp(). */
typedef int (*pottsbp_progress_function)(const pottsbp_progress* progress, void* data);

/** `function` gets `data` with each call. NULL removes it. */
POTTSBP_API pottsbp_code pottsbp_options_set_progress(pottsbp_options* options,
                                                      pottsbp_progress_function function,
                                                      void* data, pottsbp_error** error);

POTTSBP_API pottsbp_code pottsbp_stop_new(pottsbp_stop** stop, pottsbp_error** error);
POTTSBP_API void pottsbp_stop_free(pottsbp_stop* stop);
/** Cancels every call whose options have this stop, now and later. Any thread may call it. */
POTTSBP_API void pottsbp_stop_request(pottsbp_stop* stop);
/** NULL removes the stop. */
POTTSBP_API pottsbp_code pottsbp_options_set_stop(pottsbp_options* options,
                                                  const pottsbp_stop* stop, pottsbp_error** error);

/* Graphs. They are undirected, with nodes numbered from 0. Self-loops are dropped. `weights` is
 * NULL or has a finite value for each edge. Of the options, "threads", "duplicates" and the stop
 * apply. */

/** Edge i joins sources[i] and targets[i]. */
POTTSBP_API pottsbp_code pottsbp_graph_from_edges(uint32_t node_count, uint64_t edge_count,
                                                  const uint32_t* sources, const uint32_t* targets,
                                                  const double* weights,
                                                  const pottsbp_options* options,
                                                  pottsbp_graph** graph, pottsbp_error** error);

/** Node i's neighbours are those from offsets[i] to before offsets[i + 1], in any order. An edge
 *  may be stored in one direction or in both. Where both hold the same weight they are one edge of
 *  that weight; otherwise they are repeats. */
POTTSBP_API pottsbp_code pottsbp_graph_from_csr(uint32_t node_count, const uint64_t* offsets,
                                                const uint32_t* neighbors, const double* weights,
                                                const pottsbp_options* options,
                                                pottsbp_graph** graph, pottsbp_error** error);
POTTSBP_API void pottsbp_graph_free(pottsbp_graph* graph);

POTTSBP_API uint32_t pottsbp_graph_node_count(const pottsbp_graph* graph);
/** Without self-loops and repeats, which the next two count. */
POTTSBP_API uint64_t pottsbp_graph_edge_count(const pottsbp_graph* graph);
POTTSBP_API uint64_t pottsbp_graph_self_loops_dropped(const pottsbp_graph* graph);
POTTSBP_API uint64_t pottsbp_graph_duplicates_merged(const pottsbp_graph* graph);

/* Communities */

POTTSBP_API pottsbp_code pottsbp_detect(const pottsbp_graph* graph, const pottsbp_options* options,
                                        pottsbp_result** result, pottsbp_error** error);

/** Cuts the hierarchy of `earlier`, a result for the same graph, at the option "q", "resolution" or
 *  "max_size", without a new search. */
POTTSBP_API pottsbp_code pottsbp_cut(const pottsbp_graph* graph, const pottsbp_result* earlier,
                                     const pottsbp_options* options, pottsbp_result** result,
                                     pottsbp_error** error);
POTTSBP_API void pottsbp_result_free(pottsbp_result* result);

typedef enum pottsbp_status {
  POTTSBP_STATUS_CONVERGED = 1,
  POTTSBP_STATUS_NOT_CONVERGED = 2, /**< The marginals were still moving at the end. */
  POTTSBP_STATUS_NO_STRUCTURE = 3   /**< The labels are no better than chance. */
} pottsbp_status;

POTTSBP_API pottsbp_status pottsbp_result_status(const pottsbp_result* result);
POTTSBP_API uint32_t pottsbp_result_node_count(const pottsbp_result* result);
POTTSBP_API uint32_t pottsbp_result_community_count(const pottsbp_result* result);
/** The log of how much better the communities explain the graph than none do, in nats. */
POTTSBP_API double pottsbp_result_evidence(const pottsbp_result* result);
POTTSBP_API double pottsbp_result_modularity(const pottsbp_result* result);

/** Each node's community: from 0, largest first, unless pins or a warm start give the numbers. */
POTTSBP_API const uint32_t* pottsbp_result_labels(const pottsbp_result* result);
/** How sure each node's label is, from 0 to 1. */
POTTSBP_API const float* pottsbp_result_confidence(const pottsbp_result* result);

/** Each node's probabilities of 1e-6 and more. Node i's entries are those from offsets[i] to before
 *  offsets[i + 1] in the other two arrays, the most probable first. */
POTTSBP_API const uint64_t* pottsbp_result_marginal_offsets(const pottsbp_result* result);
POTTSBP_API const uint32_t* pottsbp_result_marginal_communities(const pottsbp_result* result);
POTTSBP_API const float* pottsbp_result_marginal_probabilities(const pottsbp_result* result);

/** The levels of the hierarchy are numbered from 1, coarsest first. */
POTTSBP_API uint32_t pottsbp_result_level_count(const pottsbp_result* result);
/** The level that pottsbp_result_labels() gives. */
POTTSBP_API uint32_t pottsbp_result_level(const pottsbp_result* result);
/** Writes each node's community at a level into `labels`, which has room for all nodes. */
POTTSBP_API pottsbp_code pottsbp_result_level_labels(const pottsbp_result* result, uint32_t level,
                                                     uint32_t* labels, pottsbp_error** error);

/** Sentences that the user should see, from index 0. Past the last one, this gives NULL. */
POTTSBP_API const char* pottsbp_result_warning(const pottsbp_result* result, uint32_t index);
/** All figures of the run, as the JSON object that the command's --summary writes. */
POTTSBP_API const char* pottsbp_result_summary(const pottsbp_result* result);

#ifdef __cplusplus
}
#endif

#endif
