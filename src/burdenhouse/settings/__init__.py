"""Private. What study.yml may hold."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import Field, field_validator, model_validator

from burdenhouse.problems import InputError, Problem
from burdenhouse.settings.base import Strict, Year
from burdenhouse.settings.disease import DiseaseModel
from burdenhouse.settings.evidence import EvidenceEntry, TmrelRule
from burdenhouse.settings.exposure import ExposureModel
from burdenhouse.settings.inputs import InputEntry, Source
from burdenhouse.settings.projection import Projection
from burdenhouse.settings.scenarios import Scenario

FORMAT = 1
_FORMAT_LINE = re.compile(rb"^(?:\xef\xbb\xbf)?format\s*:\s*[\"']?(\d{1,9})\b", re.MULTILINE)
_MEMORY = re.compile(r"(\d+(?:\.\d+)?)\s*([MG])i?B", re.IGNORECASE)


class Settings(Strict):
    format: int = Field(default=1, ge=1)
    name: str | None = None
    years: list[Year] | None = Field(default=None, min_length=1)
    draws: int = Field(default=500, ge=0, le=5000)
    seed: int = Field(default=1, ge=0, lt=2**63)
    keep_draws: Literal["headline", "all", "none"] = "headline"
    memory_limit: str = "4GB"
    partition_size: int = Field(default=24, ge=1)
    built_in_relative_risks: bool = True
    sources: dict[str, Source] = {}
    inputs: list[InputEntry] = []
    evidence: list[EvidenceEntry] = []
    tmrel_from_minimum: list[TmrelRule] = []
    exposure_models: list[ExposureModel] = []
    disease_models: list[DiseaseModel] = []
    scenarios: list[Scenario] = []
    projection: Projection | None = None
    #: Left out, they are made if the burden has deaths from all causes by age.
    life_tables: bool | None = None

    @model_validator(mode="before")
    @classmethod
    def _in_todays_format(cls, written: Any) -> Any:
        """Before the keys are checked, as a newer format may have others. An older one is upgraded here."""
        if isinstance(written, dict) and re.fullmatch(r"\d+(\.0)?", str(written.get("format"))):
            _refuse_newer(int(str(written["format"]).removesuffix(".0")))
        return written

    @field_validator("draws")
    @classmethod
    def _enough_draws(cls, draws: int) -> int:
        if draws == 1:
            raise ValueError("one draw gives no interval; use 0 for central values, or 2 or more")
        return draws

    @field_validator("memory_limit")
    @classmethod
    def _readable_size(cls, size: str) -> str:
        if not _MEMORY.fullmatch(size):
            raise ValueError("write a size such as 4GB or 1500MB")
        return size

    @property
    def memory_bytes(self) -> int:
        number, unit = _MEMORY.findall(self.memory_limit)[0]
        return int(float(number) * (1e9 if unit.upper() == "G" else 1e6))


def settings_files(folder: Path) -> list[Path]:
    return [path for path in (folder / "study.yml", folder / "study.yaml") if path.is_file()]


def refuse_newer_file(folder: Path) -> None:
    """For commands that need no settings, and so must not mind any other fault in them."""
    for path in settings_files(folder):
        with suppress(OSError):
            if found := _FORMAT_LINE.search(path.read_bytes()):
                _refuse_newer(int(found[1]))


def _refuse_newer(version: int) -> None:
    if version > FORMAT:
        rule = f"this is for a newer burdenhouse, in format {version}. This one reads up to format {FORMAT}."
        raise InputError([Problem("study.yml", rule, "Upgrade burdenhouse.")])


def keys_at(path: Sequence[str | int]) -> list[str]:
    """The keys that the entry at a place in study.yml may have."""
    entry: type[Strict] = Settings
    keys = iter(path)
    for key in keys:
        if field := entry.model_fields.get(str(key)):
            entry = _entry_in(field.annotation) or entry
            if get_origin(field.annotation) is dict:
                next(keys, None)  # A name of the user's own, which may be a key's too.
    return [field.alias or name for name, field in entry.model_fields.items()]


def _entry_in(annotation: Any) -> type[Strict] | None:
    if isinstance(annotation, type) and issubclass(annotation, Strict):
        return annotation
    return next(filter(None, map(_entry_in, get_args(annotation))), None)
