"""The listing driver: it serves `direct`, part by part, and the limits act between batches."""

from collections.abc import Iterator

from witenum.engine.meter import Meter
from witenum_oracles.protocols import Batch, ListingOracle


def list_parts(oracle: ListingOracle, meter: Meter, *, counting: bool) -> Iterator[Batch]:
    for part in oracle.parts():
        batches = oracle.batches(part, counting=counting)
        while True:
            meter.begin_call()
            batch = next(batches)
            yield batch
            if batch.last:
                break
