"""How often Python looks for cyclic garbage."""

import gc

_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000


def collect_garbage_rarely() -> None:
    """What imports allocate stays, and what an update allocates is freed as it ends, so looks find little."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
