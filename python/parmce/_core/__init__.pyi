from . import communities as communities
from . import estimate as estimate
from . import graph as graph
from . import listing as listing
from . import objects as objects
from . import questions as questions
from . import reading as reading
from . import search as search
from . import stream as stream

PLAN_VERSION: int

def usable_cpus() -> int: ...
def available_threads(wanted: int, /) -> int: ...
def tbb_version() -> str: ...
def follow_with_alarms(signal_number: int, /) -> None: ...
