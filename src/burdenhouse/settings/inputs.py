"""Where input files come from, and how they are read."""

from typing import Any, Literal

from pydantic import field_validator

from burdenhouse.settings.base import Strict


class Source(Strict):
    citation: str | None = None
    url: str | None = None
    licence: str | None = None
    simulated: bool = False


class InputEntry(Strict):
    table: str
    path: str
    source: str | None = None
    columns: dict[str, str] = {}
    constants: dict[str, str] = {}
    recode: dict[str, dict[str, str]] = {}
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, UnicodeError):
            raise ValueError("name an encoding such as utf-8, windows-1252 or gb18030") from None
        return encoding

    @field_validator("recode", mode="before")
    @classmethod
    def _as_written(cls, recode: Any) -> Any:
        """YAML reads yes and no as booleans, and a blank as null."""
        if not isinstance(recode, dict) or not all(isinstance(codes, dict) for codes in recode.values()):
            return recode
        spellings = {"True": ("yes", "true"), "False": ("no", "false")}
        return {
            column: {
                spelling: "" if new is None else spellings.get(repr(new), [new])[0]
                for old, new in codes.items()
                for spelling in spellings.get(repr(old), [str(old).strip().lower().removesuffix(".0")])
            }
            for column, codes in recode.items()
        }
