"""The library's error and warning."""

import warnings


class AftershockError(ValueError):
    """Input that cannot be used. The message names the cause."""


class AftershockWarning(UserWarning):
    """A result that exists but is doubtful, or input that was partly left out."""


class RunawayError(AftershockError):
    """A simulation that grew past its stated size."""


def warn(message: str, stacklevel: int = 3) -> None:
    """Give an :class:`AftershockWarning`.

    ``stacklevel`` counts as for ``warnings.warn``. The default suits the helper of a public
    function, since it points at the user's call of that function.
    """
    warnings.warn(message, AftershockWarning, stacklevel=stacklevel + 1)
