"""Keeps the pickles of earlier releases loading."""

from dataclasses import fields
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type)


def fills_new_fields(kind: Kind) -> Kind:
    """A pickle of a dataclass with slots lists its fields. Those added since get their defaults."""
    members = fields(kind)

    def set_state(instance: object, state: list[Any]) -> None:
        for index, member in enumerate(members):
            value = state[index] if index < len(state) else member.default
            object.__setattr__(instance, member.name, value)

    setattr(kind, "__setstate__", set_state)  # noqa: B010
    return kind
