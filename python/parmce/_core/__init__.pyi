from . import dynamic as dynamic
from . import graph as graph
from . import listing as listing
from . import objects as objects
from . import reading as reading
from . import search as search

def default_threads() -> int: ...
def tbb_version() -> str: ...
