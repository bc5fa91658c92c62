"""Signals, threads, fork() and imports, each in an interpreter of its own."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pottsbp


def test_ctrl_c_stops_a_solve_during_which_other_threads_run(run_script):
    # The solve would take days, and the signal comes from a thread that needs the GIL.
    output = run_script("""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            pottsbp.detect(ring, 2, schedule="paper", iterations=10**13, j=1, j_prime=-1e-4)
        except KeyboardInterrupt:
            print("stopped", pottsbp.detect(karate, 2).community_count)
    """)
    assert output == ["stopped", "2"]


def test_ctrl_c_stops_reading_a_silent_pipe(run_script):
    output = run_script("""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        reader, writer = os.pipe()
        os.write(writer, b"1 2\\n")
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            pottsbp.detect(f"/dev/fd/{reader}")
        except KeyboardInterrupt:
            print("stopped")
    """)
    assert output == ["stopped"]


@pytest.mark.parametrize(
    "endless",
    [
        'duckdb.sql("SELECT max(i) AS a, 1 AS b FROM range(1e15::BIGINT) t(i) WHERE hash(i) = 5")',
        'duckdb.sql("SELECT i, 1 FROM range(1e15::BIGINT) t(i) WHERE i < 3e6 OR hash(i) = 5")',
        "pa.RecordBatchReader.from_batches(first.schema, (signal.pause() for _ in [1]))",
    ],
    ids=["before the first batch", "between batches", "in a generator"],
)
def test_ctrl_c_stops_waiting_for_the_rows_of_a_table(run_script, endless):
    output = run_script(f"""
        import signal, threading, duckdb, pyarrow as pa
        signal.signal(signal.SIGINT, signal.default_int_handler)
        first = pa.record_batch([[1], [2]], ["a", "b"])
        rows = {endless}
        threading.Timer(1, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
        try:
            pottsbp.detect(rows)
        except KeyboardInterrupt:
            print("stopped", signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        print(*duckdb.execute("SELECT 'free'").fetchone())
    """)
    assert output == ["stopped", "True", "free"]


def test_threads_may_detect_at_once(karate):
    def solve(seed):
        return pottsbp.detect(karate, 2, seed=seed, threads=1, progress=lambda now: None).marginals

    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(solve, range(12))), [*map(solve, range(12))])


def test_forked_children_have_threads_of_their_own(run_script):
    output = run_script("""
        import multiprocessing, os
        def solve(seed):
            # Threads are counted during the solve, since they end at some time after it.
            counts = []
            def count(progress=None):
                counts.append(len(os.listdir("/proc/self/task")))
            count()
            result = pottsbp.detect(ring, 2, seed=seed, threads=2, max_sweeps=5, progress=count)
            return result, min(max(counts) - counts[0], 2)
        for _ in range(3):
            parent, parallel = solve(0)
            with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
                for result, started in pool.map(solve, range(2), chunksize=1):
                    same = result.summary["threads"] == parent.summary["threads"]
                    print(len(result.labels) == len(ids) and same and started >= parallel)
    """)
    assert output == ["True"] * 6


def test_a_child_that_is_forked_during_a_solve_uses_one_thread(run_script):
    output = run_script("""
        import multiprocessing, threading
        solving, forked = threading.Event(), threading.Event()
        def hold(now):
            solving.set()
            forked.wait()
        def solve(seed):
            return pottsbp.detect(ring, 2, seed=seed, max_sweeps=5).summary["threads"]
        options = {"progress": hold, "max_sweeps": 5}
        thread = threading.Thread(target=pottsbp.detect, args=(ring, 2), kwargs=options)
        thread.start()
        solving.wait()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            forked.set()
            print(*pool.map(solve, range(2)))
        thread.join()
    """)
    assert output == ["1", "1"]


def test_children_that_are_forked_at_any_moment_of_a_solve_finish_their_own(run_script):
    output = run_script("""
        import os, signal, threading
        stop = threading.Event()
        def keep_solving():
            while not stop.is_set():
                pottsbp.detect(ring[::7], threads=3, max_sweeps=2)
        threads = [threading.Thread(target=keep_solving) for _ in range(2)]
        for thread in threads:
            thread.start()
        endings = set()
        for _ in range(60):
            if (child := os.fork()) == 0:
                signal.alarm(120)
                result = pottsbp.detect(karate, 2)
                os._exit(0 if result.community_count == 2 else 1)
            endings.add(os.waitpid(child, 0)[1])
        stop.set()
        print(*endings)
    """)
    assert output == ["0"]


@pytest.mark.parametrize("progress", ["False", "lambda now: time.sleep(0.001)"])
@pytest.mark.parametrize("graph", ["karate", "ring"])
def test_the_interpreter_ends_quietly_while_daemon_threads_detect(run_script, graph, progress):
    output = run_script(f"""
        import sys, threading, time, types
        started = threading.Event()
        def keep_solving():
            while True:
                pottsbp.detect({graph}, 2, max_sweeps=5, progress={progress})
                started.set()
        class SlowToGo:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)  # The threads ask for the GIL while the interpreter is ending.
        sys.modules["holder"] = types.ModuleType("holder")
        sys.modules["holder"].last = SlowToGo()
        for _ in range(3):
            threading.Thread(target=keep_solving, daemon=True).start()
        started.wait()
        print("ending")
    """)
    assert output == ["ending"]


def test_a_call_imports_nothing_whose_lock_a_fork_could_inherit(run_script):
    output = run_script("""
        import sys
        before = set(sys.modules)
        for graph in (karate, ring[:99] * 3, ring[:99].astype(str), [(0, 1, 2.5)], np.eye(5)):
            pottsbp.detect(graph)
        print(*set(sys.modules) - before)
    """)
    assert output == []


def test_optional_packages_are_neither_imported_nor_needed(run_script):
    output = run_script("""
        import sys
        optional = ["scipy", "pandas", "networkx", "igraph", "sklearn"]
        optional += ["pyarrow", "polars", "duckdb", "anndata", "scanpy"]
        print(any(name in sys.modules for name in optional))
        sys.modules.update(dict.fromkeys(optional))
        from pottsbp import *
        print(detect(karate, 2).marginals.shape[1], len(detect([(0, 1)]).communities()))
        try:
            pottsbp.PottsClustering
        except ImportError as error:
            print("scikit-learn" in str(error))
    """)
    assert output == ["False", "2", "1", "True"]
