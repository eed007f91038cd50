"""Connecting to a Dask cluster, for `--scheduler`."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from witenum.errors import InputError

_SECONDS_TO_CONNECT = 10


@contextmanager
def connect(address: str) -> Iterator[Executor]:
    """An executor on the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a cluster needs the dask extra; run pip install ".[dask]" in witenum\'s folder'
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"there is no Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor()
