"""Connected components, without importing a graph library on every audit."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def linked_groups(
    items: Sequence[Item], links: Callable[[Item], Iterable[Hashable]]
) -> list[list[Item]]:
    """Group the items that share a link, directly or through others, keeping their order."""
    leader = list(range(len(items)))

    def find(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    first_with: dict[Hashable, int] = {}
    for index, item in enumerate(items):
        for link in links(item):
            leader[find(index)] = find(first_with.setdefault(link, index))
    groups: dict[int, list[Item]] = {}
    for index, item in enumerate(items):
        groups.setdefault(find(index), []).append(item)
    return list(groups.values())
