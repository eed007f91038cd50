"""What the adapters use of their libraries beyond the public interface."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing
from itertools import product

import numpy as np
import pytest

from witenum.engine import executors
from witenum_oracles.constraints.sat.solver import SatSolver


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_s_width(kind):
    with kind(37) as executor:
        assert executors.width_of(executor) == 37


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_dask_s_client_settings_and_task_state():
    from distributed import Client, get_worker

    settings = {"n_workers": 1, "threads_per_worker": 3, "dashboard_address": "127.0.0.1:0"}
    with Client(
        processes=False, host="127.0.0.1", protocol="tcp", set_as_default=False, **settings
    ) as client:
        executor = client.get_executor(retries=2)
        assert executors.width_of(executor) == 3
        assert executors.dask_client(executor) == (client, {"retries": 2})
        assert client.submit(lambda: executors.dask_cancellation(get_worker())()).result() is False


def test_pysat_s_cores_and_counters():
    with closing(SatSolver("cadical", 4, lambda: None)) as solver:
        solver.add_clause([-1, -4])
        assert solver.solve([1, 2, 4]) is None
        assert sorted(solver.core([1, 2, 4])) == [1, 4]
        more_than = solver.add_counter([1, 2, 3], 2)
        for signs, bound in product(product((1, -1), repeat=3), range(3)):
            inputs = [sign * variable for variable, sign in enumerate(signs, 1)]
            model = solver.solve([*inputs, -more_than[bound]])
            assert (model is None) == (signs.count(1) > bound)


@pytest.mark.slow
def test_numba_compiles_without_its_runtime():
    import numba

    from witenum_oracles.native.jit import compiled

    def allocates(size):
        return np.zeros(size).sum()

    assert numba.njit(allocates)(3) == 0
    with pytest.raises(numba.TypingError):
        compiled(allocates)(3)
