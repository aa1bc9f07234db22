"""Lists that count their changes, so that an instance need not compare them before every small query."""

from collections.abc import Callable
from typing import Any


class CountingList(list[Any]):
    """A list in every other respect. Its copies and pickles are plain lists."""

    changes = 0

    def __reduce_ex__(self, _: Any) -> tuple[Any, ...]:
        return list, (list(self),)


def _counting(change: Callable[..., Any]) -> Callable[..., Any]:
    def counted(self: CountingList, *arguments: Any, **keywords: Any) -> Any:
        self.changes += 1
        return change(self, *arguments, **keywords)

    return counted


for _name in "append clear extend insert pop remove reverse sort __delitem__ __iadd__ __imul__ __setitem__".split():
    setattr(CountingList, _name, _counting(getattr(list, _name)))
