"""The line on which each key of a TOML file stands. No parser that we could use keeps them."""

import tomllib
from collections import Counter

from instruments.methods.format.bounds import tokens

_LONGEST = 500  # of a place, or a long key would be held once for each thing under it


class Lines:
    """Takes text that is valid TOML. A place is a dotted key, with positions in lists from 0."""

    def __init__(self, text: str) -> None:
        self._lines: dict[str, int] = {}
        self._tables: Counter[str] = Counter()  # how many of each [[table]] there have been
        self._tokens = list(tokens(text))[::-1]
        table = ""
        while self._tokens:
            if self._take("["):
                table = self._header()
            elif not self._take("\n"):
                self._pair(table)

    def __getitem__(self, place: str) -> int:
        """Of this key or, where it is missing, of what should hold it."""
        while place and place not in self._lines:
            place = place.rpartition(".")[0]
        return self._lines.get(place, 1)

    def _take(self, *wanted: str) -> bool:
        if found := bool(self._tokens) and self._tokens[-1][0] in wanted:
            self._tokens.pop()
        return found

    def _note(self, within: str, key: str | int) -> str:
        place = (f"{within}.{key}" if within else str(key))[:_LONGEST]
        self._lines.setdefault(place, self._tokens[-1][1])
        return place

    def _key(self, place: str) -> str:
        while True:
            token = self._tokens.pop()[0]
            place = self._note(
                place, *tomllib.loads(f"{token}=0") if token[0] in "\"'" else [token]
            )
            if not self._take("."):
                return place
            if count := self._tables[place]:
                place += f".{count - 1}"

    def _header(self) -> str:
        is_one_of_many = self._take("[")
        place = self._key("")
        if is_one_of_many:
            self._tables[place] += 1
            place = self._note(place, self._tables[place] - 1)
        self._lines[place] = self._tokens[-1][1]
        while self._take("]"):
            pass
        return place

    def _pair(self, table: str) -> None:
        place = self._key(table)
        self._take("=")
        self._value(place)

    def _value(self, place: str) -> None:
        if self._take("{"):
            while not self._take("}"):
                if not self._take(",", "\n"):
                    self._pair(place)
        elif self._take("["):
            position = 0
            while not self._take("]"):
                if not self._take(",", "\n"):
                    self._value(self._note(place, position))
                    position += 1
        else:
            while self._tokens and self._tokens[-1][0] not in (",", "]", "}", "\n"):
                self._tokens.pop()
