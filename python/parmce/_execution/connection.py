"""Reaches a Dask cluster, or starts one inside this process."""

from __future__ import annotations

import concurrent.futures
import contextlib
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from parmce._errors import Error, OptionError
from parmce._system.extras import require

if TYPE_CHECKING:
    from distributed import Client

    from parmce._execution.cluster import Cluster

_TIMEOUT_SECONDS = 15  # For a scheduler to answer, and for a cluster to have a worker.
_GRACE_SECONDS = 2  # Lets Dask's own timeout, which knows the cause, come first.
# Ctrl-C must end the command within a second. The scheduler sees a closed socket all the same.
_CLOSE_SECONDS = 0.4


@contextlib.contextmanager
def connect(scheduler: str | Client, threads: int) -> Iterator[Cluster]:
    """`scheduler` is an address, "local" for a new cluster of `threads`, or the caller's client."""
    require("distributed", "a scheduler")
    import dask.config
    import dask.utils
    import distributed

    from parmce._execution.cluster import Cluster

    timeout = dask.utils.parse_timedelta(dask.config.get("parmce.timeout", _TIMEOUT_SECONDS))
    with contextlib.ExitStack() as opened:
        if isinstance(scheduler, distributed.Client):
            if scheduler.asynchronous:
                raise OptionError("scheduler cannot be an asynchronous Client; give its address")
            if scheduler.status != "running":
                raise Error(f"the Dask client is {scheduler.status}")
            client = scheduler
        elif not isinstance(scheduler, str) or not scheduler:
            raise OptionError(f'scheduler is an address, "local" or a Client, not {scheduler!r}')
        else:
            if scheduler == "local":
                local = _start_locally(threads)
                opened.callback(_close, local)
                scheduler = local.scheduler_address
            client = _open_client(scheduler, timeout)
            opened.callback(_close, client)
        yield Cluster(client, timeout)


def _open_client(address: str, timeout: float) -> Client:
    import distributed
    from distributed.comm.addressing import get_address_host_port

    try:
        if not address.startswith("inproc://"):
            get_address_host_port(address, strict=False)
    except ValueError as error:
        raise OptionError(
            f"{address!r} is not a scheduler's address, such as tcp://127.0.0.1:8786 ({error})"
        ) from error

    # Dask's timeout does not cover a port that accepts the connection and then says nothing.
    opening: concurrent.futures.Future[Client] = concurrent.futures.Future()

    def open_client() -> None:
        try:
            opening.set_result(distributed.Client(address, timeout=timeout, set_as_default=False))
        except Exception as error:
            opening.set_exception(error)

    threading.Thread(target=open_client, daemon=True).start()
    try:
        return opening.result(timeout + _GRACE_SECONDS)
    except Exception as error:
        opening.add_done_callback(lambda late: None if late.exception() else _close(late.result()))
        cause = str(error.__cause__ or error).rpartition(">: ")[2] or "no answer"
        raise Error(f"cannot reach a Dask scheduler at {address}: {cause}") from error


def _start_locally(threads: int) -> Any:
    import logging

    import distributed

    # Whoever reaches a Dask port can run code, and on loopback that is every user of the machine.
    # So the two talk through queues, and serve no HTTP, which no option of Dask's turns off.
    def without_http(server: type) -> type:
        return type(server.__name__, (server,), {"start_http_server": lambda *_, **__: None})

    # The search releases the GIL, so a worker in this process uses every core. It also starts at
    # once, needs no `__main__` guard in the caller's script, and cannot be left behind.
    shared = {"protocol": "inproc://", "dashboard": False}
    worker = {**shared, "nthreads": threads, "memory_limit": 0}
    return distributed.SpecCluster(
        scheduler={"cls": without_http(distributed.Scheduler), "options": shared},
        workers={0: {"cls": without_http(distributed.Worker), "options": worker}},
        silence_logs=logging.CRITICAL,
    )


def _close(resource: Any) -> None:
    with contextlib.suppress(Exception):
        resource.close(timeout=_CLOSE_SECONDS)
