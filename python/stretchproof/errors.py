"""What the module raises and warns of. An argument of the wrong type is a plain TypeError."""


class Error(Exception):
    """The base of the module's exceptions."""


class InputError(Error, ValueError):
    """A bad number, option or file. The message names the cause."""


class TooLarge(InputError):
    """Input past a stated limit, or a problem too large for memory. The message names the limit."""


class Stopped(Error):
    """The time limit or the memory limit came before the call had anything to return."""


class InternalError(Error, RuntimeError):
    """A check within the library failed: a bug, or a function that does not always place a job in the same way."""


class Notice(UserWarning):
    """A file was read in one way but might have been meant in another, or was moved to make room for a new one."""
