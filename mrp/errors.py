"""The errors that mrp raises on purpose."""

from os import PathLike


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, place: str | None = None
    ) -> None:
        self.cause = cause
        self.file = None if file is None else str(file)
        self.place = place
        super().__init__(cause, self.file, place)

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.cause) if part)


class InputWarning(UserWarning):
    """Input that was read, but may not mean what its author intended."""
