"""Room on disk for work that does not fit in memory."""


def sort_folder() -> str:
    """Where a sort keeps what does not fit in memory."""
    import tempfile

    try:
        return tempfile.gettempdir()
    except FileNotFoundError:  # Most sorts need none, and one that does will say so.
        return "/tmp"
