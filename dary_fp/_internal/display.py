"""The hook by which notebooks show a value."""

from abc import ABC, abstractmethod

_MAX_NODES = 10_000_000  # a larger tree would keep a notebook waiting, so it shows as text


class Displayed(ABC):
    """A value that Jupyter shows as a picture."""

    __slots__ = ()

    @abstractmethod
    def _nodes_shown(self) -> int: ...

    def _repr_svg_(self) -> str | None:
        # Jupyter asks the value itself, so this is the one import that points to a later layer.
        from dary_fp.pictures import to_svg

        return to_svg(self) if self._nodes_shown() <= _MAX_NODES else None  # type: ignore[arg-type]
