"""The exceptions that parmce raises."""


class Error(Exception):
    """The base of every error that parmce raises."""


class InputError(Error, ValueError):
    """A file or an object is not the graph it should be."""


class OptionError(Error, ValueError):
    """An option has a value, or a companion, that makes no sense. The command line exits with 2."""
